#include "select/datum.h"

#include <float.h>

/* The first vertex's height, if all lie so near it that they share ten leading bits; else 0. */
static double choose_height(const tin_grid *grid, const tin_point_array *vertices)
{
    if (!grid->doubles || vertices->count == 0)
        return 0;
    const double height = vertices->items[0].z;
    const double reach = fabs(height) / 1024;
    for (size_t i = 0; i < vertices->count; i++)
        if (fabs(vertices->items[i].z - height) > reach)
            return 0;
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++)
        if (fabs(grid->doubles[i] - height) > reach)
            return 0;
    return height;
}

static void raise_vertices(tin_surface *surface, double rise)
{
    for (size_t i = 0; i < surface->vertices.count; i++)
        surface->vertices.items[i].z += rise;
}

tin_status tin_datum_take_off(tin_context *context, const tin_grid *grid, tin_surface *surface,
                              tin_select_targets *targets, tin_datum *datum)
{
    *datum = (tin_datum){.grid = grid};
    const double height = choose_height(grid, &surface->vertices);
    if (height == 0)
        return TIN_OK;
    tin_grid *copy = &datum->copy;
    TIN_TRY(tin_grid_create(context, grid->width, grid->height, &grid->frame, copy));
    copy->first_column = grid->first_column;
    copy->first_row = grid->first_row;
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++)
        TIN_TRY(tin_grid_store(context, copy, i, &(double){grid->doubles[i] - height}, 1));
    raise_vertices(surface, -height);
    datum->height = height;
    datum->grid = copy;
    /* A plane's heights were rounded where they lay, and it is still a plane. */
    const double rounding = 8 * DBL_EPSILON * fabs(height);
    if (copy->doubles && targets->max_error < rounding)
        targets->max_error = rounding;
    return TIN_OK;
}

void tin_datum_restore(tin_datum *datum, tin_surface *surface)
{
    if (datum->height != 0)
        raise_vertices(surface, datum->height);
    tin_grid_free(&datum->copy);
}
