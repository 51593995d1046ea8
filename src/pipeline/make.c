#include "pipeline/make.h"

#include "pipeline/build_report.h"

static tin_status run_stages(tin_context *context, const tin_plan *plan, const tin_terrain *terrain,
                             tin_extras *extras, tin_selected *made, tin_build_figures *figures)
{
    double started = tin_seconds();
    TIN_TRY(tin_stage_read_extras(context, plan, &terrain->source, extras));
    figures->seconds.read = terrain->read_seconds + tin_seconds() - started;

    TIN_TRY(tin_stage_select(context, plan, terrain, extras, made));
    figures->seconds.select = made->select_seconds;
    figures->seconds.triangulate = made->triangulate_seconds;

    started = tin_seconds();
    TIN_TRY(tin_stage_optimize(context, plan, terrain, made, &figures->optimized));
    figures->seconds.optimize = tin_seconds() - started;

    started = tin_seconds();
    TIN_TRY(tin_stage_measure(context, plan, terrain, extras, made, &figures->accuracy));
    figures->slivers = tin_count_slivers(&made->surface, plan->refine.max_aspect);
    figures->seconds.measure = tin_seconds() - started;
    return TIN_OK;
}

/* Not a usage error, so that one command line can be run with every criterion. */
static void warn_of_unused_limits(tin_context *context, const tin_plan *plan)
{
    const tin_build_options *given = &plan->given;
    const bool limits_order = given->order >= 0 && given->order < TIN_ORDER_UNLIMITED;
    if (plan->optimize.criterion->kind == TIN_COST_TYPE_O &&
        (limits_order || given->boundary_buffer > 0))
        tin_warn(context, "--criterion type-o makes whatever swaps it needs, so %s does not apply",
                 limits_order ? "--order" : "--boundary-buffer");
}

tin_status tin_make(tin_section top, const tin_plan *plan, const tin_terrain *terrain,
                    tin_selected *made)
{
    tin_build_figures figures = {
        .source = &terrain->source,
        .heights = terrain->heights,
        .merged_points = terrain->merged_points,
    };
    warn_of_unused_limits(top.context, plan);
    tin_extras extras = {0};
    const tin_status status = run_stages(top.context, plan, terrain, &extras, made, &figures);
    tin_extras_free(&extras);
    TIN_TRY(status);

    figures.kept = made->kept;
    figures.budget = made->budget;
    figures.outline = made->outline;
    figures.vertices = made->surface.vertices.count;
    figures.triangles = made->surface.mesh.triangle_count;
    tin_warn_of_missed_targets(top.context, plan, &figures.heights, figures.vertices,
                               figures.budget, &figures.accuracy.error);
    tin_describe_build(top, plan, &figures);
    return TIN_OK;
}

tin_report_subject tin_subject_of(const tin_terrain *terrain, const tin_selected *made)
{
    return (tin_report_subject){
        .surface = &made->surface,
        .grid = tin_terrain_grid(terrain),
        .points = made->dropped.count > 0 ? &made->dropped : NULL,
    };
}
