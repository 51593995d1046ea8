#include "optimize/fans.h"

tin_status tin_fans_create(tin_context *context, const tin_surface *surface, tin_fans *fans)
{
    fans->leaving = tin_alloc(context, surface->vertices.count, sizeof *fans->leaving);
    fans->gap_count = tin_alloc_zeroed(context, surface->vertices.count, sizeof *fans->gap_count);
    if (!fans->leaving || !fans->gap_count)
        return TIN_ERROR_MEMORY;
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        const uint32_t vertex = mesh->origin[edge];
        fans->leaving[vertex] = edge;
        if (tin_mesh_is_border(mesh, edge) && fans->gap_count[vertex] < 2)
            fans->gap_count[vertex]++;
    }
    return TIN_OK;
}

void tin_fans_free(tin_fans *fans)
{
    tin_free(fans->leaving);
    tin_free(fans->gap_count);
    *fans = (tin_fans){0};
}

void tin_fans_follow_flip(tin_fans *fans, const tin_quad *quad)
{
    fans->leaving[quad->corners[0]] = quad->sides[0];
    fans->leaving[quad->corners[1]] = quad->edge;
    fans->leaving[quad->corners[2]] = quad->sides[2];
    fans->leaving[quad->corners[3]] = quad->twin;
}

static tin_status add_corner(tin_context *context, uint32_t leaving, tin_index_array *edges)
{
    TIN_TRY(TIN_ARRAY_PUSH(context, edges, leaving));
    return TIN_ARRAY_PUSH(context, edges, tin_edge_next(leaving));
}

tin_status tin_fans_list_edges(tin_context *context, const tin_fans *fans, const tin_mesh *mesh,
                               uint32_t vertex, tin_index_array *edges)
{
    if (fans->gap_count[vertex] > 1) {
        /* No turn leads from one part to the other. Such vertices are rare. */
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
            if (mesh->origin[edge] == vertex)
                TIN_TRY(add_corner(context, edge, edges));
        }
        return TIN_OK;
    }
    uint32_t first = fans->leaving[vertex];
    while (fans->gap_count[vertex] == 1 && !tin_mesh_is_border(mesh, first))
        first = tin_mesh_turn_right(mesh, first);
    uint32_t edge = first;
    do {
        TIN_TRY(add_corner(context, edge, edges));
        edge = tin_mesh_turn_left(mesh, edge);
    } while (edge != first && edge != TIN_NONE);
    return TIN_OK;
}
