#include "pipeline/tiles/stitch.h"

#include "delaunay/region.h"
#include "pipeline/tiles/survey.h"
#include "terrain/cells.h"

typedef struct {
    tin_tile *tile;
    const tin_seams *seams;
    bool seals;
    tin_segment_array segments;
    tin_point_array cells;
} stitcher;

/* The post that stands for a point, or NULL if that is not on the side. */
static const tin_post *post_at(const tin_tile *tile, const tin_seams *seams, tin_side side,
                               const tin_point *point)
{
    const tin_post_array *posts = &seams->rim.sides[side];
    double along;
    if (posts->count == 0 || !tin_side_holds(tile, side, point, &along))
        return NULL;
    return &posts->items[tin_nearest_post(posts, along)];
}

/* Moves a point onto its post, if it has one. Returns a bit for each side that it is on. */
static unsigned settle(const stitcher *work, tin_point *point)
{
    unsigned sides = 0;
    for (tin_side side = 0; side < TIN_SIDES; side++) {
        const tin_post *post = post_at(work->tile, work->seams, side, point);
        if (post) {
            *point = tin_side_point(&work->tile->grid, side, post->along, post->z);
            sides |= 1U << side;
        }
    }
    return sides;
}

static tin_status keep_inner_segments(stitcher *work)
{
    tin_segment_array *segments = &work->segments;
    tin_surface *surface = &work->tile->surface;
    TIN_TRY(tin_surface_segments(work->tile->context, surface, segments));
    size_t kept = 0;
    for (size_t i = 0; i < segments->count; i++) {
        tin_segment segment = segments->items[i];
        if (!(settle(work, &segment.from) & settle(work, &segment.to)))
            segments->items[kept++] = segment;
    }
    segments->count = kept;
    for (size_t i = 0; i < surface->vertices.count; i++)
        settle(work, &surface->vertices.items[i]);
    return TIN_OK;
}

static tin_status add_side(stitcher *work, tin_side side)
{
    tin_tile *tile = work->tile;
    const tin_post_array *posts = &work->seams->rim.sides[side];
    for (size_t i = 0; i < posts->count; i++) {
        const tin_post *post = &posts->items[i];
        const tin_point here = tin_side_point(&tile->grid, side, post->along, post->z);
        TIN_TRY(TIN_ARRAY_PUSH(tile->context, &tile->surface.vertices, here));
        if (!(post->flags & TIN_POST_COVERS))
            continue;
        const tin_point next = tin_side_point(&tile->grid, side, post[1].along, post[1].z);
        const bool is_sealed =
            post->flags & (TIN_POST_SURVEYED | (work->seals ? TIN_POST_SHARES : 0));
        const uint32_t flags =
            TIN_LINK_BORDER | TIN_LINK_CONSTRAINED | (is_sealed ? TIN_LINK_SEALED : 0);
        const bool ascends = side == TIN_SOUTH || side == TIN_EAST;
        const tin_segment segment = {ascends ? here : next, ascends ? next : here, flags};
        TIN_TRY(TIN_ARRAY_PUSH(tile->context, &work->segments, segment));
    }
    return TIN_OK;
}

static bool is_lone_touch(const stitcher *work, const tin_point *point)
{
    for (tin_side side = 0; side < TIN_SIDES; side++) {
        const tin_post *post = post_at(work->tile, work->seams, side, point);
        if (!post)
            continue;
        const bool is_first = post == work->seams->rim.sides[side].items;
        if (post->flags & TIN_POST_TOUCHES && !(post->flags & TIN_POST_SHARES) &&
            (is_first || !(post[-1].flags & TIN_POST_SHARES)))
            return true;
    }
    return false;
}

/* Fitting leaves alone the heights at sealed edges. Where tiles touch in just a point, an edge from
 * it is sealed for that, as far as the next cell, so that no error goes unwatched. */
static tin_status pin_lone_touches(stitcher *work)
{
    tin_tile *tile = work->tile;
    const size_t count = work->segments.count;
    for (size_t i = 0; i < count; i++) {
        tin_segment *segment = &work->segments.items[i];
        tin_segment rest = *segment;
        if (!(rest.flags & TIN_LINK_BORDER) || rest.flags & TIN_LINK_SEALED ||
            !is_lone_touch(work, &rest.from))
            continue;
        segment->flags |= TIN_LINK_SEALED;
        TIN_TRY(tin_cells_near_segment(tile->context, &tile->grid, &rest.from, &rest.to, 0,
                                       &work->cells));
        if (work->cells.count == 0)
            continue;
        segment->to = rest.from = work->cells.items[0];
        TIN_TRY(TIN_ARRAY_PUSH(tile->context, &tile->surface.vertices, rest.from));
        TIN_TRY(TIN_ARRAY_PUSH(tile->context, &work->segments, rest));
    }
    return TIN_OK;
}

static tin_status fit_to_seams(stitcher *work)
{
    tin_tile *tile = work->tile;
    TIN_TRY(keep_inner_segments(work));
    for (tin_side side = 0; side < TIN_SIDES; side++)
        TIN_TRY(add_side(work, side));
    if (tile->run->plan->refine.fit_heights)
        TIN_TRY(pin_lone_touches(work));
    return tin_delaunay_of_region(tile->context, &tile->surface, &work->segments,
                                  TIN_INSERT_BY_FLIPS);
}

tin_status tin_tile_stitch(tin_tile *tile, const tin_profile_rule *rule, tin_seams *seams)
{
    static const tin_profile_rule BARE = {INFINITY, INFINITY, INFINITY, 0};
    TIN_TRY(tin_tile_outline(tile));
    if (tile->surface.mesh.triangle_count == 0 || tile->run->tiling.count == 1)
        return TIN_OK;
    TIN_TRY(tin_seams_find(tile, rule ? rule : &BARE, seams));
    stitcher work = {.tile = tile, .seams = seams, .seals = rule != NULL};
    const tin_status status = fit_to_seams(&work);
    tin_free(work.segments.items);
    tin_free(work.cells.items);
    return status;
}

static uint64_t digest_of_edge(const tin_point *from, const tin_point *to)
{
    /* Adding zero makes minus zero the same. */
    const double ends[] = {from->x + 0.0, from->y + 0.0, from->z + 0.0,
                           to->x + 0.0,   to->y + 0.0,   to->z + 0.0};
    return TIN_DIGEST(0, &ends);
}

uint64_t tin_tile_tag_seams(tin_tile *tile, const tin_seams *seams)
{
    tin_surface *surface = &tile->surface;
    uint64_t digest = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        if (!tin_mesh_is_border(&surface->mesh, edge))
            continue;
        const tin_point *from = tin_surface_origin(surface, edge);
        const tin_point *to = tin_surface_origin(surface, tin_edge_next(edge));
        surface->mesh.link[edge] &= TIN_LINK_FLAGS;
        for (tin_side side = 0; side < TIN_SIDES; side++) {
            const tin_post *a = post_at(tile, seams, side, from);
            const tin_post *b = post_at(tile, seams, side, to);
            /* An edge that is not shared may have been split since, and so end between posts. */
            if (!a || !b || a == b || !((a < b ? a : b)->flags & TIN_POST_SHARES))
                continue;
            surface->mesh.link[edge] = TIN_LINK_SEAM;
            digest += digest_of_edge(from, to) - digest_of_edge(to, from);
        }
    }
    return digest;
}

tin_status tin_blank_cells(tin_context *context, const tin_index_array *cells, tin_grid *grid)
{
    for (size_t i = 0; i < cells->count; i++)
        TIN_TRY(tin_grid_store(context, grid, cells->items[i], &(double){NAN}, 1));
    return TIN_OK;
}
