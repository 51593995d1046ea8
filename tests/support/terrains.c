#include "support/terrains.h"

#include "geom/predicates.h"
#include "support/testing.h"

tin_grid make_terrain(tin_context *context, tin_random *random, terrain_recipe recipe)
{
    const double row_metres = recipe.row_metres > 0 ? recipe.row_metres : 1;
    const double to_map[6] = {500000, 1, recipe.row_skew, 4000000, 0, row_metres};
    const tin_frame frame = tin_frame_of_lattice(to_map, 1, 1, 1);
    tin_grid grid;
    assert_ok(context, tin_grid_create(context, recipe.width, recipe.height, &frame, &grid));
    const double phase = 6 * tin_random_unit(random);
    for (int32_t row = 0; row < grid.height; row++) {
        for (int32_t column = 0; column < grid.width; column++) {
            double z = 900 + 8 * sin(column / 9.0 + phase) * cos(row / 13.0) +
                       4 * fabs(sin((column + 2 * row) / 17.0 + phase)) +
                       recipe.noise * tin_random_unit(random);
            z = recipe.step > 0 ? round(z / recipe.step) * recipe.step : (float)z;
            if (tin_random_unit(random) < recipe.void_share)
                z = NAN;
            assert_ok(context,
                      tin_grid_store(context, &grid, tin_grid_index(&grid, column, row), &z, 1));
        }
    }
    return grid;
}

static long double twice_area(const tin_point *a, const tin_point *b, const tin_point *c)
{
    return ((long double)b->x - a->x) * ((long double)c->y - a->y) -
           ((long double)b->y - a->y) * ((long double)c->x - a->x);
}

static void fill_triangle(const tin_grid *grid, const tin_point *a, const tin_point *b,
                          const tin_point *c, double *errors)
{
    const double south = fmin(a->y, fmin(b->y, c->y));
    const double north = fmax(a->y, fmax(b->y, c->y));
    for (int32_t row = 0; row < grid->height; row++) {
        const double y = tin_grid_point(grid, 0, row).y;
        for (int32_t column = 0; y >= south && y <= north && column < grid->width; column++) {
            const tin_point p = tin_grid_point(grid, column, row);
            if (tin_orientation(a, b, &p) < 0 || tin_orientation(b, c, &p) < 0 ||
                tin_orientation(c, a, &p) < 0)
                continue;
            const long double weighted = twice_area(b, c, &p) * (a->z - p.z) +
                                         twice_area(c, a, &p) * (b->z - p.z) +
                                         twice_area(a, b, &p) * (c->z - p.z);
            errors[tin_grid_index(grid, column, row)] = (double)(weighted / twice_area(a, b, c));
        }
    }
}

double *errors_by_brute_force(tin_context *context, const tin_surface *surface,
                              const tin_grid *grid)
{
    double *errors = tin_alloc(context, tin_grid_cell_count(grid), sizeof *errors);
    assert_non_null(errors);
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++)
        errors[i] = NAN;
    for (uint32_t t = 0; t < surface->mesh.triangle_count; t++)
        fill_triangle(grid, tin_surface_corner(surface, t, 0), tin_surface_corner(surface, t, 1),
                      tin_surface_corner(surface, t, 2), errors);
    return errors;
}
