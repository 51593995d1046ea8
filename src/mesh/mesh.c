#include "mesh/mesh.h"

tin_status tin_mesh_reserve(tin_context *context, tin_mesh *mesh, size_t triangles)
{
    if (triangles <= mesh->triangle_capacity)
        return TIN_OK;
    if (triangles > TIN_MAX_TRIANGLES)
        return tin_fail(context, TIN_ERROR_LIMIT,
                        "one mesh holds at most %d vertices; ask for fewer, or use --tile",
                        TIN_MAX_VERTICES);
    const size_t roomy = (size_t)mesh->triangle_capacity + mesh->triangle_capacity / 2;
    if (triangles < roomy && roomy <= TIN_MAX_TRIANGLES)
        triangles = roomy;
    TIN_TRY(tin_resize(context, &mesh->origin, 3 * triangles, sizeof *mesh->origin));
    TIN_TRY(tin_resize(context, &mesh->link, 3 * triangles, sizeof *mesh->link));
    mesh->triangle_capacity = (uint32_t)triangles;
    return TIN_OK;
}

void tin_mesh_free(tin_mesh *mesh)
{
    tin_free(mesh->origin);
    tin_free(mesh->link);
    *mesh = (tin_mesh){0};
}

uint32_t tin_mesh_add_triangle(tin_mesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    const uint32_t first = 3 * mesh->triangle_count++;
    mesh->origin[first] = a;
    mesh->origin[first + 1] = b;
    mesh->origin[first + 2] = c;
    mesh->link[first] = mesh->link[first + 1] = mesh->link[first + 2] = TIN_LINK_BORDER;
    return first;
}

/* Triangle abc, with edge ab, becomes avc and the new vbc. Returns vb, which is left unlinked.
 *
 *          c                 c
 *        /   \     =>      / | \
 *       a --- b           a--v--b
 */
static uint32_t split_side(tin_mesh *mesh, uint32_t edge, uint32_t vertex, uint32_t facing[2])
{
    const uint32_t after = tin_edge_next(edge);
    const uint32_t half =
        tin_mesh_add_triangle(mesh, vertex, mesh->origin[after], tin_mesh_apex(mesh, edge));
    tin_mesh_attach(mesh, half + 1, mesh->link[after]);
    mesh->origin[after] = vertex;
    tin_mesh_attach(mesh, after, half + 2);
    facing[0] = tin_edge_previous(edge);
    facing[1] = half + 1;
    return half;
}

void tin_mesh_split_triangle(tin_mesh *mesh, uint32_t triangle, uint32_t vertex, uint32_t facing[3])
{
    const uint32_t ab = 3 * triangle;
    const uint32_t b = mesh->origin[ab + 1];
    const uint32_t c = mesh->origin[ab + 2];
    const uint32_t bc = tin_mesh_add_triangle(mesh, b, c, vertex);
    const uint32_t ca = tin_mesh_add_triangle(mesh, c, mesh->origin[ab], vertex);
    tin_mesh_attach(mesh, bc, mesh->link[ab + 1]);
    tin_mesh_attach(mesh, ca, mesh->link[ab + 2]);
    mesh->origin[ab + 2] = vertex;
    tin_mesh_attach(mesh, ab + 1, bc + 2);
    tin_mesh_attach(mesh, bc + 1, ca + 2);
    tin_mesh_attach(mesh, ca + 1, ab + 2);
    facing[0] = ab;
    facing[1] = bc;
    facing[2] = ca;
}

int tin_mesh_split_edge(tin_mesh *mesh, uint32_t edge, uint32_t vertex, uint32_t facing[4])
{
    const uint32_t link = mesh->link[edge];
    const uint32_t half = split_side(mesh, edge, vertex, facing);
    if (link & TIN_LINK_BORDER) {
        mesh->link[half] = link;
        return 2;
    }
    const uint32_t twin = link & TIN_LINK_INDEX;
    const uint32_t twin_half = split_side(mesh, twin, vertex, facing + 2);
    tin_mesh_attach(mesh, edge, twin_half | (link & TIN_LINK_FLAGS));
    tin_mesh_attach(mesh, half, link);
    return 4;
}

void tin_mesh_move_triangle(tin_mesh *mesh, uint32_t from, uint32_t to)
{
    for (uint32_t side = 0; side < 3; side++) {
        mesh->origin[3 * to + side] = mesh->origin[3 * from + side];
        tin_mesh_attach(mesh, 3 * to + side, mesh->link[3 * from + side]);
    }
    tin_mesh_discard(mesh, from);
}

void tin_mesh_compact(tin_mesh *mesh)
{
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_is_discarded(mesh, edge / 3) || tin_mesh_is_border(mesh, edge))
            continue;
        if (tin_mesh_is_discarded(mesh, tin_mesh_twin(mesh, edge) / 3))
            mesh->link[edge] = (mesh->link[edge] & TIN_LINK_FLAGS) | TIN_LINK_BORDER;
    }
    uint32_t kept = 0;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        if (tin_mesh_is_discarded(mesh, triangle))
            continue;
        if (kept != triangle)
            tin_mesh_move_triangle(mesh, triangle, kept);
        kept++;
    }
    mesh->triangle_count = kept;
}
