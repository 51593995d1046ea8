/* A TIN's error at single points. Points are in the TIN's plan coordinates and height unit. */
#ifndef TIN_MEASURE_CHECKPOINTS_H
#define TIN_MEASURE_CHECKPOINTS_H

#include "measure/error.h"

/* Draws `count` different valid cells that the TIN covers, or all of them if there are no more.
 * TINs with one outline get the same cells from one seed. `points` must be empty, and its items
 * need freeing even after a failure. */
tin_status tin_draw_checkpoints(tin_context *context, const tin_surface *surface,
                                const tin_grid *grid, uint64_t count, uint64_t seed,
                                tin_point_array *points);

/* The turn at which that function draws a cell, by its index among all the raster's `cells`. */
uint64_t tin_checkpoint_turn(uint64_t cell, uint64_t cells, uint64_t seed);

/* Leaves the errors absolute and sorted. */
tin_error_summary tin_summarize_errors(double *errors, size_t count);

/* `summary->cells` counts the points on or inside the TIN; the others are passed over. */
tin_status tin_measure_checkpoints(tin_context *context, const tin_surface *surface,
                                   const tin_point *points, size_t count,
                                   tin_error_summary *summary);

#endif
