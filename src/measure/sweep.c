#include "measure/sweep.h"

#include "terrain/spans.h"

enum { BAND_ROWS = 256, BLOCK_COLUMNS = 32, LEAST_CELLS_A_TRIANGLE = 256 };

bool tin_is_worth_sweeping(const tin_surface *surface, const tin_grid *grid)
{
    return surface->mesh.triangle_count > 0 &&
           tin_grid_cell_count(grid) / surface->mesh.triangle_count >= LEAST_CELLS_A_TRIANGLE;
}

static size_t blocks_in_band(const tin_grid *grid)
{
    return (size_t)grid->width / BLOCK_COLUMNS + 1;
}

static size_t block_of(const tin_surface *surface, const tin_grid *grid, uint32_t triangle)
{
    const tin_point *a = tin_surface_corner(surface, triangle, 0);
    const tin_point *b = tin_surface_corner(surface, triangle, 1);
    const tin_point *c = tin_surface_corner(surface, triangle, 2);
    const tin_point centre =
        tin_grid_position(grid, (tin_point){(a->x + b->x + c->x) / 3, (a->y + b->y + c->y) / 3, 0});
    return (size_t)tin_clamp_position(centre.y, grid->height) / BAND_ROWS * blocks_in_band(grid) +
           (size_t)tin_clamp_position(centre.x, grid->width) / BLOCK_COLUMNS;
}

tin_status tin_sweep_order(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                           uint32_t *order)
{
    const size_t blocks = ((size_t)grid->height / BAND_ROWS + 1) * blocks_in_band(grid);
    uint32_t *starts = tin_alloc_zeroed(context, blocks + 1, sizeof *starts);
    if (!starts)
        return TIN_ERROR_MEMORY;
    for (uint32_t t = 0; t < surface->mesh.triangle_count; t++)
        starts[block_of(surface, grid, t) + 1]++;
    for (size_t block = 0; block < blocks; block++)
        starts[block + 1] += starts[block];
    for (uint32_t t = 0; t < surface->mesh.triangle_count; t++)
        order[starts[block_of(surface, grid, t)]++] = t;
    tin_free(starts);
    return TIN_OK;
}
