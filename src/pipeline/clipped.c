#include "pipeline/clipped.h"

#include "mesh/locate.h"
#include "terrain/clip.h"
#include "terrain/spans.h"

static uint64_t count_in_span(const tin_grid *grid, int32_t row, tin_span span)
{
    if (row == 0 && grid->first_row > 0)
        return 0;
    uint64_t count = 0;
    const int32_t first = span.column + (span.column == 0 && grid->first_column > 0);
    for (int32_t column = first; column < span.column + span.count; column++)
        count += !isnan(tin_grid_height_at(grid, tin_grid_index(grid, column, row)));
    return count;
}

static tin_status count_cells(tin_context *context, const tin_surface *area, const tin_grid *grid,
                              uint64_t *count)
{
    for (uint32_t triangle = 0; triangle < area->mesh.triangle_count; triangle++) {
        tin_span_walk walk;
        tin_span_batch batch;
        tin_span_walk_start(&walk, grid, tin_surface_corner(area, triangle, 0),
                            tin_surface_corner(area, triangle, 1),
                            tin_surface_corner(area, triangle, 2), TIN_SCAN_OPEN);
        while (tin_span_walk_next(&walk, &batch))
            for (int32_t i = 0; i < batch.row_count; i++)
                *count += count_in_span(grid, batch.first_row + i, batch.spans[i]);
        TIN_TRY(tin_check_cancel(context));
    }
    return TIN_OK;
}

tin_status tin_count_kept_cells(tin_context *context, const tin_line_set *clip,
                                const tin_grid *grid, uint64_t *count)
{
    *count = 0;
    if (clip->lines.count == 0)
        return TIN_OK;
    tin_surface area = {.frame = grid->frame};
    tin_status status = tin_clip_union(context, clip, 0, &area);
    if (status == TIN_OK)
        status = count_cells(context, &area, grid, count);
    tin_surface_free(&area);
    return status;
}

static tin_status count_points(tin_context *context, const tin_line_set *clip,
                               const tin_terrain *terrain, uint64_t *count)
{
    *count = 0;
    tin_surface area = {.frame = terrain->source.frame};
    tin_locator locator = {0};
    tin_status status = tin_clip_union(context, clip, 0, &area);
    if (status == TIN_OK)
        status = tin_locator_create(context, &area, &locator);
    for (size_t i = 0; status == TIN_OK && i < terrain->points.count; i++) {
        *count += tin_locate(&locator, &terrain->points.items[i]) != TIN_NONE;
        status = tin_check_cancel(context);
    }
    tin_locator_free(&locator);
    tin_surface_free(&area);
    return status;
}

tin_status tin_count_kept(tin_context *context, const tin_line_set *clip,
                          const tin_terrain *terrain, uint64_t *count)
{
    *count = terrain->heights.valid;
    if (clip->lines.count == 0)
        return TIN_OK;
    return terrain->source.is_raster ? tin_count_kept_cells(context, clip, &terrain->grid, count)
                                     : count_points(context, clip, terrain, count);
}
