#include "mesh/validate.h"

#include "geom/predicates.h"

static tin_status fault_at(tin_context *context, const tin_surface *surface, const char *kind,
                           size_t index, const char *fault, const tin_point *where)
{
    const tin_point map =
        surface->frame.row_step != 0 ? tin_frame_plan_to_map(&surface->frame, *where) : *where;
    return tin_fail(context, TIN_ERROR_INPUT, "%s %zu %s, at (%.12g, %.12g)", kind, index, fault,
                    map.x, map.y);
}

static tin_status edge_fault(tin_context *context, const tin_surface *surface, uint32_t edge,
                             const char *fault)
{
    return fault_at(context, surface, "triangle", edge / 3, fault,
                    tin_surface_origin(surface, edge));
}

static const char *vertex_fault(const tin_point *vertex, bool used)
{
    if (!tin_coordinate_is_exact(vertex->x) || !tin_coordinate_is_exact(vertex->y))
        return "has a coordinate out of range";
    if (!isfinite(vertex->z))
        return "has no finite height";
    return used ? NULL : "is in no triangle";
}

static tin_status check_vertices(tin_context *context, const tin_surface *surface, bool *used)
{
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (mesh->origin[edge] >= surface->vertices.count)
            return tin_fail(context, TIN_ERROR_INPUT,
                            "triangle %u names vertex %u, but there are only %zu", edge / 3,
                            mesh->origin[edge], surface->vertices.count);
        used[mesh->origin[edge]] = true;
    }
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++) {
        const tin_point *point = &surface->vertices.items[vertex];
        const char *fault = vertex_fault(point, used[vertex]);
        if (fault)
            return fault_at(context, surface, "vertex", vertex, fault, point);
    }
    return TIN_OK;
}

static const char *link_fault(const tin_mesh *mesh, uint32_t edge)
{
    const uint32_t twin = tin_mesh_twin(mesh, edge);
    if (twin == TIN_NONE)
        return NULL;
    if (twin >= tin_mesh_edge_count(mesh) || tin_mesh_twin(mesh, twin) != edge)
        return "has a neighbour that does not link back to it";
    if (mesh->origin[twin] != tin_mesh_target(mesh, edge) ||
        mesh->origin[edge] != tin_mesh_target(mesh, twin))
        return "is linked to a neighbour that does not share the edge";
    if ((mesh->link[edge] ^ mesh->link[twin]) & TIN_LINK_FLAGS)
        return "and its neighbour disagree on whether their edge is constrained";
    return NULL;
}

static tin_status check_triangles(tin_context *context, const tin_surface *surface)
{
    for (uint32_t first = 0; first < tin_mesh_edge_count(&surface->mesh); first += 3) {
        const int turn = tin_orientation(tin_surface_origin(surface, first),
                                         tin_surface_origin(surface, first + 1),
                                         tin_surface_origin(surface, first + 2));
        if (turn <= 0)
            return edge_fault(context, surface, first, turn ? "is folded over" : "has no area");
        for (uint32_t edge = first; edge < first + 3; edge++) {
            const char *fault = link_fault(&surface->mesh, edge);
            if (fault)
                return edge_fault(context, surface, edge, fault);
        }
    }
    return TIN_OK;
}

/* Whether an edge of one triangle has all of the other on or beyond it. */
static bool separates(const tin_surface *surface, uint32_t triangle, uint32_t other)
{
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        uint32_t beyond = 0;
        while (beyond < 3 && tin_orientation(tin_surface_origin(surface, edge),
                                             tin_surface_origin(surface, tin_edge_next(edge)),
                                             tin_surface_corner(surface, other, beyond)) <= 0)
            beyond++;
        if (beyond == 3)
            return true;
    }
    return false;
}

typedef struct {
    const tin_surface *surface;
    uint32_t edge; /* on the border */
    const char *fault;
    const tin_point *where;
} border_check;

static const char *contact_fault(const tin_surface *surface, uint32_t edge, uint32_t other)
{
    const tin_point *from = tin_surface_origin(surface, edge);
    const tin_point *to = tin_surface_origin(surface, tin_edge_next(edge));
    const tin_point *corner = tin_surface_origin(surface, other);
    if (corner == to && tin_surface_origin(surface, tin_edge_next(other)) == from)
        return "shares an edge with a triangle that it is not linked to";
    if (corner == from || corner == to)
        return NULL;
    if (tin_same_position(corner, from) || tin_same_position(corner, to))
        return "has a corner where another vertex lies too";
    if (tin_position_precedes(from, corner) == tin_position_precedes(corner, to) &&
        tin_orientation(from, to, corner) == 0)
        return "has another triangle's corner in the middle of an edge";
    return NULL;
}

static bool finds_fault(void *data, uint32_t other)
{
    border_check *check = data;
    const uint32_t own = check->edge / 3;
    if (other == own)
        return false;
    if (!separates(check->surface, own, other) && !separates(check->surface, other, own))
        check->fault = "overlaps another triangle";
    for (uint32_t side = 0; side < 3 && !check->fault; side++) {
        check->fault = contact_fault(check->surface, check->edge, 3 * other + side);
        if (check->fault)
            check->where = tin_surface_corner(check->surface, other, side);
    }
    return check->fault != NULL;
}

const char *tin_border_fault(const tin_locator *locator, uint32_t edge, const tin_point **where)
{
    const tin_surface *surface = locator->surface;
    border_check check = {surface, edge, NULL, tin_surface_origin(surface, edge)};
    (void)tin_locator_visit_segment(locator, tin_surface_origin(surface, edge),
                                    tin_surface_origin(surface, tin_edge_next(edge)), finds_fault,
                                    &check);
    *where = check.where;
    return check.fault;
}

/* With every triangle counter-clockwise, the number of layers changes only across the border. So
 * any overlap reaches a border edge, and only those need testing. */
static tin_status check_border(tin_context *context, const tin_surface *surface,
                               tin_locator *locator)
{
    TIN_TRY(tin_locator_create(context, surface, locator));
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        if (!tin_mesh_is_border(&surface->mesh, edge))
            continue;
        TIN_TRY(tin_check_cancel(context));
        const tin_point *where;
        const char *fault = tin_border_fault(locator, edge, &where);
        if (fault)
            return fault_at(context, surface, "triangle", edge / 3, fault, where);
    }
    return TIN_OK;
}

tin_status tin_surface_validate(tin_context *context, const tin_surface *surface)
{
    if (surface->mesh.triangle_count == 0)
        return tin_fail(context, TIN_ERROR_INPUT, "there are no triangles");
    bool *used = tin_alloc_zeroed(context, surface->vertices.count, sizeof *used);
    tin_status status = used ? check_vertices(context, surface, used) : TIN_ERROR_MEMORY;
    tin_free(used);
    TIN_TRY(status);
    TIN_TRY(check_triangles(context, surface));
    tin_locator locator;
    status = check_border(context, surface, &locator);
    tin_locator_free(&locator);
    return status;
}
