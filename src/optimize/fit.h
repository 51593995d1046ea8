/* How well triangles fit what the TIN stands for: a raster's cells, or dropped points. */
#ifndef TIN_OPTIMIZE_FIT_H
#define TIN_OPTIMIZE_FIT_H

#include "optimize/quad.h"
#include "terrain/scan.h"

/* All zeros is empty. */
typedef struct {
    const tin_surface *surface;
    tin_scanner scanner;
    /* Without a raster: the points, chained by the triangle they are in. */
    const tin_point *points;
    uint32_t *first_point;
    uint32_t *next_point;
} tin_fit;

/* Borrows `grid`, or `points` if that is NULL. The fit needs freeing even after a failure. */
tin_status tin_fit_create(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                          const tin_point_array *points, tin_fit *fit);
void tin_fit_free(tin_fit *fit);

/* Summed over all triangles, this counts each cell or point once. */
double tin_fit_squared_error(const tin_fit *fit, uint32_t triangle);

/* The same after a flip, for the edge's triangle and the twin's. */
void tin_fit_flipped_squared_errors(const tin_fit *fit, const tin_quad *quad, double errors[2]);

/* Whether a flip leaves the largest error within `max_error`, or else no larger than it is. */
bool tin_fit_allows_flip(const tin_fit *fit, const tin_quad *quad, double max_error);

void tin_fit_follow_flip(tin_fit *fit, const tin_quad *quad);

#endif
