/* The stages between a terrain and a measured TIN, in order. Each takes a fitted plan, and none
 * touches a report. What a stage fills must start as all zeros, and needs freeing even after a
 * failure. */
#ifndef TIN_PIPELINE_STAGES_H
#define TIN_PIPELINE_STAGES_H

#include "measure/error.h"
#include "pipeline/plan.h"
#include "pipeline/terrain.h"
#include "terrain/domain.h"

/* The files that a plan names besides the terrain, in its plan coordinates and height unit. */
typedef struct {
    tin_line_set breaklines, clip;
    tin_point_array checkpoints;
} tin_extras;

tin_status tin_stage_read_extras(tin_context *context, const tin_plan *plan,
                                 const tin_source_info *source, tin_extras *extras);
void tin_extras_free(tin_extras *extras);

/* What the plan asks of an outline. `budget` is UINT64_MAX for none. Borrows the extras. */
tin_domain_settings tin_plan_domain(const tin_plan *plan, const tin_extras *extras,
                                    uint64_t budget);

/* A default budget that the outline alone fills is left whole for the inside, with a warning. */
uint64_t tin_budget_beside_outline(tin_context *context, const tin_plan *plan, uint64_t budget,
                                   uint64_t outline);

typedef struct {
    tin_surface surface;
    tin_point_array dropped; /* the points that thinning left out */
    uint64_t kept;           /* the valid cells or points, less those that --clip cuts off */
    uint64_t budget;         /* as it was applied; UINT64_MAX for none */
    uint64_t outline;        /* how many vertices the outline and the breaklines need */
    double select_seconds, triangulate_seconds;
} tin_selected;

/* Selects the vertices and triangulates them. */
tin_status tin_stage_select(tin_context *context, const tin_plan *plan, const tin_terrain *terrain,
                            const tin_extras *extras, tin_selected *selected);
void tin_selected_free(tin_selected *selected);

/* Flips edges if the plan has a criterion, and measures the triangles' shape. refine's order is not
 * counted, and is TIN_ORDER_ANY. */
tin_status tin_stage_optimize(tin_context *context, const tin_plan *plan,
                              const tin_terrain *terrain, tin_selected *selected,
                              tin_optimize_result *result);

typedef struct {
    bool has_error, has_checkpoints;
    tin_error_summary error, checkpoints;
    uint64_t uncovered;           /* valid cells off the TIN */
    uint64_t checkpoints_outside; /* surveyed points off the TIN */
} tin_accuracy;

tin_status tin_stage_measure(tin_context *context, const tin_plan *plan, const tin_terrain *terrain,
                             const tin_extras *extras, const tin_selected *selected,
                             tin_accuracy *accuracy);

/* Counts and warns of the surveyed points that `accuracy->checkpoints` leaves out of `count`. */
void tin_note_checkpoints_outside(tin_context *context, const char *path, size_t count,
                                  tin_accuracy *accuracy);

/* Warns, with the cause, if the TIN's error is past a target. */
void tin_warn_of_missed_targets(tin_context *context, const tin_plan *plan,
                                const tin_height_summary *heights, uint64_t vertices,
                                uint64_t budget, const tin_error_summary *error);

#endif
