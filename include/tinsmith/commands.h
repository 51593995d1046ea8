/* The commands of `tinsmith`, from files to files. Each checks its options and outputs before any
 * long work. Unless `report` is NULL, it gets a report to release with tin_report_free, or NULL on
 * failure. */
#ifndef TINSMITH_COMMANDS_H
#define TINSMITH_COMMANDS_H

#include "tinsmith/options.h"
#include "tinsmith/report.h"

#ifdef __cplusplus
extern "C" {
#endif

TIN_API tin_status tin_run_build(tin_context *context, const char *input, const char *output,
                                 const tin_input_options *reading,
                                 const tin_build_options *building,
                                 const tin_output_options *writing, tin_report **report);

/* Of `writing`, only the reports and `overwrite` apply. */
TIN_API tin_status tin_run_info(tin_context *context, const char *input,
                                const tin_input_options *reading, const tin_output_options *writing,
                                tin_report **report);

#ifdef __cplusplus
}
#endif

#endif
