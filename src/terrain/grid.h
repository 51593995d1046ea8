/* A raster's heights, or a window of them. Readers turn every raster so that columns run east and
 * rows run north, as nearly as its rotation allows: row 0 is the southern one. */
#ifndef TIN_TERRAIN_GRID_H
#define TIN_TERRAIN_GRID_H

#include <math.h>

#include "geom/frame.h"

/* Heights are in the input's unit, with NaN for nodata. They are floats unless that would round
 * one, so exactly one of the two arrays is set. All zeros is an empty grid. */
typedef struct {
    float *floats;
    double *doubles;
    int32_t width, height;
    int32_t first_column, first_row; /* a window's place in the frame; 0 for a whole raster */
    tin_frame frame;
} tin_grid;

/* Allocates floats, all zero, and the padding that the scanner reads past the last row. */
tin_status tin_grid_create(tin_context *context, int32_t width, int32_t height,
                           const tin_frame *frame, tin_grid *grid);

/* Stores a run of heights from cell `index` on, changing to doubles if one of them needs it. */
tin_status tin_grid_store(tin_context *context, tin_grid *grid, size_t index, const double *heights,
                          size_t count);

/* `copy` needs freeing even after a failure. */
tin_status tin_grid_copy(tin_context *context, const tin_grid *grid, tin_grid *copy);

void tin_grid_free(tin_grid *grid);

static inline size_t tin_grid_cell_count(const tin_grid *grid)
{
    return (size_t)grid->width * (size_t)grid->height;
}

/* Columns and rows count from the window's corner. */
static inline size_t tin_grid_index(const tin_grid *grid, int32_t column, int32_t row)
{
    return (size_t)row * (size_t)grid->width + (size_t)column;
}

static inline double tin_grid_height_at(const tin_grid *grid, size_t index)
{
    return grid->floats ? grid->floats[index] : grid->doubles[index];
}

/* NaN outside the grid too. */
static inline double tin_grid_height(const tin_grid *grid, int32_t column, int32_t row)
{
    if (column < 0 || row < 0 || column >= grid->width || row >= grid->height)
        return NAN;
    return tin_grid_height_at(grid, tin_grid_index(grid, column, row));
}

/* A cell's centre in plan coordinates, at a given height. */
static inline tin_point tin_grid_plan(const tin_grid *grid, int32_t column, int32_t row, double z)
{
    const tin_point source = {grid->first_column + column, grid->first_row + row, z};
    return tin_frame_source_to_plan(&grid->frame, source);
}

/* The same at the cell's own height. */
static inline tin_point tin_grid_point(const tin_grid *grid, int32_t column, int32_t row)
{
    return tin_grid_plan(grid, column, row, tin_grid_height(grid, column, row));
}

/* The inverse: a plan position as a column and row, with fractions. */
static inline tin_point tin_grid_position(const tin_grid *grid, tin_point plan)
{
    const tin_point source = tin_frame_plan_to_source(&grid->frame, plan);
    return (tin_point){source.x - grid->first_column, source.y - grid->first_row, plan.z};
}

uint64_t tin_grid_count_valid(const tin_grid *grid);

#endif
