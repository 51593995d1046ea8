#include "delaunay/order.h"

#include <math.h>

#include "base/parallel.h"
#include "delaunay/delaunay.h"
#include "geom/predicates.h"

enum { TRIANGLES_PER_TASK = 4096 };

/* Well above the dozen roundings in a circle's power. */
static const double POWER_ERROR = 0x1p-47;

/* With p measured from corner a, the power  weight |p|^2 - pull . p  is negative inside the circle.
 * Unlike a centre and a radius, this has a simple error bound however thin the triangle is. */
typedef struct {
    const tin_box_tree *tree;
    const tin_point *a, *b, *c;
    double from[2];
    double weight, pull[2];
    double weight_error, pull_error[2];
    double centre[2]; /* infinite or NaN if the weight rounds to zero */
} circle;

static circle circle_through(const tin_box_tree *tree, const tin_point *a, const tin_point *b,
                             const tin_point *c)
{
    const double bx = b->x - a->x;
    const double by = b->y - a->y;
    const double cx = c->x - a->x;
    const double cy = c->y - a->y;
    const double b_lift = bx * bx + by * by;
    const double c_lift = cx * cx + cy * cy;
    const double weight = fabs(bx * cy - by * cx);
    const double pull[2] = {cy * b_lift - by * c_lift, bx * c_lift - cx * b_lift};
    return (circle){
        .tree = tree,
        .a = a,
        .b = b,
        .c = c,
        .from = {a->x, a->y},
        .weight = weight,
        .pull = {pull[0], pull[1]},
        .weight_error = POWER_ERROR * (fabs(bx * cy) + fabs(by * cx)),
        .pull_error = {POWER_ERROR * (fabs(cy) * b_lift + fabs(by) * c_lift),
                       POWER_ERROR * (fabs(bx) * c_lift + fabs(cx) * b_lift)},
        .centre = {pull[0] / (2 * weight), pull[1] / (2 * weight)},
    };
}

static double power_along(const circle *round, int axis, double offset)
{
    return (round->weight * offset - round->pull[axis]) * offset;
}

typedef struct {
    double least, most, error;
} power_range;

static inline power_range power_over(const circle *round, const tin_box *box)
{
    const double lows[] = {box->west, box->south};
    const double highs[] = {box->east, box->north};
    power_range range = {0};
    for (int axis = 0; axis < 2; axis++) {
        const double low = lows[axis] - round->from[axis];
        const double high = highs[axis] - round->from[axis];
        const double raised = round->centre[axis] > low ? round->centre[axis] : low;
        const double at_low = power_along(round, axis, low);
        const double at_high = power_along(round, axis, high);
        const double reach = high > -low ? high : -low;
        range.least += power_along(round, axis, raised < high ? raised : high);
        range.most += at_low > at_high ? at_low : at_high;
        range.error += (round->weight_error * reach + round->pull_error[axis]) * reach;
    }
    return range;
}

static uint32_t count_in_leaf(const circle *round, const tin_tree_node *leaf, double error)
{
    uint32_t count = 0;
    const tin_tree_item *items = round->tree->items.items + leaf->first;
    for (uint32_t item = 0; item < leaf->count; item++) {
        const tin_point point = {items[item].at[0], items[item].at[1], 0};
        const double power = power_along(round, 0, point.x - round->from[0]) +
                             power_along(round, 1, point.y - round->from[1]);
        if (fabs(power) > error)
            count += power < 0;
        else if (!tin_same_position(&point, round->a) && !tin_same_position(&point, round->b) &&
                 !tin_same_position(&point, round->c))
            count += tin_in_circle(round->a, round->b, round->c, &point);
    }
    return count;
}

/* Exact if the count is above `floor` and within `limit`. Otherwise it may return any number on the
 * same side of them, and stops as soon as it can. */
static uint32_t count_inside(const circle *round, uint32_t index, int64_t floor, uint32_t limit)
{
    const tin_tree_node *node = &round->tree->nodes.items[index];
    if (node->count <= floor)
        return node->count;
    const power_range range = power_over(round, &node->box);
    if (range.least > range.error)
        return 0;
    if (range.most < -range.error)
        return node->count;
    if (!node->second_child)
        return count_in_leaf(round, node, range.error);
    const tin_tree_node *second = &round->tree->nodes.items[node->second_child];
    const power_range beside = power_over(round, &second->box);
    if (beside.least > beside.error)
        return count_inside(round, index + 1, floor, limit);
    const uint32_t count = count_inside(round, index + 1, 0, limit);
    if (count > limit)
        return count;
    return count + count_inside(round, node->second_child, floor - count, limit - count);
}

static uint32_t lowest_of(uint32_t a, uint32_t b, uint32_t c)
{
    const uint32_t lower = a < b ? a : b;
    return lower < c ? lower : c;
}

static bool has_corner(const uint32_t *corners, uint32_t vertex)
{
    return corners[0] == vertex || corners[1] == vertex || corners[2] == vertex;
}

static bool is_delaunay_triangle(const tin_order_counter *counter, uint32_t a, uint32_t b,
                                 uint32_t c)
{
    for (uint32_t triangle = counter->first_triangle[lowest_of(a, b, c)]; triangle != TIN_NONE;
         triangle = counter->next_triangle[triangle]) {
        const uint32_t *corners = &counter->corners[3 * triangle];
        if (has_corner(corners, a) && has_corner(corners, b) && has_corner(corners, c))
            return true;
    }
    return false;
}

static uint32_t order_between(const tin_order_counter *counter, uint32_t a, uint32_t b, uint32_t c,
                              uint32_t floor, uint32_t limit)
{
    if (is_delaunay_triangle(counter, a, b, c))
        return 0;
    const tin_point *vertices = counter->vertices;
    const circle round = circle_through(&counter->tree, &vertices[a], &vertices[b], &vertices[c]);
    return count_inside(&round, 0, floor, limit);
}

uint32_t tin_order_of_triangle(const tin_order_counter *counter, uint32_t a, uint32_t b, uint32_t c,
                               uint32_t limit)
{
    return order_between(counter, a, b, c, 0, limit);
}

static tin_status keep_triangles(tin_context *context, const tin_surface *delaunay,
                                 tin_order_counter *counter)
{
    const tin_mesh *mesh = &delaunay->mesh;
    counter->corners = tin_alloc(context, tin_mesh_edge_count(mesh), sizeof(uint32_t));
    counter->first_triangle = tin_alloc(context, delaunay->vertices.count, sizeof(uint32_t));
    counter->next_triangle = tin_alloc(context, mesh->triangle_count, sizeof(uint32_t));
    if (!counter->corners || !counter->first_triangle || !counter->next_triangle)
        return TIN_ERROR_MEMORY;
    memcpy(counter->corners, mesh->origin, tin_mesh_edge_count(mesh) * sizeof(uint32_t));
    memset(counter->first_triangle, 0xff, delaunay->vertices.count * sizeof(uint32_t));
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        const uint32_t *corners = &counter->corners[3 * triangle];
        uint32_t *first = &counter->first_triangle[lowest_of(corners[0], corners[1], corners[2])];
        counter->next_triangle[triangle] = *first;
        *first = triangle;
    }
    return TIN_OK;
}

static tin_status keep_restored_triangles(tin_context *context, const tin_surface *surface,
                                          tin_surface *copy, tin_order_counter *counter)
{
    TIN_TRY(tin_surface_copy(context, surface, copy));
    TIN_TRY(tin_delaunay_restore(context, copy));
    return keep_triangles(context, copy, counter);
}

tin_status tin_order_counter_create(tin_context *context, const tin_surface *surface,
                                    bool is_delaunay, tin_order_counter *counter)
{
    tin_surface copy = {0};
    const tin_status status = is_delaunay
                                  ? keep_triangles(context, surface, counter)
                                  : keep_restored_triangles(context, surface, &copy, counter);
    tin_surface_free(&copy);
    TIN_TRY(status);

    const tin_point *vertices = counter->vertices = surface->vertices.items;
    TIN_TRY(TIN_ARRAY_RESERVE(context, &counter->tree.items, surface->vertices.count));
    counter->tree.items.count = surface->vertices.count;
    for (uint32_t vertex = 0; vertex < surface->vertices.count; vertex++)
        counter->tree.items.items[vertex] =
            (tin_tree_item){{vertices[vertex].x, vertices[vertex].y}, vertex};
    return tin_box_tree_build(context, &counter->tree);
}

void tin_order_counter_free(tin_order_counter *counter)
{
    tin_box_tree_free(&counter->tree);
    tin_free(counter->corners);
    tin_free(counter->first_triangle);
    tin_free(counter->next_triangle);
    *counter = (tin_order_counter){0};
}

typedef struct {
    const tin_order_counter *counter;
    const tin_mesh *mesh;
    const bool *left_out;
    atomic_uint largest;
} mesh_order;

static tin_status raise_order(void *data, size_t task, int worker)
{
    (void)worker;
    mesh_order *job = data;
    const uint32_t first = (uint32_t)task * TRIANGLES_PER_TASK;
    for (uint32_t triangle = first;
         triangle < first + TRIANGLES_PER_TASK && triangle < job->mesh->triangle_count;
         triangle++) {
        const uint32_t *corners = &job->mesh->origin[3 * triangle];
        const bool is_unchanged =
            memcmp(corners, &job->counter->corners[3 * triangle], 3 * sizeof *corners) == 0;
        if (is_unchanged || (job->left_out && job->left_out[triangle]))
            continue;
        unsigned largest = atomic_load(&job->largest);
        const uint32_t order =
            order_between(job->counter, corners[0], corners[1], corners[2], largest, TIN_ORDER_ANY);
        while (order > largest && !atomic_compare_exchange_weak(&job->largest, &largest, order))
            continue;
    }
    return TIN_OK;
}

tin_status tin_order_of_mesh(tin_context *context, const tin_order_counter *counter,
                             const tin_mesh *mesh, const bool *left_out, uint32_t *order)
{
    mesh_order job = {.counter = counter, .mesh = mesh, .left_out = left_out};
    const size_t tasks = (mesh->triangle_count + TRIANGLES_PER_TASK - 1) / TRIANGLES_PER_TASK;
    TIN_TRY(tin_parallel_for(context, tasks, raise_order, &job));
    *order = atomic_load(&job.largest);
    return TIN_OK;
}
