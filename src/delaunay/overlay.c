/* Everything is inserted into a box that holds it with room to spare. A crossing cannot be stored
 * exactly, so both lines are bent through the rounded point and forced in again, piece by piece. */
#include "delaunay/overlay.h"

#include "delaunay/constrain.h"
#include "delaunay/insert.h"
#include "geom/box.h"
#include "geom/expansion.h"
#include "geom/segment.h"
#include "geom/sort.h"

/* In height units: smaller differences are the rounding of the files. */
static const double HEIGHT_AGREEMENT = 0.005;

/* A piece of a line. Its ends are at vertices, and have the line's own heights. */
typedef struct {
    tin_segment segment;
    double tolerance;
} piece;

typedef struct {
    tin_context *context;
    const tin_overlay *overlay;
    tin_surface *surface;
    tin_height_conflicts *conflicts;
    TIN_ARRAY(bool) is_surveyed; /* for each vertex: it has its height from a line */
    TIN_ARRAY(piece) pieces;
    tin_corridor corridor;
    tin_insert_scratch scratch;
    uint32_t last; /* the edge that walks start from */
    tin_point_array batch, sorted, line_ends;
    tin_index_array order;
    tin_segment_array base_segments;
} sketch;

static double fine_tolerance(const sketch *draw)
{
    return draw->overlay->tolerance * TIN_OVERLAY_FINE_SHARE;
}

/* A line's height replaces the terrain's, but not that of an earlier line. */
static void survey_vertex(sketch *draw, uint32_t vertex, double height)
{
    double *known = &draw->surface->vertices.items[vertex].z;
    if (isnan(height))
        return;
    if (fabs(*known - height) > HEIGHT_AGREEMENT) {
        draw->conflicts->count++;
        draw->conflicts->largest = fmax(draw->conflicts->largest, fabs(*known - height));
    }
    if (!draw->is_surveyed.items[vertex])
        *known = height;
    draw->is_surveyed.items[vertex] = true;
}

static tin_place walk_to(sketch *draw, const tin_point *point)
{
    const tin_place place = tin_walk(draw->surface, draw->last, point);
    draw->last = place.edge;
    return place;
}

/* Among the corners of a triangle and of its neighbours; TIN_NONE if none is within reach. */
static uint32_t nearest_vertex(const tin_surface *surface, uint32_t triangle,
                               const tin_point *point, double reach)
{
    const tin_mesh *mesh = &surface->mesh;
    uint32_t nearest = TIN_NONE;
    for (uint32_t i = 0; i < 6; i++) {
        const uint32_t edge = i < 3 ? 3 * triangle + i : tin_mesh_twin(mesh, 3 * triangle + i - 3);
        if (edge == TIN_NONE)
            continue;
        const uint32_t vertex = tin_mesh_apex(mesh, edge);
        const double distance = tin_plan_distance(&surface->vertices.items[vertex], point);
        if (distance <= reach) {
            reach = distance;
            nearest = vertex;
        }
    }
    return nearest;
}

static tin_point snap_to_cell(const tin_frame *frame, tin_point point, double reach)
{
    if (!frame->is_lattice)
        return point;
    const tin_point source = tin_frame_plan_to_source(frame, point);
    const tin_point centre =
        tin_frame_source_to_plan(frame, (tin_point){round(source.x), round(source.y), point.z});
    return tin_plan_distance(&centre, &point) <= reach ? centre : point;
}

/* Finds a vertex within reach of the point, or else makes one. */
static tin_status add_vertex(sketch *draw, tin_point point, double reach, uint32_t *vertex)
{
    tin_surface *surface = draw->surface;
    point = snap_to_cell(&surface->frame, point, reach);
    point.x = fabs(point.x) < TIN_COORDINATE_MIN ? 0 : point.x;
    point.y = fabs(point.y) < TIN_COORDINATE_MIN ? 0 : point.y;
    const tin_place place = walk_to(draw, &point);
    *vertex = nearest_vertex(surface, place.edge / 3, &point, reach);
    if (*vertex != TIN_NONE)
        return TIN_OK;
    *vertex = (uint32_t)surface->vertices.count;
    TIN_TRY(tin_mesh_reserve(draw->context, &surface->mesh, surface->mesh.triangle_count + 2));
    TIN_TRY(TIN_ARRAY_PUSH(draw->context, &surface->vertices, point));
    TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->is_surveyed, false));
    return tin_insert_by_flips(draw->context, surface, *vertex, place, &draw->scratch);
}

/* Queues a piece as two, which meet at a vertex. */
static tin_status bend(sketch *draw, piece whole, uint32_t vertex)
{
    tin_point knee = draw->surface->vertices.items[vertex];
    knee.z = tin_segment_nearest(&whole.segment.from, &whole.segment.to, &knee).z;
    piece first = whole;
    first.segment.to = whole.segment.from = knee;
    TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->pieces, whole));
    return TIN_ARRAY_PUSH(draw->context, &draw->pieces, first);
}

/* Releases a constrained edge, and queues it again by way of a vertex at or near the point. */
static tin_status divert_edge(sketch *draw, uint32_t edge, tin_point point, uint32_t *vertex)
{
    tin_surface *surface = draw->surface;
    tin_mesh *mesh = &surface->mesh;
    const piece released = {{*tin_surface_origin(surface, edge),
                             *tin_surface_origin(surface, tin_edge_next(edge)),
                             mesh->link[edge] & TIN_LINK_FLAGS},
                            fine_tolerance(draw)};
    tin_mesh_attach(mesh, edge, mesh->link[edge] & TIN_LINK_INDEX);
    TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->scratch.pending, edge));
    TIN_TRY(tin_mesh_flip_pending(draw->context, mesh, &draw->scratch.pending, TIN_RECHECK_ALL,
                                  tin_breaks_delaunay, surface));
    point.z = NAN;
    TIN_TRY(add_vertex(draw, point, fine_tolerance(draw), vertex));
    if (released.segment.flags & TIN_LINK_SEALED)
        survey_vertex(draw, *vertex,
                      tin_segment_nearest(&released.segment.from, &released.segment.to, &point).z);
    return bend(draw, released, *vertex);
}

/* Exactly on whichever of the two runs along an axis. */
static tin_point crossing_of(const tin_surface *surface, uint32_t edge, const tin_segment *line)
{
    const tin_point *right = tin_surface_origin(surface, edge);
    const tin_point *left = tin_surface_origin(surface, tin_edge_next(edge));
    const double before = tin_exact_area(&line->to, &line->from, right);
    const double after = tin_exact_area(&line->from, &line->to, left);
    tin_point crossing = tin_segment_point(right, left, before / (before + after));
    crossing.x = line->from.x == line->to.x ? line->from.x : crossing.x;
    crossing.y = line->from.y == line->to.y ? line->from.y : crossing.y;
    return crossing;
}

/* Both halves of such a detour are shorter than the piece, so detours come to an end. */
static bool is_on_the_way(const tin_surface *surface, const piece *part, uint32_t vertex)
{
    const tin_point *from = &part->segment.from;
    const tin_point *to = &part->segment.to;
    const tin_point *point = &surface->vertices.items[vertex];
    const double length = tin_plan_distance(from, to);
    return tin_segment_distance(from, to, point) <= part->tolerance &&
           tin_plan_distance(from, point) < length && tin_plan_distance(point, to) < length;
}

/* A vertex of the traced corridor that the piece only just misses, or TIN_NONE. */
static uint32_t find_near_miss(const sketch *draw, const piece *part)
{
    const tin_mesh *mesh = &draw->surface->mesh;
    const tin_corridor *corridor = &draw->corridor;
    piece reached = *part;
    if (!corridor->is_blocked)
        reached.segment.to = *tin_surface_origin(draw->surface, corridor->end);
    if (corridor->crossed.count == 0 && tin_mesh_is_free(mesh, corridor->along)) {
        const uint32_t apexes[2] = {tin_mesh_apex(mesh, corridor->along),
                                    tin_mesh_apex(mesh, mesh->link[corridor->along])};
        for (int i = 0; i < 2; i++)
            if (is_on_the_way(draw->surface, &reached, apexes[i]))
                return apexes[i];
    }
    for (size_t i = 0; i < 2 * corridor->crossed.count; i++) {
        const uint32_t edge = corridor->crossed.items[i / 2];
        const uint32_t vertex = i % 2 ? tin_mesh_target(mesh, edge) : mesh->origin[edge];
        if (is_on_the_way(draw->surface, &reached, vertex))
            return vertex;
    }
    return TIN_NONE;
}

/* Forces in the first edge of a piece, or gets nearer to that, and queues what remains. */
static tin_status advance(sketch *draw, piece part)
{
    tin_surface *surface = draw->surface;
    tin_corridor *corridor = &draw->corridor;
    tin_segment *line = &part.segment;
    const uint32_t start = walk_to(draw, &line->from).edge;
    const uint32_t first_vertex = surface->mesh.origin[start];
    TIN_TRY(tin_corridor_trace(draw->context, surface, start, &line->to, corridor));
    uint32_t vertex = find_near_miss(draw, &part);
    if (vertex == TIN_NONE && corridor->is_blocked) {
        const uint32_t edge = corridor->crossed.items[corridor->crossed.count - 1];
        /* The piece is queued last, so that it passes before the diverted edge is back. */
        TIN_TRY(divert_edge(draw, edge, crossing_of(surface, edge, line), &vertex));
    }
    if (vertex != TIN_NONE)
        return bend(draw, part, vertex);

    TIN_TRY(tin_corridor_constrain(draw->context, surface, line->flags, corridor));
    draw->last = corridor->end;
    tin_point reached = *tin_surface_origin(surface, corridor->end);
    reached.z = tin_segment_nearest(&line->from, &line->to, &reached).z;
    if (line->flags & TIN_LINK_SEALED) {
        if (!draw->is_surveyed.items[first_vertex])
            survey_vertex(draw, first_vertex, line->from.z);
        survey_vertex(draw, surface->mesh.origin[corridor->end], reached.z);
    }
    line->from = reached;
    return TIN_ARRAY_PUSH(draw->context, &draw->pieces, part);
}

static tin_status force_pieces(sketch *draw)
{
    /* Far more than any real line takes: a guard against bends that chase each other. */
    const size_t limit = 64 * (draw->surface->vertices.count + 1024);
    for (size_t steps = 0; draw->pieces.count > 0; steps++) {
        const piece part = draw->pieces.items[--draw->pieces.count];
        TIN_TRY(tin_check_cancel(draw->context));
        if (steps > limit) {
            const tin_point map = tin_frame_plan_to_map(&draw->surface->frame, part.segment.from);
            return tin_fail(draw->context, TIN_ERROR_LIMIT,
                            "the lines near (%.12g, %.12g) are too tangled to separate; simplify "
                            "them there",
                            map.x, map.y);
        }
        if (!tin_same_position(&part.segment.from, &part.segment.to))
            TIN_TRY(advance(draw, part));
    }
    return TIN_OK;
}

static tin_status force_segment(sketch *draw, tin_segment segment, double tolerance)
{
    TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->pieces, (piece){segment, tolerance}));
    return force_pieces(draw);
}

static tin_status add_fixed_point(sketch *draw, tin_point *point)
{
    uint32_t vertex;
    return add_vertex(draw, *point, 0, &vertex);
}

/* Moves the end to where its vertex is. */
static tin_status add_line_end(sketch *draw, tin_point *end)
{
    const tin_surface *surface = draw->surface;
    const double tolerance = draw->overlay->tolerance;
    const uint32_t triangle = walk_to(draw, end).edge / 3;
    uint32_t vertex = nearest_vertex(surface, triangle, end, tolerance);
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3 && vertex == TIN_NONE; edge++) {
        const tin_point foot =
            tin_segment_nearest(tin_surface_origin(surface, edge),
                                tin_surface_origin(surface, tin_edge_next(edge)), end);
        if (surface->mesh.link[edge] & TIN_LINK_CONSTRAINED &&
            tin_plan_distance(&foot, end) <= tolerance) {
            TIN_TRY(divert_edge(draw, edge, foot, &vertex));
            TIN_TRY(force_pieces(draw));
        }
    }
    if (vertex == TIN_NONE)
        TIN_TRY(add_vertex(draw, (tin_point){end->x, end->y, NAN}, tolerance, &vertex));
    end->x = surface->vertices.items[vertex].x;
    end->y = surface->vertices.items[vertex].y;
    return TIN_OK;
}

/* Points at one position are added once and move together, or a line could come apart. */
static tin_status add_in_brio_order(sketch *draw, tin_point_array *points,
                                    tin_status (*add)(sketch *draw, tin_point *point))
{
    TIN_TRY(TIN_ARRAY_RESERVE(draw->context, &draw->sorted, points->count));
    TIN_TRY(TIN_ARRAY_RESERVE(draw->context, &draw->order, points->count));
    for (size_t i = 0; i < points->count; i++)
        draw->sorted.items[i] = (tin_point){points->items[i].x, points->items[i].y, (double)i};
    TIN_TRY(tin_spatial_sort(draw->context, draw->sorted.items, points->count));
    tin_brio_order(draw->order.items, points->count);
    for (size_t i = 0; i < points->count; i++) {
        const tin_point *first = &draw->sorted.items[draw->order.items[i]];
        if (first > draw->sorted.items && tin_same_position(first - 1, first))
            continue;
        tin_point *point = &points->items[(size_t)first->z];
        TIN_TRY(tin_check_cancel(draw->context));
        TIN_TRY(add(draw, point));
        for (const tin_point *same = first + 1;
             same < draw->sorted.items + points->count && tin_same_position(same, first); same++) {
            points->items[(size_t)same->z].x = point->x;
            points->items[(size_t)same->z].y = point->y;
        }
    }
    return TIN_OK;
}

static tin_status gather_points(sketch *draw)
{
    const tin_overlay *overlay = draw->overlay;
    const tin_point_array *fixed[2] = {&overlay->base->vertices, overlay->anchors};
    for (int set = 0; set < 2 && fixed[set]; set++)
        for (size_t i = 0; i < fixed[set]->count; i++)
            TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->batch, fixed[set]->items[i]));
    for (size_t i = 0; i < overlay->lines->count; i++) {
        TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->line_ends, overlay->lines->items[i].from));
        TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->line_ends, overlay->lines->items[i].to));
    }
    return TIN_OK;
}

static tin_status start_box(sketch *draw)
{
    tin_box box = tin_box_of(draw->batch.items, draw->batch.count);
    for (size_t i = 0; i < draw->line_ends.count; i++)
        tin_box_add(&box, &draw->line_ends.items[i]);
    box = tin_box_grown(box, tin_box_size(&box) / 2 + 16 * draw->overlay->tolerance);
    for (int corner = 0; corner < 4; corner++) {
        TIN_TRY(
            TIN_ARRAY_PUSH(draw->context, &draw->surface->vertices, tin_box_corner(&box, corner)));
        TIN_TRY(TIN_ARRAY_PUSH(draw->context, &draw->is_surveyed, false));
    }
    return tin_delaunay(draw->context, draw->surface, TIN_INSERT_BY_FLIPS, NULL);
}

static tin_status draw_everything(sketch *draw)
{
    const tin_overlay *overlay = draw->overlay;
    TIN_TRY(gather_points(draw));
    if (draw->batch.count + draw->line_ends.count == 0)
        return TIN_OK;
    TIN_TRY(start_box(draw));
    TIN_TRY(add_in_brio_order(draw, &draw->batch, add_fixed_point));
    TIN_TRY(tin_surface_segments(draw->context, overlay->base, &draw->base_segments));
    for (size_t i = 0; i < draw->base_segments.count; i++)
        TIN_TRY(force_segment(draw, draw->base_segments.items[i], fine_tolerance(draw)));
    TIN_TRY(add_in_brio_order(draw, &draw->line_ends, add_line_end));
    const tin_point *ends = draw->line_ends.items;
    for (size_t i = 0; i < draw->line_ends.count; i++)
        if (!isnan(ends[i].z) &&
            (i == 0 || !tin_same_position(&ends[i], &ends[i - 1]) || ends[i].z != ends[i - 1].z))
            survey_vertex(draw, draw->surface->mesh.origin[walk_to(draw, &ends[i]).edge],
                          ends[i].z);
    for (size_t i = 0; i < draw->line_ends.count; i += 2) {
        const tin_segment line = {ends[i], ends[i + 1], overlay->lines->items[i / 2].flags};
        TIN_TRY(force_segment(draw, line, overlay->tolerance));
    }
    return tin_keep_regions(draw->context, draw->surface, overlay->keeps, overlay->data);
}

tin_status tin_overlay_lines(tin_context *context, const tin_overlay *overlay, tin_surface *result,
                             tin_height_conflicts *conflicts)
{
    *conflicts = (tin_height_conflicts){0};
    result->frame = overlay->base->frame;
    sketch draw = {
        .context = context, .overlay = overlay, .surface = result, .conflicts = conflicts};
    const tin_status status = draw_everything(&draw);
    tin_free(draw.is_surveyed.items);
    tin_free(draw.pieces.items);
    tin_corridor_free(&draw.corridor);
    tin_insert_scratch_free(&draw.scratch);
    tin_free(draw.batch.items);
    tin_free(draw.sorted.items);
    tin_free(draw.line_ends.items);
    tin_free(draw.order.items);
    tin_free(draw.base_segments.items);
    return status;
}
