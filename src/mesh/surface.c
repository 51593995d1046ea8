#include "mesh/surface.h"

tin_status tin_surface_copy(tin_context *context, const tin_surface *surface, tin_surface *copy)
{
    copy->frame = surface->frame;
    if (surface->mesh.triangle_count == 0)
        return TIN_OK;
    TIN_TRY(tin_mesh_reserve(context, &copy->mesh, surface->mesh.triangle_count));
    TIN_TRY(TIN_ARRAY_RESERVE(context, &copy->vertices, surface->vertices.count));
    const size_t edge_bytes = tin_mesh_edge_count(&surface->mesh) * sizeof(uint32_t);
    memcpy(copy->mesh.origin, surface->mesh.origin, edge_bytes);
    memcpy(copy->mesh.link, surface->mesh.link, edge_bytes);
    memcpy(copy->vertices.items, surface->vertices.items,
           surface->vertices.count * sizeof(tin_point));
    copy->mesh.triangle_count = surface->mesh.triangle_count;
    copy->vertices.count = surface->vertices.count;
    return TIN_OK;
}

tin_status tin_surface_compact(tin_context *context, tin_surface *surface)
{
    uint32_t *renumbered = tin_alloc_zeroed(context, surface->vertices.count, sizeof *renumbered);
    if (!renumbered)
        return TIN_ERROR_MEMORY;
    tin_mesh *mesh = &surface->mesh;
    tin_mesh_compact(mesh);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        renumbered[mesh->origin[edge]] = 1;
    uint32_t kept = 0;
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++) {
        if (!renumbered[vertex])
            continue;
        surface->vertices.items[kept] = surface->vertices.items[vertex];
        renumbered[vertex] = kept++;
    }
    surface->vertices.count = kept;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        mesh->origin[edge] = renumbered[mesh->origin[edge]];
    tin_free(renumbered);
    return TIN_OK;
}

void tin_surface_free(tin_surface *surface)
{
    tin_mesh_free(&surface->mesh);
    tin_free(surface->vertices.items);
    *surface = (tin_surface){0};
}
