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

/* Validates and scores a TIN from any tool. `dem` may be NULL. Of `scoring`, the boundary buffer
 * and the checkpoints apply. A TIN with faults gives TIN_ERROR_INPUT, and also the report that
 * lists them. */
TIN_API tin_status tin_run_check(tin_context *context, const char *tin, const char *dem,
                                 const tin_input_options *reading,
                                 const tin_input_options *reading_dem,
                                 const tin_build_options *scoring,
                                 const tin_output_options *writing, tin_report **report);

/* `like` is the DEM whose cells a raster output has, or NULL. */
TIN_API tin_status tin_run_convert(tin_context *context, const char *tin, const char *output,
                                   const char *like, const tin_input_options *reading,
                                   const tin_input_options *reading_like,
                                   const tin_output_options *writing, tin_report **report);

/* Writes the TIN's height at each point, as CSV or a GIS layer. */
TIN_API tin_status tin_run_sample(tin_context *context, const char *tin, const char *points,
                                  const char *output, const tin_input_options *reading,
                                  const tin_input_options *reading_points,
                                  const tin_output_options *writing, tin_report **report);

/* Writes the Voronoi cells of points, or of a TIN's vertices, as a GIS layer. */
TIN_API tin_status tin_run_voronoi(tin_context *context, const char *input, const char *output,
                                   const tin_input_options *reading,
                                   const tin_output_options *writing, tin_report **report);

#ifdef __cplusplus
}
#endif

#endif
