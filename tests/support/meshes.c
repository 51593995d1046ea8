#include "support/meshes.h"

#include "geom/predicates.h"
#include "mesh/validate.h"
#include "support/exact.h"
#include "support/testing.h"

static uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static uint64_t position_hash(const tin_point *point)
{
    return tin_hash(tin_hash(bits_of(point->x + 0.0) + 1) + bits_of(point->y + 0.0));
}

static tin_point random_position(tin_random *random, point_kind kind, size_t count)
{
    const double u = tin_random_unit(random);
    const double v = tin_random_unit(random);
    const double side = ceil(sqrt((double)count)) + 1;
    const double scale = ldexp(1, -(int)tin_random_below(random, 100));
    switch (kind) {
    case POINTS_ON_LATTICE:
        return (tin_point){floor(side * u), floor(side * v), 0};
    case POINTS_ON_DECIMALS:
        return (tin_point){500000 + floor(side * u) / 10, 4200000 + floor(side * v) / 10, 0};
    case POINTS_NEARLY_IN_LINE:
        return (tin_point){32449471 + 100 * u, 5000000 + 37 * u, 0};
    case POINTS_ON_CIRCLE:
        return (tin_point){cos(2 * M_PI * u), sin(2 * M_PI * u), 0};
    case POINTS_AT_ALL_SCALES:
        return (tin_point){scale * u, scale * v, 0};
    case POINTS_FANNING:
        return (tin_point){1000 + floor(side * 4 * u) * cos(floor(7 * v) / 4),
                           2000 + floor(side * 4 * u) * sin(floor(7 * v) / 4), 0};
    case POINTS_ON_TWO_LINES:
        return v < 0.5 ? (tin_point){u, 0.25, 0} : (tin_point){0, u, 0};
    default:
        return (tin_point){100 * u - 50, 100 * v - 50, 0};
    }
}

tin_surface make_points(tin_context *context, tin_random *random, point_kind kind, size_t count)
{
    tin_surface surface = {.frame = tin_frame_of_points(1, 1, 1)};
    for (size_t i = 0; i < count; i++) {
        tin_point point = random_position(random, kind, count);
        point.z = (double)(position_hash(&point) % 1000) / 100;
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices, point));
    }
    return surface;
}

tin_surface list_points(tin_context *context, const tin_point *points, size_t count)
{
    tin_surface surface = {.frame = tin_frame_of_points(1, 1, 1)};
    for (size_t i = 0; i < count; i++)
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices, points[i]));
    return surface;
}

void shuffle_points(tin_random *random, tin_point_array *points)
{
    for (size_t i = points->count; i > 1; i--) {
        const size_t other = tin_random_below(random, i);
        const tin_point point = points->items[other];
        points->items[other] = points->items[i - 1];
        points->items[i - 1] = point;
    }
}

void assert_constrained_delaunay(tin_context *context, const tin_surface *surface)
{
    assert_ok(context, tin_surface_validate(context, surface));
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (!tin_mesh_is_free(mesh, edge) || mesh->link[edge] < edge)
            continue;
        const tin_point *a = tin_surface_origin(surface, edge);
        const tin_point *b = tin_surface_origin(surface, tin_edge_next(edge));
        const tin_point *c = tin_surface_origin(surface, tin_edge_previous(edge));
        const tin_point *d = tin_surface_origin(surface, tin_edge_previous(mesh->link[edge]));
        assert_true(rational_circle(a, b, c, d) <= 0);
        assert_false(tin_in_circle(a, b, c, d));
    }
}

void assert_delaunay(tin_context *context, const tin_surface *surface)
{
    assert_constrained_delaunay(context, surface);
    const tin_mesh *mesh = &surface->mesh;
    size_t border = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_is_free(mesh, edge))
            continue;
        assert_int_equal(mesh->link[edge], TIN_LINK_BORDER);
        uint32_t next = tin_edge_next(edge);
        while (!tin_mesh_is_border(mesh, next))
            next = tin_mesh_turn_right(mesh, next);
        assert_true(rational_orientation(tin_surface_origin(surface, edge),
                                         tin_surface_origin(surface, next),
                                         tin_surface_origin(surface, tin_edge_next(next))) >= 0);
        border++;
    }
    assert_int_equal(mesh->triangle_count, 2 * surface->vertices.count - 2 - border);
}

uint64_t shape_hash(const tin_surface *surface)
{
    uint64_t sum = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        const tin_point *from = tin_surface_origin(surface, edge);
        const tin_point *to = tin_surface_origin(surface, tin_edge_next(edge));
        sum += tin_hash(tin_hash(position_hash(from) + bits_of(from->z + 0.0)) + position_hash(to) +
                        (surface->mesh.link[edge] & TIN_LINK_FLAGS));
    }
    return sum;
}

uint32_t triangle_holding(const tin_surface *surface, const tin_point *point)
{
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        const tin_point *a = tin_surface_corner(surface, triangle, 0);
        const tin_point *b = tin_surface_corner(surface, triangle, 1);
        const tin_point *c = tin_surface_corner(surface, triangle, 2);
        if (tin_orientation(a, b, point) >= 0 && tin_orientation(b, c, point) >= 0 &&
            tin_orientation(c, a, point) >= 0)
            return triangle;
    }
    return TIN_NONE;
}

uint32_t vertex_at(const tin_surface *surface, const tin_point *point)
{
    for (uint32_t vertex = 0; vertex < surface->vertices.count; vertex++)
        if (tin_same_position(&surface->vertices.items[vertex], point))
            return vertex;
    return TIN_NONE;
}

void fail_each_allocation(tin_context *context,
                          tin_status (*attempt)(tin_context *context, const void *data),
                          const void *data)
{
    for (long failing = 1;; failing++) {
        context->error[0] = '\0';
        atomic_store(&context->failing_allocation, failing);
        const tin_status status = attempt(context, data);
        if (atomic_exchange(&context->failing_allocation, 0) > 0) {
            assert_ok(context, status);
            assert_true(failing > 1);
            return;
        }
        assert_int_equal(status, TIN_ERROR_MEMORY);
        assert_non_null(strstr(tin_context_error(context), "out of memory"));
    }
}
