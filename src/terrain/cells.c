#include "terrain/cells.h"

#include "geom/predicates.h"
#include "geom/segment.h"
#include "terrain/spans.h"

static bool is_along(const tin_point *from, const tin_point *to, const tin_point *point,
                     double reach)
{
    if (tin_same_position(from, point) || tin_same_position(to, point))
        return false;
    if (reach > 0)
        return tin_segment_distance(from, to, point) <= reach;
    return tin_position_precedes(from, point) == tin_position_precedes(point, to) &&
           tin_orientation(from, to, point) == 0;
}

tin_status tin_cells_near_segment(tin_context *context, const tin_grid *grid, const tin_point *from,
                                  const tin_point *to, double reach, tin_point_array *cells)
{
    const tin_point a = tin_grid_position(grid, *from);
    const tin_point b = tin_grid_position(grid, *to);
    const bool by_column = fabs(b.x - a.x) >= fabs(b.y - a.y);
    const double start = by_column ? a.x : a.y;
    const double end = by_column ? b.x : b.y;
    const int32_t step = end > start ? 1 : -1;
    cells->count = 0;
    for (int32_t at = (int32_t)lround(start); at != (int32_t)lround(end) + step; at += step) {
        const double share = (at - start) / (end - start);
        const int32_t across =
            (int32_t)lround(by_column ? a.y + share * (b.y - a.y) : a.x + share * (b.x - a.x));
        const tin_point cell =
            tin_grid_point(grid, by_column ? at : across, by_column ? across : at);
        if (!isnan(cell.z) && is_along(from, to, &cell, reach))
            TIN_TRY(TIN_ARRAY_PUSH(context, cells, cell));
    }
    return TIN_OK;
}

static void mark_triangle(const tin_grid *grid, const tin_surface *surface, uint32_t triangle,
                          float *marks)
{
    tin_span_walk walk;
    tin_span_batch batch;
    tin_span_walk_start(&walk, grid, tin_surface_corner(surface, triangle, 0),
                        tin_surface_corner(surface, triangle, 1),
                        tin_surface_corner(surface, triangle, 2), TIN_SCAN_CLOSED);
    while (tin_span_walk_next(&walk, &batch)) {
        for (int32_t i = 0; i < batch.row_count; i++) {
            const size_t first = tin_grid_index(grid, batch.spans[i].column, batch.first_row + i);
            for (int32_t k = 0; k < batch.spans[i].count; k++)
                marks[first + k] = isnan(tin_grid_height_at(grid, first + k)) ? NAN : 0;
        }
    }
}

static void unmark(const tin_grid *grid, const tin_point_array *points, float *marks)
{
    for (size_t i = 0; i < points->count; i++) {
        int32_t column;
        int32_t row;
        if (tin_grid_cell_of(grid, &points->items[i], &column, &row))
            marks[tin_grid_index(grid, column, row)] = NAN;
    }
}

static tin_status unmark_sealed_edges(tin_context *context, const tin_grid *grid,
                                      const tin_surface *surface, tin_point_array *cells,
                                      float *marks)
{
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        if (!(surface->mesh.link[edge] & TIN_LINK_SEALED))
            continue;
        TIN_TRY(tin_cells_near_segment(context, grid, tin_surface_origin(surface, edge),
                                       tin_surface_origin(surface, tin_edge_next(edge)), 0, cells));
        unmark(grid, cells, marks);
    }
    return TIN_OK;
}

tin_status tin_mark_free_cells(tin_context *context, const tin_grid *grid,
                               const tin_surface *surface, float **marks)
{
    const size_t count = tin_grid_cell_count(grid);
    float *values = tin_alloc(context, count, sizeof *values);
    *marks = values;
    if (!values)
        return TIN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        TIN_TRY(tin_check_cancel(context));
        mark_triangle(grid, surface, triangle, values);
    }
    unmark(grid, &surface->vertices, values);
    tin_point_array cells = {0};
    const tin_status status = unmark_sealed_edges(context, grid, surface, &cells, values);
    tin_free(cells.items);
    return status;
}
