#include "support/oracles.h"

#include "delaunay/delaunay.h"
#include "geom/predicates.h"
#include "support/testing.h"

static void add_points(tin_context *context, tin_random *random, tin_recipe recipe,
                       tin_surface *surface)
{
    for (uint32_t index = 0, cell = 0; index < recipe.points; index++, cell++) {
        tin_point point = {10 * tin_random_unit(random), 10 * tin_random_unit(random), 0};
        point.z = 4 * sin(point.x) * cos(point.y / 2) + 2 * tin_random_unit(random);
        if (recipe.lattice > 0) {
            cell += tin_random_below(random, 5) == 0;
            const uint32_t row = cell / recipe.lattice;
            point = (tin_point){cell % recipe.lattice, row, (double)tin_random_below(random, 4)};
        }
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface->vertices, point));
    }
}

tin_surface make_tin(tin_context *context, tin_random *random, tin_recipe recipe)
{
    tin_surface surface = {.frame = tin_frame_of_points(2, 2, 0.3048)};
    add_points(context, random, recipe, &surface);
    assert_ok(context, tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL));
    tin_mesh *mesh = &surface.mesh;
    scramble(&surface, random, mesh->triangle_count);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_random_unit(random) < recipe.constrained_share / 2)
            tin_mesh_add_flags(mesh, edge, TIN_LINK_CONSTRAINED);
    }
    for (uint32_t triangle = 1; triangle < mesh->triangle_count; triangle++) {
        if (tin_random_unit(random) < recipe.hole_share)
            tin_mesh_discard(mesh, triangle);
    }
    assert_ok(context, tin_surface_compact(context, &surface));
    assert_ok(context, tin_delaunay_restore(context, &surface));
    return surface;
}

tin_recipe varied_recipe(uint32_t turn, uint32_t points)
{
    return (tin_recipe){.points = points,
                        .lattice = turn % 2 == 1 ? (uint32_t)sqrt(points) : 0,
                        .constrained_share = turn & 2 ? 0.1 : 0,
                        .hole_share = turn & 4 ? 0.1 : 0};
}

tin_surface copy_tin(tin_context *context, const tin_surface *surface)
{
    tin_surface copy = {0};
    assert_ok(context, tin_surface_copy(context, surface, &copy));
    return copy;
}

static const tin_point *apex_of(const tin_surface *surface, uint32_t edge)
{
    return tin_surface_origin(surface, tin_edge_previous(edge));
}

bool is_flippable(const tin_surface *surface, uint32_t edge)
{
    if (!tin_mesh_is_free(&surface->mesh, edge))
        return false;
    const uint32_t twin = surface->mesh.link[edge];
    const tin_point *left = apex_of(surface, edge);
    const tin_point *right = apex_of(surface, twin);
    return tin_orientation(left, right, tin_surface_origin(surface, edge)) *
               tin_orientation(left, right, tin_surface_origin(surface, twin)) <
           0;
}

void scramble(tin_surface *surface, tin_random *random, uint32_t attempts)
{
    for (uint32_t attempt = 0; attempt < attempts; attempt++) {
        const uint32_t edge =
            (uint32_t)tin_random_below(random, tin_mesh_edge_count(&surface->mesh));
        if (is_flippable(surface, edge))
            tin_mesh_flip(&surface->mesh, edge);
    }
}

static uint64_t triangle_hash(const tin_mesh *mesh, uint32_t triangle)
{
    uint64_t sum = 0;
    for (uint32_t corner = 0; corner < 3; corner++)
        sum += tin_hash(mesh->origin[3 * triangle + corner] + 1);
    return tin_hash(sum);
}

uint64_t triangles_hash(const tin_mesh *mesh)
{
    uint64_t sum = 0;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++)
        sum += triangle_hash(mesh, triangle);
    return sum;
}

uint32_t triangle_order_by_brute_force(const tin_surface *surface, const tin_surface *start,
                                       uint32_t triangle)
{
    const uint64_t hash = triangle_hash(&surface->mesh, triangle);
    for (uint32_t other = 0; other < start->mesh.triangle_count; other++) {
        if (triangle_hash(&start->mesh, other) == hash)
            return 0;
    }
    uint32_t count = 0;
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++)
        count += tin_in_circle(
            tin_surface_corner(surface, triangle, 0), tin_surface_corner(surface, triangle, 1),
            tin_surface_corner(surface, triangle, 2), &surface->vertices.items[vertex]);
    return count;
}

uint32_t order_by_brute_force(const tin_surface *surface, const tin_surface *start)
{
    uint32_t largest = 0;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        const uint32_t order = triangle_order_by_brute_force(surface, start, triangle);
        largest = order > largest ? order : largest;
    }
    return largest;
}

/* In metres from another point. */
static tin_point ground_offset(const tin_frame *frame, const tin_point *to, const tin_point *from)
{
    return (tin_point){(to->x - from->x) * frame->plan_metres,
                       (to->y - from->y) * frame->plan_metres,
                       (to->z - from->z) * frame->height_metres};
}

/* The plane's gradient in x and y, and the length of its normal (-x, -y, 1) in z. */
static tin_point gradient(tin_point u, tin_point v)
{
    const double area = u.x * v.y - u.y * v.x;
    const double x = (u.z * v.y - u.y * v.z) / area;
    const double y = (u.x * v.z - u.z * v.x) / area;
    return (tin_point){x, y, sqrt(x * x + y * y + 1)};
}

static double edge_cost(const tin_surface *surface, const char *criterion, uint32_t edge)
{
    const uint32_t twin = tin_mesh_twin(&surface->mesh, edge);
    const tin_point *from = tin_surface_origin(surface, edge);
    const tin_point along = ground_offset(&surface->frame, tin_surface_origin(surface, twin), from);
    const tin_point left = ground_offset(&surface->frame, apex_of(surface, edge), from);
    const tin_point right = ground_offset(&surface->frame, apex_of(surface, twin), from);
    const tin_point g = gradient(along, left);
    const tin_point h = gradient(along, right);
    const double length = hypot(along.x, along.y);
    const double above_left = right.z - g.x * right.x - g.y * right.y;
    const double above_right = left.z - h.x * left.x - h.y * left.y;
    if (strcmp(criterion, "jnd") == 0)
        return fabs((g.x - h.x) * along.y - (g.y - h.y) * along.x) / length;
    if (strcmp(criterion, "dlp") == 0)
        return hypot(above_left, above_right);
    if (strcmp(criterion, "dfp") == 0)
        return hypot(above_left / g.z, above_right / h.z);
    const double chord =
        hypot(hypot(g.x / g.z - h.x / h.z, g.y / g.z - h.y / h.z), 1 / g.z - 1 / h.z);
    const double degrees = 2 * asin(chord / 2) * 180 / M_PI;
    return strcmp(criterion, "wabn") == 0 ? degrees * length : degrees;
}

cost_summary costs_from_gradients(const tin_surface *surface, const char *criterion,
                                  const bool *left_out)
{
    const bool is_per_vertex = strcmp(criterion, "plc") == 0;
    double *at_vertex = test_calloc(surface->vertices.count, sizeof *at_vertex);
    cost_summary summary = {-1, 0};
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        const uint32_t twin = tin_mesh_twin(&surface->mesh, edge);
        if (twin == TIN_NONE || (left_out && (left_out[edge / 3] || left_out[twin / 3])) ||
            (!is_per_vertex && twin < edge))
            continue;
        const double cost = edge_cost(surface, criterion, edge);
        at_vertex[surface->mesh.origin[edge]] += cost;
        summary.sum += cost;
        summary.max =
            fmax(summary.max, is_per_vertex ? at_vertex[surface->mesh.origin[edge]] : cost);
    }
    test_free(at_vertex);
    return summary;
}
