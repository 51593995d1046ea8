#include "mesh/census.h"

#include <math.h>

#include "geom/normal.h"

static uint32_t find_root(uint32_t *parents, uint32_t vertex)
{
    while (parents[vertex] != vertex) {
        parents[vertex] = parents[parents[vertex]];
        vertex = parents[vertex];
    }
    return vertex;
}

static uint64_t count_parts(const tin_surface *surface, uint32_t *parents)
{
    const tin_mesh *mesh = &surface->mesh;
    uint64_t parts = surface->vertices.count;
    for (uint32_t vertex = 0; vertex < surface->vertices.count; vertex++)
        parents[vertex] = vertex;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        const uint32_t from = find_root(parents, mesh->origin[edge]);
        const uint32_t to = find_root(parents, tin_mesh_target(mesh, edge));
        parents[to] = from;
        parts -= from != to;
    }
    return parts;
}

static void add_areas(const tin_surface *surface, tin_census *census)
{
    const tin_frame *frame = &surface->frame;
    const tin_point metres = {frame->plan_metres, frame->plan_metres, frame->height_metres};
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        const tin_point corners[] = {*tin_surface_corner(surface, triangle, 0),
                                     *tin_surface_corner(surface, triangle, 1),
                                     *tin_surface_corner(surface, triangle, 2)};
        const tin_point normal = tin_normal_of(corners, metres);
        census->plan_area += normal.z / 2;
        census->surface_area += hypot(hypot(normal.x, normal.y), normal.z) / 2;
    }
}

tin_status tin_surface_census(tin_context *context, const tin_surface *surface, tin_census *census)
{
    const tin_mesh *mesh = &surface->mesh;
    *census = (tin_census){0};
    if (mesh->triangle_count == 0)
        return TIN_OK;
    uint32_t *parents = tin_alloc(context, surface->vertices.count, sizeof *parents);
    if (!parents)
        return TIN_ERROR_MEMORY;
    census->parts = count_parts(surface, parents);
    tin_free(parents);

    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        census->border_edges += tin_mesh_is_border(mesh, edge);
    /* Euler: vertices - edges + triangles = parts - holes. */
    const uint64_t edges = (tin_mesh_edge_count(mesh) + census->border_edges) / 2;
    census->holes = census->parts + edges - surface->vertices.count - mesh->triangle_count;
    add_areas(surface, census);
    return TIN_OK;
}
