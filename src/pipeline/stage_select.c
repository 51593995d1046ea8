#include "delaunay/region.h"
#include "pipeline/clipped.h"
#include "pipeline/stages.h"
#include "report/wording.h"
#include "select/points.h"
#include "select/vip.h"

/* The selections count in 32 bits, with 0 for no limit. */
static uint32_t narrow_budget(uint64_t budget)
{
    if (budget == UINT64_MAX)
        return 0;
    return budget > UINT32_MAX ? UINT32_MAX : (uint32_t)(budget > 0 ? budget : 1);
}

tin_domain_settings tin_plan_domain(const tin_plan *plan, const tin_extras *extras, uint64_t budget)
{
    return (tin_domain_settings){
        .bridge_voids = plan->bridge_voids,
        .breaklines = plan->given.breaklines ? &extras->breaklines : NULL,
        .clip = plan->given.clip ? &extras->clip : NULL,
        .vertex_budget = narrow_budget(budget),
        .budget_is_a_guide = !tin_plan_states_budget(plan),
        .drape_error = isnan(plan->max_error) ? plan->rmse : plan->max_error,
    };
}

uint64_t tin_budget_beside_outline(tin_context *context, const tin_plan *plan, uint64_t budget,
                                   uint64_t outline)
{
    if (tin_plan_states_budget(plan) || outline < budget)
        return budget;
    tin_warn(context,
             "the outline alone needs %s vertices, so the default of %s is added to those; "
             "--vertices or --max-error sets another target",
             tin_grouped(outline).text, tin_grouped(budget).text);
    return budget + outline;
}

static tin_status select_cells(tin_context *context, const tin_plan *plan, const tin_grid *grid,
                               const tin_select_targets *targets, tin_surface *surface)
{
    switch (plan->selection) {
    case TIN_SELECT_VIP:
        return tin_select_vip(context, grid, targets->vertices, surface);
    case TIN_SELECT_GREEDY:
        return tin_select_greedy(context, grid, targets, surface);
    case TIN_SELECT_REFINE:
        return tin_select_refine(context, grid, targets, &plan->refine, surface);
    default:
        return tin_select_all_cells(context, grid, surface);
    }
}

static tin_status select_vertices(tin_context *context, const tin_plan *plan,
                                  const tin_terrain *terrain, const tin_extras *extras,
                                  tin_selected *selected)
{
    const tin_grid *grid = tin_terrain_grid(terrain);
    const tin_domain_settings settings = tin_plan_domain(plan, extras, selected->budget);
    tin_surface *surface = &selected->surface;
    TIN_TRY(grid ? tin_domain_of_grid(context, grid, &settings, surface)
                 : tin_domain_of_points(context, &terrain->points, &terrain->source.frame,
                                        &settings, surface));
    selected->outline = surface->vertices.count;
    selected->budget =
        tin_budget_beside_outline(context, plan, selected->budget, selected->outline);

    const tin_select_targets targets = {narrow_budget(selected->budget), plan->max_error,
                                        plan->rmse};
    if (grid)
        return select_cells(context, plan, grid, &targets, surface);
    if (plan->selection == TIN_SELECT_ALL)
        return tin_select_all_points(context, &terrain->points, surface);
    return tin_thin_points(context, &terrain->points, &targets, surface, &selected->dropped);
}

/* All the points, with no lines, need no outline to start from. */
static tin_status triangulate_points(tin_context *context, const tin_plan *plan,
                                     const tin_terrain *terrain, tin_surface *surface)
{
    const tin_point_array *points = &terrain->points;
    surface->frame = terrain->source.frame;
    TIN_TRY(TIN_ARRAY_RESERVE(context, &surface->vertices, points->count));
    for (size_t i = 0; i < points->count; i++)
        surface->vertices.items[surface->vertices.count++] = points->items[i];
    return tin_delaunay(context, surface, plan->insertion, NULL);
}

static tin_status select_and_triangulate(tin_context *context, const tin_plan *plan,
                                         const tin_terrain *terrain, const tin_extras *extras,
                                         tin_selected *selected)
{
    const bool is_plain = plan->selection == TIN_SELECT_ALL && !terrain->source.is_raster &&
                          !plan->given.breaklines && !plan->given.clip;
    const double started = tin_seconds();
    TIN_TRY(tin_count_kept(context, &extras->clip, terrain, &selected->kept));
    selected->budget = tin_plan_budget(plan, selected->kept);
    if (!is_plain) {
        TIN_TRY(tin_progress(context, "select", 0));
        TIN_TRY(select_vertices(context, plan, terrain, extras, selected));
    }
    selected->select_seconds = tin_seconds() - started;
    if (!tin_plan_triangulates_last(plan))
        return TIN_OK;
    TIN_TRY(tin_progress(context, "triangulate", 0));
    TIN_TRY(is_plain ? triangulate_points(context, plan, terrain, &selected->surface)
                     : tin_delaunay_rebuild(context, &selected->surface, plan->insertion));
    selected->triangulate_seconds = tin_seconds() - started - selected->select_seconds;
    return TIN_OK;
}

tin_status tin_stage_select(tin_context *context, const tin_plan *plan, const tin_terrain *terrain,
                            const tin_extras *extras, tin_selected *selected)
{
    return tin_blame(context, terrain->source.path,
                     select_and_triangulate(context, plan, terrain, extras, selected));
}

void tin_selected_free(tin_selected *selected)
{
    tin_surface_free(&selected->surface);
    tin_free(selected->dropped.items);
    *selected = (tin_selected){0};
}
