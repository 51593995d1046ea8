#include "optimize/buffer.h"

#include <math.h>

#include "base/heap.h"

enum { NODE_ENTRY, VERTEX_ENTRY };

typedef struct {
    tin_context *context;
    const tin_surface *surface;
    const tin_box_tree *vertices;
    tin_box_tree outline; /* of the border half-edges */
    tin_heap nearest;     /* vertices and nodes of them, by minus their least possible distance */
    bool *is_taken;
    size_t taken;
} buffer_search;

static double clamp(double value, double low, double high)
{
    const double raised = value > low ? value : low;
    return raised < high ? raised : high;
}

static tin_box box_of_edge(const void *surface, uint32_t edge)
{
    tin_box box = tin_box_of(tin_surface_origin(surface, edge), 1);
    tin_box_add(&box, tin_surface_origin(surface, tin_edge_next(edge)));
    return box;
}

static double squared_distance_to_box(const tin_box *box, const double at[2])
{
    const double x = clamp(at[0], box->west, box->east) - at[0];
    const double y = clamp(at[1], box->south, box->north) - at[1];
    return x * x + y * y;
}

static double squared_distance_to_edge(const tin_surface *surface, uint32_t edge,
                                       const double at[2])
{
    const tin_point *a = tin_surface_origin(surface, edge);
    const tin_point *b = tin_surface_origin(surface, tin_edge_next(edge));
    const double along[2] = {b->x - a->x, b->y - a->y};
    const double offset[2] = {at[0] - a->x, at[1] - a->y};
    const double share = clamp((offset[0] * along[0] + offset[1] * along[1]) /
                                   (along[0] * along[0] + along[1] * along[1]),
                               0, 1);
    const double x = offset[0] - share * along[0];
    const double y = offset[1] - share * along[1];
    return x * x + y * y;
}

/* Returns the smaller of `best` and the squared distance to the edges under a node. */
static double search_outline(const buffer_search *search, uint32_t index, const double at[2],
                             double best)
{
    const tin_tree_node *nodes = search->outline.nodes.items;
    const tin_tree_node *node = &nodes[index];
    if (!node->second_child) {
        for (uint32_t item = node->first; item < node->first + node->count; item++) {
            const uint32_t edge = search->outline.items.items[item].id;
            best = clamp(squared_distance_to_edge(search->surface, edge, at), 0, best);
        }
        return best;
    }
    const uint32_t children[] = {index + 1, node->second_child};
    const double distances[] = {squared_distance_to_box(&nodes[children[0]].box, at),
                                squared_distance_to_box(&nodes[children[1]].box, at)};
    const int nearer = distances[1] < distances[0];
    if (distances[nearer] < best)
        best = search_outline(search, children[nearer], at, best);
    if (distances[!nearer] < best)
        best = search_outline(search, children[!nearer], at, best);
    return best;
}

static double distance_to_outline(const buffer_search *search, const double at[2])
{
    return sqrt(search_outline(search, 0, at, INFINITY));
}

static void take(buffer_search *search, uint32_t vertex)
{
    search->taken += !search->is_taken[vertex];
    search->is_taken[vertex] = true;
}

static tin_status take_outline(buffer_search *search)
{
    const tin_mesh *mesh = &search->surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (!tin_mesh_is_border(mesh, edge) || mesh->link[edge] == TIN_LINK_SEAM)
            continue;
        take(search, mesh->origin[edge]);
        const tin_point *a = tin_surface_origin(search->surface, edge);
        const tin_point *b = tin_surface_origin(search->surface, tin_edge_next(edge));
        const tin_tree_item middle = {{(a->x + b->x) / 2, (a->y + b->y) / 2}, edge};
        TIN_TRY(TIN_ARRAY_PUSH(search->context, &search->outline.items, middle));
    }
    if (search->taken == 0)
        return TIN_OK;
    TIN_TRY(tin_box_tree_build(search->context, &search->outline));
    tin_box_tree_widen(&search->outline, box_of_edge, search->surface);
    return TIN_OK;
}

static tin_status queue_node(buffer_search *search, uint32_t index)
{
    const tin_box *box = &search->vertices->nodes.items[index].box;
    const double half[2] = {(box->east - box->west) / 2, (box->north - box->south) / 2};
    const double centre[2] = {box->west + half[0], box->south + half[1]};
    const double least = distance_to_outline(search, centre) - hypot(half[0], half[1]);
    return tin_heap_push(search->context, &search->nearest,
                         (tin_heap_entry){-least, index, NODE_ENTRY});
}

static tin_status open_node(buffer_search *search, uint32_t index)
{
    const tin_tree_node *node = &search->vertices->nodes.items[index];
    if (node->second_child) {
        TIN_TRY(queue_node(search, index + 1));
        return queue_node(search, node->second_child);
    }
    const tin_tree_item *items = search->vertices->items.items + node->first;
    for (uint32_t item = 0; item < node->count; item++) {
        const double distance = distance_to_outline(search, items[item].at);
        TIN_TRY(tin_heap_push(search->context, &search->nearest,
                              (tin_heap_entry){-distance, items[item].id, VERTEX_ENTRY}));
    }
    return tin_check_cancel(search->context);
}

/* Nearest first, so that the interior is dismissed in large boxes. */
static tin_status take_nearest(buffer_search *search, size_t wanted)
{
    TIN_TRY(take_outline(search));
    if (search->taken > 0) /* an inner tile has no outline */
        TIN_TRY(queue_node(search, 0));
    while (search->taken < wanted && search->nearest.count > 0) {
        const tin_heap_entry entry = tin_heap_pop(&search->nearest);
        if (entry.stamp == VERTEX_ENTRY)
            take(search, entry.id);
        else
            TIN_TRY(open_node(search, entry.id));
    }
    return TIN_OK;
}

tin_status tin_mark_buffer(tin_context *context, const tin_surface *surface,
                           const tin_box_tree *vertices, double percent, bool *triangles)
{
    bool *is_taken = tin_alloc_zeroed(context, surface->vertices.count, sizeof *is_taken);
    if (!is_taken)
        return TIN_ERROR_MEMORY;
    buffer_search search = {
        .context = context, .surface = surface, .vertices = vertices, .is_taken = is_taken};
    const tin_status status =
        take_nearest(&search, (size_t)llround((double)surface->vertices.count * percent / 100));
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        const uint32_t *corners = &surface->mesh.origin[3 * triangle];
        triangles[triangle] = is_taken[corners[0]] || is_taken[corners[1]] || is_taken[corners[2]];
    }
    tin_box_tree_free(&search.outline);
    tin_free(search.nearest.items);
    tin_free(is_taken);
    return status;
}
