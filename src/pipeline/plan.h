/* A build's options, checked, with every default decided. */
#ifndef TIN_PIPELINE_PLAN_H
#define TIN_PIPELINE_PLAN_H

#include "delaunay/delaunay.h"
#include "io/read/input.h"
#include "optimize/optimize.h"
#include "pipeline/choices.h"
#include "select/adaptive.h"

enum { TIN_MIN_TILE = 8, TIN_MAX_TILE = 32768 };

/* A plain value. It borrows the caller's strings. */
typedef struct {
    tin_build_options given;

    tin_optimize_options optimize; /* the choices alone: tin_stage_optimize adds the terrain */
    tin_refine_settings refine;
    tin_insertion insertion;
    bool bridge_voids;

    /* From tin_plan_fit. */
    tin_selection selection;
    double max_error, rmse; /* in the input's height unit; NaN for none */
    char z_unit[16];        /* that unit's name */
    uint64_t checkpoints;   /* how many random cells */
} tin_plan;

/* Checks all that can be checked without the input. `options` may be NULL. */
tin_status tin_plan_create(tin_context *context, const tin_build_options *options, tin_plan *plan);

/* Settles what depends on the input's kind and height unit. May be repeated for another input. */
tin_status tin_plan_fit(tin_context *context, const tin_source_info *source, tin_plan *plan);

/* An option that was given and that calls for tiles, or NULL. */
const char *tin_plan_tiling_option(const tin_plan *plan);

/* For the calls that hold a terrain whole: refuses the options about tiles. */
tin_status tin_plan_require_whole(tin_context *context, const tin_plan *plan);

/* The vertex limit among `valid` cells or points, or UINT64_MAX for none. */
uint64_t tin_plan_budget(const tin_plan *plan, uint64_t valid);

static inline bool tin_plan_states_budget(const tin_plan *plan)
{
    return plan->given.vertices >= 0 || !isnan(plan->given.vertex_percent);
}

static inline bool tin_plan_has_error_target(const tin_plan *plan)
{
    return !isnan(plan->given.max_error.value) || !isnan(plan->given.rmse.value);
}

/* The other selections triangulate as they go. */
static inline bool tin_plan_triangulates_last(const tin_plan *plan)
{
    return plan->selection == TIN_SELECT_VIP || plan->selection == TIN_SELECT_ALL;
}

/* Shards, and all of a crew but its leader, only make tiles. */
static inline bool tin_plan_writes_output(const tin_plan *plan)
{
    return plan->given.shard_count == 0 && (!plan->given.crew || plan->given.crew->leads);
}

static inline bool tin_plan_has_criterion(const tin_plan *plan)
{
    return plan->optimize.criterion->kind != TIN_COST_NONE;
}

#endif
