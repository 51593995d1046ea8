#include "pipeline/tiles/rim.h"

#include <stdlib.h>

#include "terrain/ground.h"

/* In cells: a little more than laying lines ever bends an outline. */
static const double REACH = 2e-5;

static bool runs_east(tin_side side)
{
    return side == TIN_SOUTH || side == TIN_NORTH;
}

/* The side's row or column in the grid. */
static int32_t line_of(const tin_grid *grid, tin_side side)
{
    if (side == TIN_NORTH)
        return grid->height - 1;
    return side == TIN_EAST ? grid->width - 1 : 0;
}

/* The tile beyond a side, or TIN_NO_TILE. */
static size_t neighbour_of(const tin_tiling *tiling, size_t tile, tin_side side)
{
    return tin_tile_neighbour(tiling, tile, (side == TIN_EAST) - (side == TIN_WEST),
                              (side == TIN_NORTH) - (side == TIN_SOUTH));
}

bool tin_side_holds(const tin_tile *tile, tin_side side, const tin_point *point, double *along)
{
    const tin_grid *grid = &tile->grid;
    const tin_point at = tin_frame_plan_to_source(&grid->frame, *point);
    const double across = runs_east(side) ? at.y - grid->first_row : at.x - grid->first_column;
    *along = runs_east(side) ? at.x : at.y;
    if (fabs(across - line_of(grid, side)) > REACH)
        return false;
    if (fabs(*along - round(*along)) <= REACH)
        *along = round(*along);
    return neighbour_of(&tile->run->tiling, tile->index, side) != TIN_NO_TILE;
}

tin_point tin_side_point(const tin_grid *grid, tin_side side, double along, double z)
{
    const tin_point source = runs_east(side)
                                 ? (tin_point){along, grid->first_row + line_of(grid, side), z}
                                 : (tin_point){grid->first_column + line_of(grid, side), along, z};
    return tin_frame_source_to_plan(&grid->frame, source);
}

size_t tin_side_cell(const tin_grid *grid, tin_side side, double along)
{
    return runs_east(side)
               ? tin_grid_index(grid, (int32_t)along - grid->first_column, line_of(grid, side))
               : tin_grid_index(grid, line_of(grid, side), (int32_t)along - grid->first_row);
}

size_t tin_nearest_post(const tin_post_array *posts, double along)
{
    size_t low = 0;
    size_t high = posts->count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (along - posts->items[middle].along > posts->items[middle + 1].along - along)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int compare_posts(const void *first, const void *second)
{
    const tin_post *a = first;
    const tin_post *b = second;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return (a->z > b->z) - (a->z < b->z);
}

static tin_status find_posts(const tin_tile *tile, tin_side side, tin_post_array *posts)
{
    const tin_point_array *vertices = &tile->surface.vertices;
    const tin_ground ground = tin_ground_of_grid(&tile->grid);
    for (size_t i = 0; i < vertices->count; i++) {
        const tin_point *vertex = &vertices->items[i];
        tin_post post = {.z = vertex->z};
        if (!tin_side_holds(tile, side, vertex, &post.along))
            continue;
        /* A draped vertex stays on the terrain as it moves onto the side. */
        const tin_point moved = tin_side_point(&tile->grid, side, post.along, 0);
        const double height = ground.height(ground.terrain, &moved);
        if (vertex->z == ground.height(ground.terrain, vertex) && !isnan(height))
            post.z = height;
        TIN_TRY(TIN_ARRAY_PUSH(tile->context, posts, post));
    }
    if (posts->count == 0)
        return TIN_OK;
    qsort(posts->items, posts->count, sizeof *posts->items, compare_posts);
    size_t kept = 1;
    for (size_t i = 1; i < posts->count; i++)
        if (posts->items[i].along != posts->items[kept - 1].along)
            posts->items[kept++] = posts->items[i];
    posts->count = kept;
    return TIN_OK;
}

static void note_edges(const tin_tile *tile, tin_side side, tin_post_array *posts)
{
    const tin_surface *surface = &tile->surface;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        double from;
        double to;
        if (!tin_mesh_is_border(&surface->mesh, edge) ||
            !tin_side_holds(tile, side, tin_surface_origin(surface, edge), &from) ||
            !tin_side_holds(tile, side, tin_surface_origin(surface, tin_edge_next(edge)), &to))
            continue;
        const bool is_surveyed = surface->mesh.link[edge] & TIN_LINK_SEALED;
        const size_t end = tin_nearest_post(posts, fmax(from, to));
        for (size_t i = tin_nearest_post(posts, fmin(from, to)); i < end; i++)
            posts->items[i].flags |= TIN_POST_COVERS | (is_surveyed ? TIN_POST_SURVEYED : 0);
    }
}

tin_status tin_rim_find(const tin_tile *tile, tin_rim *rim)
{
    for (tin_side side = 0; side < TIN_SIDES; side++) {
        TIN_TRY(find_posts(tile, side, &rim->sides[side]));
        if (rim->sides[side].count > 0)
            note_edges(tile, side, &rim->sides[side]);
    }
    return TIN_OK;
}

void tin_rim_free(tin_rim *rim)
{
    for (tin_side side = 0; side < TIN_SIDES; side++)
        tin_free(rim->sides[side].items);
    *rim = (tin_rim){0};
}
