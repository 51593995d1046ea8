/* Reprojection bends straight lines but edges stay straight, so a sliver's apex can end up beyond
 * its longest edge. So it can by the mere rounding of map coordinates. Flipping that edge mends it;
 * on the border, the sliver goes. */
#include "io/write/untangle.h"

#include <float.h>

#include "geom/normal.h"
#include "geom/predicates.h"
#include "mesh/flips.h"

enum { MAX_ROUNDS = 200, FLIPS_PER_EDGE = 100 };

/* Height over longest edge. Bending inverts no fatter triangle: that takes a cut in the map. */
static const double SLIVER_RATIO = 0.1;

typedef struct {
    tin_stream *stream;
    tin_mesh *mesh;
    const tin_point *map;
    tin_index_array pending;
    uint64_t flips_left;
} untangler;

/* 0 within a few roundings of a line. Such slivers lie in stacks, and mending only those that are
 * inverted just turns others over. */
static int turn_of(const untangler *work, uint32_t a, uint32_t b, uint32_t c)
{
    const tin_point corners[] = {work->map[a], work->map[b], work->map[c]};
    tin_extent extent = tin_extent_empty();
    tin_extent_add(&extent, corners, 3);
    const double width = extent.high.x - extent.low.x;
    const double height = extent.high.y - extent.low.y;
    const double doubt =
        8 * DBL_EPSILON *
        ((fabs(corners->x) + width) * height + (fabs(corners->y) + height) * width);
    const double twice_area = tin_normal_of(corners, (tin_point){1, 1, 1}).z;
    return (twice_area > doubt) - (twice_area < -doubt);
}

static int triangle_turn(const untangler *work, uint32_t triangle)
{
    const uint32_t *corners = &work->mesh->origin[3 * triangle];
    return turn_of(work, corners[0], corners[1], corners[2]);
}

/* Lengths are those before reprojection, which are true to the ground. */
static double squared_length(const untangler *work, uint32_t a, uint32_t b)
{
    const tin_point *plan = work->stream->surface->vertices.items;
    return pow(plan[a].x - plan[b].x, 2) + pow(plan[a].y - plan[b].y, 2);
}

static double squared_edge(const untangler *work, uint32_t edge)
{
    return squared_length(work, work->mesh->origin[edge], tin_mesh_target(work->mesh, edge));
}

static uint32_t longest_edge(const untangler *work, uint32_t triangle)
{
    uint32_t longest = 3 * triangle;
    for (uint32_t edge = longest + 1; edge < 3 * triangle + 3; edge++)
        if (squared_edge(work, edge) > squared_edge(work, longest))
            longest = edge;
    return longest;
}

static bool is_sliver(const untangler *work, uint32_t triangle)
{
    const tin_point *a = tin_surface_corner(work->stream->surface, triangle, 0);
    const tin_point *b = tin_surface_corner(work->stream->surface, triangle, 1);
    const tin_point *c = tin_surface_corner(work->stream->surface, triangle, 2);
    const double twice_area = (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
    return twice_area <= SLIVER_RATIO * squared_edge(work, longest_edge(work, triangle));
}

static bool apex_has_crossed(const untangler *work, uint32_t edge)
{
    return triangle_turn(work, edge / 3) <= 0 && longest_edge(work, edge / 3) == edge;
}

/* Whether the vertex that `start` leaves already has an edge to `vertex`. */
static bool is_neighbour(const tin_mesh *mesh, uint32_t start, uint32_t vertex)
{
    for (int leftward = 0; leftward < 2; leftward++) {
        uint32_t edge = start;
        do {
            if (tin_mesh_target(mesh, edge) == vertex || tin_mesh_apex(mesh, edge) == vertex)
                return true;
            edge = leftward ? tin_mesh_turn_left(mesh, edge) : tin_mesh_turn_right(mesh, edge);
        } while (edge != TIN_NONE && edge != start);
    }
    return false;
}

static bool flip_mends(void *data, uint32_t edge)
{
    untangler *work = data;
    const tin_mesh *mesh = work->mesh;
    const uint32_t twin = tin_mesh_twin(mesh, edge);
    if (work->flips_left == 0 || !(apex_has_crossed(work, edge) || apex_has_crossed(work, twin)))
        return false;
    const uint32_t a = mesh->origin[edge];
    const uint32_t b = mesh->origin[twin];
    const uint32_t c = tin_mesh_apex(mesh, edge);
    const uint32_t d = tin_mesh_apex(mesh, twin);
    const bool upright = turn_of(work, a, d, c) > 0 && turn_of(work, d, b, c) > 0;
    /* Among stacked slivers no single flip mends, but shorter edges lead there. */
    if (!upright && squared_length(work, c, d) >= squared_length(work, a, b))
        return false;
    if (c == d || is_neighbour(mesh, tin_edge_previous(edge), d))
        return false;
    work->flips_left--;
    return true;
}

static void drop_triangle(tin_mesh *mesh, uint32_t triangle)
{
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (!tin_mesh_is_border(mesh, edge))
            mesh->link[tin_mesh_twin(mesh, edge)] = TIN_LINK_BORDER | TIN_LINK_CONSTRAINED;
    tin_mesh_discard(mesh, triangle);
}

/* A breakline that the apex has crossed runs through the apex from now on. */
static void reroute_constraint(tin_mesh *mesh, uint32_t edge)
{
    const uint32_t flags = mesh->link[edge] & TIN_LINK_FLAGS;
    tin_mesh_attach(mesh, edge, tin_mesh_twin(mesh, edge));
    tin_mesh_add_flags(mesh, tin_edge_next(edge), flags);
    tin_mesh_add_flags(mesh, tin_edge_previous(edge), flags);
}

/* Without reprojection there is no other CRS to choose, and the caller only warns. */
static tin_status refuse(const tin_stream *stream, const char *cause)
{
    if (!stream->source_wkt)
        return TIN_ERROR_INPUT;
    return tin_fail(stream->context, TIN_ERROR_INPUT, "%s: %s %s", stream->path,
                    stream->georef->label, cause);
}

static tin_status mend_triangle(untangler *work, uint32_t triangle)
{
    const uint32_t edge = longest_edge(work, triangle);
    if (!tin_mesh_is_border(work->mesh, edge)) {
        reroute_constraint(work->mesh, edge);
        work->flips_left = FLIPS_PER_EDGE;
        TIN_TRY(TIN_ARRAY_PUSH(work->stream->context, &work->pending, edge));
        return tin_mesh_flip_pending(work->stream->context, work->mesh, &work->pending,
                                     TIN_RECHECK_ALL, flip_mends, work);
    }
    if (work->stream->pieces->count > 1 && (work->mesh->link[edge] & TIN_LINK_SEALED))
        return refuse(work->stream, "bends a tile's seam across a vertex; use a smaller --tile");
    drop_triangle(work->mesh, triangle);
    return TIN_OK;
}

static tin_status untangle(untangler *work)
{
    static const char folds[] = "tears or folds this terrain; choose a CRS made for its area";
    tin_mesh *mesh = work->mesh;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++)
        if (triangle_turn(work, triangle) <= 0 && !is_sliver(work, triangle))
            return refuse(work->stream, folds);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        bool tangled = false;
        for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
            if (triangle_turn(work, triangle) > 0)
                continue;
            tangled = true;
            TIN_TRY(mend_triangle(work, triangle));
        }
        if (!tangled)
            return TIN_OK;
        tin_mesh_compact(mesh);
        TIN_TRY(tin_check_cancel(work->stream->context));
    }
    return refuse(work->stream, folds);
}

/* Some CRSs, such as Krovak's, are mirror images of the ground. */
static void reverse_if_mirrored(untangler *work)
{
    tin_mesh *mesh = work->mesh;
    int64_t balance = 0;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++)
        balance += triangle_turn(work, triangle);
    if (balance >= 0)
        return;
    /* abc becomes acb, so the edge at side i of a triangle moves to side 2 - i. */
    const tin_mesh *source = &work->stream->surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        const uint32_t twin = tin_mesh_twin(source, edge);
        const uint32_t moved = edge + 2 - 2 * (edge % 3);
        mesh->origin[moved] = tin_mesh_target(source, edge);
        mesh->link[moved] = source->link[edge];
        if (twin != TIN_NONE)
            mesh->link[moved] += 2 - 2 * (twin % 3);
    }
}

static bool is_tangled(const tin_point *map, const tin_mesh *mesh)
{
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge += 3) {
        const uint32_t *corners = &mesh->origin[edge];
        if (tin_orientation(&map[corners[0]], &map[corners[1]], &map[corners[2]]) <= 0)
            return true;
    }
    return false;
}

tin_status tin_untangle_piece(tin_stream *stream)
{
    const tin_mesh *source = &stream->surface->mesh;
    tin_mesh *mesh = &stream->mended_mesh;
    untangler work = {.stream = stream, .mesh = mesh, .map = stream->map.items};
    if (!is_tangled(work.map, source))
        return TIN_OK;
    TIN_TRY(tin_mesh_reserve(stream->context, mesh, source->triangle_count));
    mesh->triangle_count = source->triangle_count;
    memcpy(mesh->origin, source->origin, tin_mesh_edge_count(mesh) * sizeof *mesh->origin);
    memcpy(mesh->link, source->link, tin_mesh_edge_count(mesh) * sizeof *mesh->link);

    if (stream->source_wkt)
        reverse_if_mirrored(&work);
    const tin_status status = untangle(&work);
    tin_free(work.pending.items);
    if (status == TIN_OK)
        stream->mesh = mesh;
    if (status != TIN_ERROR_INPUT || stream->source_wkt)
        return status;
    tin_warn(stream->context,
             "%s: some vertices are closer than its coordinates can tell apart; 'tinsmith check' "
             "says where",
             stream->path);
    return TIN_OK;
}
