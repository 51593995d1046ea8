/* A TIN's error against a raster. Both must be in the same frame. */
#ifndef TIN_MEASURE_ERROR_H
#define TIN_MEASURE_ERROR_H

#include "mesh/surface.h"
#include "terrain/scan.h"

/* In the input's height unit; NaN where there are no cells, or it was not asked for. */
typedef struct {
    uint64_t cells;
    double rmse, mae, bias, le95, max;
} tin_error_summary;

/* Over every valid cell centre on or inside the TIN, each once. LE95, the smallest absolute error
 * that 95% of cells stay within, costs up to one more pass. */
tin_status tin_measure_error(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                             bool with_le95, tin_error_summary *summary);

/* Passes on every covered cell once, in the same order every time, for error maps and histograms.
 * Over a grid of zeros, the errors are the TIN's heights. */
tin_status tin_visit_errors(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                            tin_cell_visitor visitor, void *data);

#endif
