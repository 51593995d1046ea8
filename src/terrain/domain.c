#include "terrain/domain.h"

#include "geom/hull.h"
#include "terrain/lines.h"
#include "terrain/outline.h"

typedef struct {
    tin_segment_array sides;
    tin_point_array row_ends;
    tin_index_array hull;
} outline;

static void outline_free(outline *border)
{
    tin_free(border->sides.items);
    tin_free(border->row_ends.items);
    tin_free(border->hull.items);
}

/* Adds no sides if the points are collinear. */
static tin_status add_hull_sides(tin_context *context, const tin_point_array *points,
                                 outline *border)
{
    TIN_TRY(tin_convex_hull(context, points->items, points->count, &border->hull));
    const size_t count = border->hull.count;
    for (size_t i = 0; count >= 3 && i < count; i++) {
        const tin_segment side = {points->items[border->hull.items[i]],
                                  points->items[border->hull.items[(i + 1) % count]],
                                  TIN_LINK_BORDER | TIN_LINK_CONSTRAINED};
        TIN_TRY(TIN_ARRAY_PUSH(context, &border->sides, side));
    }
    return TIN_OK;
}

static tin_status triangulate_outline(tin_context *context, const tin_segment_array *sides,
                                      tin_surface *domain)
{
    tin_point_array *vertices = &domain->vertices;
    for (size_t i = 0; i < sides->count; i++)
        TIN_TRY(TIN_ARRAY_PUSH(context, vertices, sides->items[i].from));
    return tin_delaunay_of_region(context, domain, sides, TIN_INSERT_BY_FLIPS);
}

static tin_status refuse_grid(tin_context *context, const tin_grid *grid, bool bridged)
{
    const unsigned long long valid = tin_grid_count_valid(grid);
    if (valid == 0)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "every cell is nodata; check --nodata and --band");
    if (valid < 3)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "only %llu valid cell%s; a TIN needs at least three", valid,
                        valid == 1 ? "" : "s");
    if (bridged || grid->width < 2 || grid->height < 2)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "all %llu valid cells are collinear; a TIN needs a cell off their line",
                        valid);
    return tin_fail(context, TIN_ERROR_INPUT,
                    "the %llu valid cells are scattered or collinear, so they cover no area; "
                    "--voids bridge joins scattered cells",
                    valid);
}

static tin_status outline_grid(tin_context *context, const tin_grid *grid,
                               const tin_domain_settings *settings, outline *border,
                               tin_surface *domain)
{
    if (settings->bridge_voids) {
        TIN_TRY(tin_outline_row_ends(context, grid, &border->row_ends));
        TIN_TRY(add_hull_sides(context, &border->row_ends, border));
    } else {
        TIN_TRY(tin_outline_trace(context, grid, &border->sides));
    }
    if (border->sides.count == 0)
        return settings->may_be_empty ? TIN_OK : refuse_grid(context, grid, settings->bridge_voids);
    return triangulate_outline(context, &border->sides, domain);
}

static bool has_lines(const tin_domain_settings *settings)
{
    return settings->breaklines || settings->clip;
}

static tin_status check_budget(tin_context *context, const tin_domain_settings *settings,
                               const tin_surface *domain)
{
    const size_t needed = domain->vertices.count;
    if (settings->vertex_budget == 0 || needed <= settings->vertex_budget ||
        settings->budget_is_a_guide)
        return TIN_OK;
    return tin_fail(context, TIN_ERROR_INPUT,
                    "%s %zu vertices, but the budget is %u; give --vertices %zu or more",
                    settings->breaklines ? "the outline and breaklines need" : "the outline needs",
                    needed, settings->vertex_budget, needed);
}

tin_status tin_domain_of_grid(tin_context *context, const tin_grid *grid,
                              const tin_domain_settings *settings, tin_surface *domain)
{
    outline border = {0};
    domain->frame = grid->frame;
    const tin_status status = outline_grid(context, grid, settings, &border, domain);
    outline_free(&border);
    TIN_TRY(status);
    const tin_ground ground = tin_ground_of_grid(grid);
    if (has_lines(settings) && domain->mesh.triangle_count > 0)
        TIN_TRY(tin_domain_add_lines(context, &ground, settings, domain));
    return check_budget(context, settings, domain);
}

static tin_status outline_points(tin_context *context, const tin_point_array *points,
                                 outline *border, tin_surface *domain)
{
    TIN_TRY(add_hull_sides(context, points, border));
    if (border->sides.count == 0)
        return tin_refuse_collinear(context, points->count);
    return triangulate_outline(context, &border->sides, domain);
}

/* Lines are draped on the triangulation of all the points. */
static tin_status add_lines_on_points(tin_context *context, const tin_point_array *points,
                                      const tin_domain_settings *settings, tin_surface *domain)
{
    tin_surface full = {.frame = domain->frame};
    tin_locator locator = {0};
    const tin_ground ground = tin_ground_of_surface(&locator);
    tin_status status = TIN_ARRAY_RESERVE(context, &full.vertices, points->count);
    for (size_t i = 0; i < points->count && status == TIN_OK; i++)
        full.vertices.items[full.vertices.count++] = points->items[i];
    if (status == TIN_OK)
        status = tin_delaunay(context, &full, TIN_INSERT_BY_FLIPS, NULL);
    if (status == TIN_OK)
        status = tin_locator_create(context, &full, &locator);
    if (status == TIN_OK)
        status = tin_domain_add_lines(context, &ground, settings, domain);
    tin_locator_free(&locator);
    tin_surface_free(&full);
    return status;
}

tin_status tin_domain_of_points(tin_context *context, const tin_point_array *points,
                                const tin_frame *frame, const tin_domain_settings *settings,
                                tin_surface *domain)
{
    outline border = {0};
    domain->frame = *frame;
    const tin_status status = outline_points(context, points, &border, domain);
    outline_free(&border);
    TIN_TRY(status);
    if (has_lines(settings))
        TIN_TRY(add_lines_on_points(context, points, settings, domain));
    return check_budget(context, settings, domain);
}
