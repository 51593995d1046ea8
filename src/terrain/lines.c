#include "terrain/lines.h"

#include "delaunay/overlay.h"
#include "geom/predicates.h"
#include "geom/segment.h"
#include "geom/sort.h"
#include "terrain/clip.h"
#include "terrain/drape.h"

/* Vertices a millimetre apart are one, unless the terrain or its cells are tiny. */
static const double MERGE_METRES = 1e-3;
static const double MERGE_SHARE_OF_EXTENT = 1e-5;
static const double MERGE_SHARE_OF_CELL = 1e-3;

/* Bending an edge through the points it just missed seldom makes it miss others. */
enum { MOST_PASSES = 4 };

typedef struct {
    tin_context *context;
    const tin_ground *ground;
    const tin_domain_settings *settings;
    const tin_surface *outline;
    tin_box reach; /* a little more than the terrain */
    double tolerance;
    tin_surface clip;
    tin_locator in_outline, in_clip;
    tin_segment_array lines, pieces, edges;
    tin_point_array anchors;
    tin_surface result;
    tin_height_conflicts conflicts;
} layout;

static void measure_terrain(layout *lay)
{
    const tin_frame *frame = &lay->outline->frame;
    const tin_box box = tin_box_of(lay->outline->vertices.items, lay->outline->vertices.count);
    lay->reach = tin_box_grown(box, tin_box_size(&box) / 16);
    const double of_terrain = frame->is_lattice
                                  ? MERGE_SHARE_OF_CELL * fmin(frame->column_step, frame->row_step)
                                  : MERGE_SHARE_OF_EXTENT * tin_box_size(&box);
    lay->tolerance = fmax(fmin(MERGE_METRES / frame->plan_metres, of_terrain),
                          tin_overlay_least_tolerance(&lay->reach));
}

static tin_status check_lines(tin_context *context, const tin_line_set *set, const char *kind)
{
    for (size_t i = 0; set && i < set->points.count; i++) {
        const tin_point *point = &set->points.items[i];
        if (!(fabs(point->x) + fabs(point->y) < TIN_COORDINATE_MAX / 4) || isinf(point->z))
            return tin_fail(context, TIN_ERROR_INPUT,
                            "%s has a vertex that is infinite or far out of range; check its CRS",
                            kind);
    }
    return TIN_OK;
}

/* Keeps the part of a line that is within reach of the terrain. */
static tin_status add_line(layout *lay, tin_segment line)
{
    double enter = 0;
    double leave = 1;
    if (!tin_box_clip_line(&lay->reach, &line.from, line.to.x - line.from.x,
                           line.to.y - line.from.y, &enter, &leave))
        return TIN_OK;
    const tin_segment whole = line;
    if (enter > 0)
        line.from = tin_box_clamp(&lay->reach, tin_segment_point(&whole.from, &whole.to, enter));
    if (leave < 1)
        line.to = tin_box_clamp(&lay->reach, tin_segment_point(&whole.from, &whole.to, leave));
    return TIN_ARRAY_PUSH(lay->context, &lay->lines, line);
}

static tin_status add_breaklines(layout *lay, const tin_line_set *set)
{
    size_t outside = 0;
    for (size_t index = 0; index < set->lines.count; index++) {
        const tin_point *points = set->points.items + set->lines.items[index].first;
        const size_t count = set->lines.items[index].count;
        for (size_t i = 0; i < count; i++) {
            outside += isnan(tin_locator_height(&lay->in_outline, &points[i], lay->tolerance)) != 0;
            if (i == 0)
                continue;
            const bool has_heights = !isnan(points[i - 1].z) && !isnan(points[i].z);
            const uint32_t flags = TIN_LINK_CONSTRAINED | (has_heights ? TIN_LINK_SEALED : 0);
            TIN_TRY(add_line(lay, (tin_segment){points[i - 1], points[i], flags}));
        }
    }
    if (outside > 0 && !lay->settings->may_be_empty)
        tin_warn(lay->context,
                 "%zu of the %zu breakline vertices lie outside the terrain; the lines were cut "
                 "off at its outline",
                 outside, set->points.count);
    return TIN_OK;
}

static tin_status add_clip_border(layout *lay)
{
    lay->clip.frame = lay->outline->frame;
    TIN_TRY(tin_clip_union(lay->context, lay->settings->clip, lay->tolerance, &lay->clip));
    TIN_TRY(tin_locator_create(lay->context, &lay->clip, &lay->in_clip));
    TIN_TRY(tin_surface_segments(lay->context, &lay->clip, &lay->edges));
    for (size_t i = 0; i < lay->edges.count; i++) {
        const tin_segment *edge = &lay->edges.items[i];
        if (edge->flags & TIN_LINK_BORDER)
            TIN_TRY(add_line(lay, (tin_segment){edge->from, edge->to, TIN_LINK_CONSTRAINED}));
    }
    return TIN_OK;
}

static bool is_kept(void *data, const tin_point *inside)
{
    const layout *lay = data;
    return tin_locate(&lay->in_outline, inside) != TIN_NONE &&
           (!lay->settings->clip || tin_locate(&lay->in_clip, inside) != TIN_NONE);
}

static tin_status find_anchors(layout *lay)
{
    tin_point_array *anchors = &lay->anchors;
    lay->edges.count = 0;
    TIN_TRY(tin_surface_segments(lay->context, &lay->result, &lay->edges));
    for (size_t i = 0; i < lay->edges.count; i++)
        TIN_TRY(lay->ground->add_near_misses(lay->context, lay->ground->terrain,
                                             &lay->edges.items[i], lay->tolerance, anchors));
    TIN_TRY(tin_spatial_sort(lay->context, anchors->items, anchors->count));
    size_t kept = 0;
    for (size_t i = 0; i < anchors->count; i++)
        if (kept == 0 || !tin_same_position(&anchors->items[kept - 1], &anchors->items[i]))
            anchors->items[kept++] = anchors->items[i];
    anchors->count = kept;
    return TIN_OK;
}

static tin_status overlay_pieces(layout *lay)
{
    const tin_overlay overlay = {lay->outline,   &lay->anchors, &lay->pieces,
                                 lay->tolerance, is_kept,       lay};
    lay->anchors.count = 0;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const size_t known = lay->anchors.count;
        tin_surface_free(&lay->result);
        TIN_TRY(tin_overlay_lines(lay->context, &overlay, &lay->result, &lay->conflicts));
        TIN_TRY(find_anchors(lay));
        if (lay->anchors.count == known)
            break;
    }
    return TIN_OK;
}

/* With a budget, lines are draped at the TIN's mean spacing, or more coarsely if they would take
 * over half of the vertices. */
static tin_status drape_and_overlay(layout *lay)
{
    const tin_domain_settings *settings = lay->settings;
    const uint32_t budget = settings->vertex_budget;
    const double area = fmin(tin_surface_plan_area(lay->outline),
                             settings->clip ? tin_surface_plan_area(&lay->clip) : INFINITY);
    tin_drape_settings drape = {
        .spacing = fmax(budget > 0 ? sqrt(area / budget) : 0, lay->tolerance),
        .error = budget > 0 ? -1 : 0,
        .bridge_voids = settings->bridge_voids,
    };
    if (settings->drape_error > 0)
        drape.error = settings->drape_error;
    for (bool is_too_fine = true; is_too_fine;) {
        lay->pieces.count = 0;
        TIN_TRY(tin_drape_lines(lay->context, lay->ground, &drape, &lay->lines, &lay->pieces));
        TIN_TRY(overlay_pieces(lay));
        const size_t cuts = lay->pieces.count - lay->lines.count;
        const size_t vertices = lay->result.vertices.count;
        is_too_fine = budget > 0 && cuts > 0 && drape.spacing < tin_box_size(&lay->reach) &&
                      vertices + (cuts < vertices ? cuts : vertices) > budget;
        drape.spacing *= 2;
    }
    return TIN_OK;
}

static void give_heights(layout *lay)
{
    for (size_t i = 0; i < lay->result.vertices.count; i++) {
        tin_point *vertex = &lay->result.vertices.items[i];
        if (isnan(vertex->z))
            vertex->z = lay->ground->nearby_height(lay->ground->terrain, vertex);
        if (isnan(vertex->z))
            vertex->z = tin_locator_height(&lay->in_outline, vertex, INFINITY);
    }
}

static tin_status lay_lines(layout *lay)
{
    const tin_domain_settings *settings = lay->settings;
    TIN_TRY(check_lines(lay->context, settings->breaklines, "a breakline"));
    TIN_TRY(check_lines(lay->context, settings->clip, "a clip polygon"));
    measure_terrain(lay);
    TIN_TRY(tin_locator_create(lay->context, lay->outline, &lay->in_outline));
    if (settings->breaklines)
        TIN_TRY(add_breaklines(lay, settings->breaklines));
    if (settings->clip)
        TIN_TRY(add_clip_border(lay));
    TIN_TRY(drape_and_overlay(lay));
    if (lay->result.mesh.triangle_count == 0 && !settings->may_be_empty)
        return tin_fail(lay->context, TIN_ERROR_INPUT,
                        "the clip polygons cover no part of the terrain; check their CRS");
    give_heights(lay);
    if (lay->conflicts.count > 0)
        tin_warn(lay->context,
                 "breaklines differ in height from each other or from points on them, by up to %g; "
                 "their own vertices keep their heights, and a crossing takes the earlier line's",
                 lay->conflicts.largest);
    return TIN_OK;
}

tin_status tin_domain_add_lines(tin_context *context, const tin_ground *ground,
                                const tin_domain_settings *settings, tin_surface *domain)
{
    layout lay = {.context = context, .ground = ground, .settings = settings, .outline = domain};
    const tin_status status = lay_lines(&lay);
    tin_surface_free(&lay.clip);
    tin_locator_free(&lay.in_outline);
    tin_locator_free(&lay.in_clip);
    tin_free(lay.lines.items);
    tin_free(lay.pieces.items);
    tin_free(lay.edges.items);
    tin_free(lay.anchors.items);
    tin_surface_free(domain);
    *domain = lay.result;
    return status;
}
