#include "terrain/grid.h"

#include <float.h>

/* The longest step of a scan kernel. */
enum { PADDING = 16 };

tin_status tin_grid_create(tin_context *context, int32_t width, int32_t height,
                           const tin_frame *frame, tin_grid *grid)
{
    *grid = (tin_grid){.width = width, .height = height, .frame = *frame};
    grid->floats = tin_alloc_zeroed(context, tin_grid_cell_count(grid) + PADDING, sizeof(float));
    return grid->floats ? TIN_OK : TIN_ERROR_MEMORY;
}

/* In place and from the end, so that both forms are never held at once. */
static tin_status widen(tin_context *context, tin_grid *grid)
{
    const size_t count = tin_grid_cell_count(grid) + PADDING;
    TIN_TRY(tin_resize(context, &grid->floats, count, sizeof(double)));
    char *bytes = (char *)grid->floats;
    for (size_t i = count; i-- > 0;) {
        float narrow;
        memcpy(&narrow, bytes + i * sizeof narrow, sizeof narrow);
        const double wide = narrow;
        memcpy(bytes + i * sizeof wide, &wide, sizeof wide);
    }
    grid->doubles = (void *)bytes;
    grid->floats = NULL;
    return TIN_OK;
}

static bool fits_float(double height)
{
    return isnan(height) || (fabs(height) <= FLT_MAX && (float)height == height);
}

tin_status tin_grid_store(tin_context *context, tin_grid *grid, size_t index, const double *heights,
                          size_t count)
{
    size_t stored = 0;
    if (grid->floats) {
        for (; stored < count && fits_float(heights[stored]); stored++)
            grid->floats[index + stored] = (float)heights[stored];
        if (stored == count)
            return TIN_OK;
        TIN_TRY(widen(context, grid));
    }
    memcpy(grid->doubles + index, heights, count * sizeof *heights);
    return TIN_OK;
}

tin_status tin_grid_copy(tin_context *context, const tin_grid *grid, tin_grid *copy)
{
    TIN_TRY(tin_grid_create(context, grid->width, grid->height, &grid->frame, copy));
    copy->first_column = grid->first_column;
    copy->first_row = grid->first_row;
    if (grid->doubles)
        return tin_grid_store(context, copy, 0, grid->doubles, tin_grid_cell_count(grid));
    memcpy(copy->floats, grid->floats, tin_grid_cell_count(grid) * sizeof(float));
    return TIN_OK;
}

void tin_grid_free(tin_grid *grid)
{
    tin_free(grid->floats);
    tin_free(grid->doubles);
    *grid = (tin_grid){0};
}

uint64_t tin_grid_count_valid(const tin_grid *grid)
{
    uint64_t valid = 0;
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++)
        valid += !isnan(tin_grid_height_at(grid, i));
    return valid;
}
