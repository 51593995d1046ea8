/* The selections that follow the error: greedy and refine. */
#ifndef TIN_SELECT_ADAPTIVE_H
#define TIN_SELECT_ADAPTIVE_H

#include "mesh/surface.h"
#include "terrain/grid.h"

/* The first target reached ends the run. */
typedef struct {
    uint32_t vertices; /* 0 for no limit; else no fewer than the surface starts with */
    double max_error;  /* in the input's height unit; NaN for none */
    double rmse;       /* likewise */
} tin_select_targets;

/* The same targets with a vertex limit always set, and an RMSE of 0 as a largest error of 0. */
static inline tin_select_targets tin_select_complete_targets(const tin_select_targets *targets)
{
    tin_select_targets complete = *targets;
    if (complete.vertices == 0)
        complete.vertices = UINT32_MAX;
    if (complete.rmse == 0) {
        complete.rmse = NAN;
        complete.max_error = fmax(complete.max_error, 0);
    }
    return complete;
}

typedef struct {
    double max_aspect; /* may be infinite */
    bool high_effort;
    bool fit_heights;
    bool bridges_voids; /* the surface covers nodata, and slivers over that are left alone */
} tin_refine_settings;

/* Both grow `surface`, which comes as the constrained Delaunay triangulation of the outline's
 * corners and any breaklines. Those vertices stay where they are, and those of sealed edges keep
 * their heights too. Border and constrained edges are split at cell centres exactly on them, unless
 * sealed; the error at a centre on a sealed edge is the only one that no target controls. */

/* Leaves a constrained Delaunay triangulation. */
tin_status tin_select_greedy(tin_context *context, const tin_grid *grid,
                             const tin_select_targets *targets, tin_surface *surface);

tin_status tin_select_refine(tin_context *context, const tin_grid *grid,
                             const tin_select_targets *targets, const tin_refine_settings *settings,
                             tin_surface *surface);

#endif
