/* A rehearsal by greedy insertion, which shows how much each tile needs its vertices. */
#ifndef TIN_PIPELINE_TILES_TRIAL_H
#define TIN_PIPELINE_TILES_TRIAL_H

#include "pipeline/tiles/pass.h"
#include "pipeline/tiles/profile.h"

enum { TIN_CURVE_STEPS = 12 };

typedef struct {
    double added;        /* vertices, beyond the outline's and the seams' */
    double squares, max; /* the error off the sealed seams */
} tin_curve_step;

/* Counts leave out what is foreign to the tile, so that they add up to the whole TIN's. */
typedef struct {
    uint64_t cells;
    uint64_t fixed_vertices;
    double seam_squares;
    double room;         /* more vertices than this would not help */
    uint64_t step_count; /* at least 1: the first has none added */
    tin_curve_step steps[TIN_CURVE_STEPS];
} tin_curve;

/* A tile's trial ends at the first of these that it reaches. NaN for none. */
typedef struct {
    double density; /* vertices added for each cell */
    double rmse, max_error;
} tin_trial_limits;

/* With open seams. Both fill one curve for each tile. */
tin_status tin_try_roughly(tin_tiled *run, const tin_trial_limits *limits, tin_curve *curves);

/* With the seams that the rule gives, adding `depths[tile]` vertices. */
tin_status tin_try_closely(tin_tiled *run, const char *name, const tin_profile_rule *seams,
                           const double *depths, tin_curve *curves);

#endif
