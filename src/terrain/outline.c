/* Whether a step between two cells is on the border depends on their neighbours alone, so sides are
 * found where they start and followed to their ends, and nothing needs marking as visited. */
#include "terrain/outline.h"

typedef struct {
    int32_t column, row;
} cell;

static const cell STEPS[] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

static bool is_valid(const tin_grid *grid, cell at, int32_t east, int32_t north)
{
    return !isnan(tin_grid_height(grid, at.column + east, at.row + north));
}

/* Whether the step has the region on its left and not on its right. */
static bool is_border_step(const tin_grid *grid, cell from, cell step)
{
    const int32_t x = step.column;
    const int32_t y = step.row;
    if (!is_valid(grid, from, x, y) || !is_valid(grid, from, 0, 0))
        return false;
    if (x != 0 && y != 0)
        return is_valid(grid, from, (x - y) / 2, (y + x) / 2) &&
               !is_valid(grid, from, (x + y) / 2, (y - x) / 2);
    return !is_valid(grid, from, y, -x) && !is_valid(grid, from, x + y, y - x) &&
           (is_valid(grid, from, -y, x) || is_valid(grid, from, x - y, y + x));
}

static tin_status add_sides_from(tin_context *context, const tin_grid *grid, cell start,
                                 tin_segment_array *sides)
{
    for (size_t direction = 0; direction < TIN_COUNT_OF(STEPS); direction++) {
        const cell step = STEPS[direction];
        const cell behind = {start.column - step.column, start.row - step.row};
        if (!is_border_step(grid, start, step) || is_border_step(grid, behind, step))
            continue;
        cell end = start;
        do {
            end = (cell){end.column + step.column, end.row + step.row};
        } while (is_border_step(grid, end, step));
        const tin_segment side = {tin_grid_point(grid, start.column, start.row),
                                  tin_grid_point(grid, end.column, end.row),
                                  TIN_LINK_BORDER | TIN_LINK_CONSTRAINED};
        TIN_TRY(TIN_ARRAY_PUSH(context, sides, side));
    }
    return TIN_OK;
}

/* One byte for each cell, 1 if it is valid. These loops vectorise. */
static void read_validity(const tin_grid *grid, int32_t row, uint8_t *restrict valid)
{
    const size_t width = (size_t)grid->width;
    if (row >= grid->height) {
        memset(valid, 0, width);
    } else if (grid->floats) {
        const float *heights = grid->floats + tin_grid_index(grid, 0, row);
        for (size_t i = 0; i < width; i++)
            valid[i] = !isnan(heights[i]);
    } else {
        const double *heights = grid->doubles + tin_grid_index(grid, 0, row);
        for (size_t i = 0; i < width; i++)
            valid[i] = !isnan(heights[i]);
    }
}

/* Only a valid cell with nodata on one of its four sides can be on the border. */
static void mark_exposed(const uint8_t *south, const uint8_t *middle, const uint8_t *north,
                         size_t width, uint8_t *restrict exposed)
{
    for (size_t i = 1; i + 1 < width; i++)
        exposed[i] = middle[i] & ~(south[i] & north[i] & middle[i - 1] & middle[i + 1]);
    exposed[0] = middle[0];
    exposed[width - 1] = middle[width - 1];
}

static tin_status trace_rows(tin_context *context, const tin_grid *grid, uint8_t *bytes,
                             tin_segment_array *sides)
{
    const size_t width = (size_t)grid->width;
    uint8_t *exposed = bytes + 3 * width;
    read_validity(grid, 0, bytes);
    for (int32_t row = 0; row < grid->height; row++) {
        TIN_TRY(tin_check_cancel(context));
        uint8_t *north = bytes + (size_t)((row + 1) % 3) * width;
        read_validity(grid, row + 1, north);
        mark_exposed(bytes + (size_t)((row + 2) % 3) * width, bytes + (size_t)(row % 3) * width,
                     north, width, exposed);
        for (const uint8_t *at = exposed; (at = memchr(at, 1, width - (size_t)(at - exposed)));
             at++)
            TIN_TRY(add_sides_from(context, grid, (cell){(int32_t)(at - exposed), row}, sides));
    }
    return TIN_OK;
}

tin_status tin_outline_trace(tin_context *context, const tin_grid *grid, tin_segment_array *sides)
{
    if (grid->width < 2 || grid->height < 2)
        return TIN_OK;
    uint8_t *bytes = tin_alloc_zeroed(context, 4, (size_t)grid->width);
    const tin_status status = bytes ? trace_rows(context, grid, bytes, sides) : TIN_ERROR_MEMORY;
    tin_free(bytes);
    return status;
}

tin_status tin_outline_row_ends(tin_context *context, const tin_grid *grid, tin_point_array *cells)
{
    for (int32_t row = 0; row < grid->height; row++) {
        int32_t first = 0;
        int32_t last = grid->width - 1;
        while (first <= last && isnan(tin_grid_height(grid, first, row)))
            first++;
        while (first < last && isnan(tin_grid_height(grid, last, row)))
            last--;
        if (first <= last)
            TIN_TRY(TIN_ARRAY_PUSH(context, cells, tin_grid_point(grid, first, row)));
        if (first < last)
            TIN_TRY(TIN_ARRAY_PUSH(context, cells, tin_grid_point(grid, last, row)));
    }
    return TIN_OK;
}
