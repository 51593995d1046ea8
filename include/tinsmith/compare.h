/* Many TINs of each terrain, scored side by side. See docs/compare.md. */
#ifndef TINSMITH_COMPARE_H
#define TINSMITH_COMPARE_H

#include "tinsmith/options.h"
#include "tinsmith/report.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes results.csv, results.json and report.html into `folder`, which is created if need be.
 *
 * `inputs` ends with NULL. `lists` is NULL, or pairs of an option's name and the values to try,
 * spelled as on the command line and ended by NULL:
 *
 *     const char *lists[] = {"criterion", "abn,error", "order", "0-5,inf", NULL};
 *
 * The names are select, vertices, max-error, rmse, criterion, objective, solver and order. One that
 * has neither a list nor a value in `building` follows Rodríguez and Silveira's protocol. Of
 * `writing`, only the further reports and `overwrite` apply. Unless `report` is NULL, it gets the
 * results, to release with tin_report_free, or NULL on failure. */
TIN_API tin_status tin_run_compare(tin_context *context, const char *const *inputs,
                                   const char *folder, const char *const *lists,
                                   const tin_input_options *reading,
                                   const tin_build_options *building,
                                   const tin_output_options *writing, tin_report **report);

#ifdef __cplusplus
}
#endif

#endif
