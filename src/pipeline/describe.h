/* The parts of a report that several commands share. Each adds its keys and its summary lines. */
#ifndef TIN_PIPELINE_DESCRIBE_H
#define TIN_PIPELINE_DESCRIBE_H

#include "io/read/input.h"
#include "measure/error.h"
#include "report/report.h"

/* "input". `merged_points` is the number of duplicates that were removed. */
void tin_describe_input(tin_section top, const tin_source_info *source,
                        const tin_height_summary *heights, size_t merged_points);

/* "error", over `where`: "cells", "dropped points". All is null if `error` is NULL. */
void tin_describe_error(tin_section top, const tin_error_summary *error, uint64_t uncovered,
                        const char *unit, const char *where);

/* "checkpoints"; `outside` were off the TIN. All is null if `error` is NULL. */
void tin_describe_checkpoints(tin_section top, const tin_error_summary *error, uint64_t outside,
                              const char *unit);

/* A count, or null where it does not apply. */
void tin_section_count_if(tin_section section, const char *key, bool applies, uint64_t count);

#endif
