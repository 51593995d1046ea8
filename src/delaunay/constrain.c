#include "delaunay/constrain.h"

#include "mesh/walk.h"

void tin_corridor_free(tin_corridor *corridor)
{
    tin_free(corridor->crossed.items);
    tin_free(corridor->rim.items);
    tin_free(corridor->gaps.items);
    *corridor = (tin_corridor){0};
}

static uint32_t turn_towards(const tin_surface *surface, uint32_t start, const tin_point *to)
{
    uint32_t edge = start;
    while (edge != TIN_NONE && !tin_corner_faces(surface, edge, to))
        edge = tin_mesh_turn_left(&surface->mesh, edge);
    if (edge != TIN_NONE)
        return edge;
    for (edge = start; !tin_corner_faces(surface, edge, to);)
        edge = tin_mesh_turn_right(&surface->mesh, edge);
    return edge;
}

tin_status tin_corridor_trace(tin_context *context, const tin_surface *surface, uint32_t start,
                              const tin_point *to, tin_corridor *corridor)
{
    const tin_mesh *mesh = &surface->mesh;
    const tin_point *from = tin_surface_origin(surface, start);
    const uint32_t first = turn_towards(surface, start, to);
    const uint32_t back = tin_edge_previous(first);
    uint32_t edge = tin_edge_next(first);
    corridor->crossed.count = 0;
    corridor->is_blocked = false;
    if (tin_orientation(from, to, tin_surface_origin(surface, edge)) == 0) {
        corridor->along = first;
        corridor->end = edge;
        return TIN_OK;
    }
    if (tin_orientation(from, to, tin_surface_origin(surface, back)) == 0) {
        corridor->along = tin_mesh_is_border(mesh, back) ? back : tin_mesh_twin(mesh, back);
        corridor->end = back;
        return TIN_OK;
    }
    for (int side = 1; side != 0;) {
        TIN_TRY(TIN_ARRAY_PUSH(context, &corridor->crossed, edge));
        if (!tin_mesh_is_free(mesh, edge)) {
            corridor->is_blocked = true;
            break;
        }
        const uint32_t twin = mesh->link[edge];
        corridor->end = tin_edge_previous(twin);
        side = tin_orientation(from, to, tin_surface_origin(surface, corridor->end));
        edge = side > 0 ? tin_edge_next(twin) : corridor->end;
    }
    return TIN_OK;
}

/* Lists the half-edges around the corridor, counter-clockwise from its start. Returns how many are
 * on the right of the way. */
static uint32_t list_rim(const tin_mesh *mesh, tin_corridor *corridor)
{
    const uint32_t *crossed = corridor->crossed.items;
    uint32_t *rim = corridor->rim.items;
    uint32_t right = 0;
    size_t left = corridor->rim.count;
    rim[right++] = tin_edge_previous(crossed[0]);
    rim[--left] = tin_edge_next(crossed[0]);
    for (size_t i = 0; i < corridor->crossed.count; i++) {
        const uint32_t twin = mesh->link[crossed[i]];
        const uint32_t way_out = i + 1 < corridor->crossed.count ? crossed[i + 1] : TIN_NONE;
        if (way_out != tin_edge_next(twin))
            rim[right++] = tin_edge_next(twin);
        if (way_out != tin_edge_previous(twin))
            rim[--left] = tin_edge_previous(twin);
    }
    return right;
}

/* The rim edge, after `first` and before `end`, whose origin makes a Delaunay triangle with the
 * ends of that stretch. */
static uint32_t find_apex(const tin_surface *surface, const uint32_t *rim, uint32_t first,
                          uint32_t end)
{
    const tin_point *a = tin_surface_origin(surface, tin_edge_next(rim[end - 1]));
    const tin_point *b = tin_surface_origin(surface, rim[first]);
    uint32_t best = first + 1;
    for (uint32_t i = first + 2; i < end; i++)
        if (tin_in_circle(a, b, tin_surface_origin(surface, rim[best]),
                          tin_surface_origin(surface, rim[i])))
            best = i;
    return best;
}

static void push_gap(tin_index_array *gaps, uint32_t first, uint32_t end, uint32_t link)
{
    gaps->items[gaps->count++] = first;
    gaps->items[gaps->count++] = end;
    gaps->items[gaps->count++] = link;
}

/* Fills one side with new triangles at the mesh's end (Anglada). The first one's first edge closes
 * the stretch of rim, and gets `link`. The old triangles stay until both sides are done: an edge
 * that dangles into the corridor is on the rim twice, and finds its new twin through them. */
static void fill_side(tin_surface *surface, tin_corridor *corridor, uint32_t first, uint32_t end,
                      uint32_t link)
{
    tin_mesh *mesh = &surface->mesh;
    const uint32_t *rim = corridor->rim.items;
    tin_index_array *gaps = &corridor->gaps;
    push_gap(gaps, first, end, link);
    while (gaps->count > 0) {
        link = gaps->items[--gaps->count];
        end = gaps->items[--gaps->count];
        first = gaps->items[--gaps->count];
        if (end - first == 1) {
            tin_mesh_attach(mesh, link, mesh->link[rim[first]]);
            continue;
        }
        const uint32_t apex = find_apex(surface, rim, first, end);
        const uint32_t base =
            tin_mesh_add_triangle(mesh, tin_mesh_target(mesh, rim[end - 1]),
                                  mesh->origin[rim[first]], mesh->origin[rim[apex]]);
        tin_mesh_attach(mesh, base, link);
        push_gap(gaps, first, apex, base + 1);
        push_gap(gaps, apex, end, base + 2);
    }
}

static tin_status retriangulate(tin_context *context, tin_surface *surface, tin_corridor *corridor)
{
    tin_mesh *mesh = &surface->mesh;
    uint32_t *crossed = corridor->crossed.items;
    const uint32_t triangles = (uint32_t)corridor->crossed.count + 1;
    const uint32_t spare = mesh->triangle_count;
    TIN_TRY(tin_mesh_reserve(context, mesh, (size_t)spare + triangles));
    TIN_TRY(TIN_ARRAY_RESERVE(context, &corridor->rim, (size_t)triangles + 2));
    TIN_TRY(TIN_ARRAY_RESERVE(context, &corridor->gaps, 3 * ((size_t)triangles + 2)));
    corridor->rim.count = triangles + 2;
    const uint32_t last = mesh->link[crossed[triangles - 2]] / 3;
    const uint32_t right = list_rim(mesh, corridor);
    fill_side(surface, corridor, right, triangles + 2, TIN_LINK_BORDER);
    fill_side(surface, corridor, 0, right, 3 * spare);
    for (uint32_t i = 0; i < triangles; i++)
        tin_mesh_move_triangle(mesh, spare + i, i + 1 < triangles ? crossed[i] / 3 : last);
    mesh->triangle_count = spare;
    corridor->along = crossed[0] / 3 * 3;
    corridor->end = corridor->along + 1;
    corridor->crossed.count = 0;
    return TIN_OK;
}

tin_status tin_corridor_constrain(tin_context *context, tin_surface *surface, uint32_t flags,
                                  tin_corridor *corridor)
{
    if (corridor->crossed.count > 0)
        TIN_TRY(retriangulate(context, surface, corridor));
    tin_mesh_add_flags(&surface->mesh, corridor->along,
                       (flags & TIN_LINK_SEALED) | TIN_LINK_CONSTRAINED);
    return TIN_OK;
}
