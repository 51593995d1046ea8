#include "pipeline/tiles/seams.h"

#include "pipeline/tiles/survey.h"

/* In cells: each tile rounds for itself where a line crosses the seam. */
static const double SAME_POST = 1e-6;

enum { SELF = 4, AROUND = 9 };

/* The places in `rims` of the tiles beyond each side. */
static const int BEYOND[TIN_SIDES] = {SELF - 3, SELF + 1, SELF + 3, SELF - 1};

typedef struct {
    const tin_tile *tile;
    tin_context *context;
    const tin_profile_rule *rule;
    tin_seams *seams;
    tin_rim rims[AROUND]; /* row by row from the south-west */
    tin_post_array joined;
    TIN_ARRAY(tin_profile_point) profile;
    tin_index_array next;
} joiner;

static double cell_height(const joiner *work, tin_side side, double along)
{
    return tin_grid_height_at(&work->tile->grid, tin_side_cell(&work->tile->grid, side, along));
}

/* A breakline's height outranks the terrain's, and may reach the seam from one side only. */
static double chosen_height(const joiner *work, tin_side side, double along, double a, double b)
{
    const double before = cell_height(work, side, floor(along));
    const double after = cell_height(work, side, ceil(along));
    const double terrain = before + (after - before) * (along - floor(along));
    if (fabs(a - terrain) > fabs(b - terrain))
        return a;
    return fabs(b - terrain) > fabs(a - terrain) ? b : fmax(a, b);
}

/* ---- Corners, where up to four tiles meet ---- */

static tin_post *corner_post(const tin_rim *rim, tin_side side, double along)
{
    const tin_post_array *posts = &rim->sides[side];
    tin_post *post = posts->count > 0 ? &posts->items[tin_nearest_post(posts, along)] : NULL;
    return post && post->along == along ? post : NULL;
}

/* Gives all the posts there one height. Returns whether the corner is foreign. */
static bool settle_corner(joiner *work, int east, int north)
{
    const tin_grid *grid = &work->tile->grid;
    const double column = grid->first_column + east * (grid->width - 1);
    const double row = grid->first_row + north * (grid->height - 1);
    tin_post *posts[8];
    int count = 0;
    int first_place = AROUND;
    bool is_shared = false;
    bool is_ours = false;
    double z = NAN;
    for (int i = 0; i < 8; i++) {
        const int is_east = i >> 1 & 1;
        const int is_north = i >> 2;
        const int place = east + is_east + 3 * (north + is_north);
        tin_post *post =
            i & 1 ? corner_post(&work->rims[place], is_east ? TIN_WEST : TIN_EAST, row)
                  : corner_post(&work->rims[place], is_north ? TIN_SOUTH : TIN_NORTH, column);
        if (!post)
            continue;
        posts[count++] = post;
        z = chosen_height(work, north ? TIN_NORTH : TIN_SOUTH, column, z, post->z);
        first_place = place < first_place ? place : first_place;
        is_shared |= place != SELF;
        is_ours |= place == SELF;
    }
    for (int i = 0; i < count; i++) {
        posts[i]->z = z;
        posts[i]->flags |= is_shared ? TIN_POST_TOUCHES : 0;
    }
    return is_ours && first_place < SELF;
}

static tin_status settle_corners(joiner *work)
{
    const tin_grid *grid = &work->tile->grid;
    for (int corner = 0; corner < 4; corner++) {
        const int east = corner & 1;
        const int north = corner >> 1;
        if (!settle_corner(work, east, north))
            continue;
        const size_t cell =
            tin_grid_index(grid, east * (grid->width - 1), north * (grid->height - 1));
        work->seams->foreign_vertices++;
        TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->seams->foreign_cells, (uint32_t)cell));
    }
    return TIN_OK;
}

/* ---- Sides ---- */

/* Merges the two tiles' posts, and keeps those that lie on this tile's outline. */
static tin_status join_posts(joiner *work, tin_side side)
{
    static const tin_post PAST_THE_END = {.along = INFINITY};
    const tin_post_array *ours = &work->rims[SELF].sides[side];
    const tin_post_array *theirs = &work->rims[BEYOND[side]].sides[side ^ 2];
    uint64_t our_flags = 0;
    uint64_t their_flags = 0;
    work->joined.count = 0;
    for (size_t i = 0, j = 0; i < ours->count;) {
        const tin_post *a = &ours->items[i];
        const tin_post *b = j < theirs->count ? &theirs->items[j] : &PAST_THE_END;
        const bool is_both = fabs(a->along - b->along) <= SAME_POST;
        const bool is_ours = is_both || a->along < b->along;
        const bool is_theirs = is_both || !is_ours;
        tin_post post = {fmin(a->along, b->along), is_ours ? a->z : b->z, 0};
        if (is_both)
            post.z = chosen_height(work, side, post.along, a->z, b->z);
        if (is_theirs || their_flags & TIN_POST_COVERS || a->flags & TIN_POST_TOUCHES)
            post.flags = TIN_POST_TOUCHES;
        const bool is_kept = is_ours || our_flags & TIN_POST_COVERS;
        our_flags = is_ours ? ours->items[i++].flags : our_flags;
        their_flags = is_theirs ? theirs->items[j++].flags : their_flags;
        post.flags |= our_flags & (TIN_POST_COVERS | TIN_POST_SURVEYED);
        if (our_flags & their_flags & TIN_POST_COVERS)
            post.flags |= TIN_POST_SHARES | (their_flags & TIN_POST_SURVEYED);
        if (is_kept)
            TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->joined, post));
    }
    return TIN_OK;
}

/* Appends the posts strictly between two that a shared edge joins. */
static tin_status follow_terrain(joiner *work, tin_side side, tin_post from, tin_post to)
{
    work->profile.count = 0;
    TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->profile, (tin_profile_point){from.along, from.z}));
    for (int32_t along = (int32_t)from.along + 1; along < to.along; along++) {
        const tin_profile_point cell = {along, cell_height(work, side, along)};
        if (!isnan(cell.z))
            TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->profile, cell));
    }
    TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->profile, (tin_profile_point){to.along, to.z}));

    const size_t count = work->profile.count;
    const tin_profile_point *points = work->profile.items;
    const tin_frame *frame = &work->tile->grid.frame;
    tin_profile_rule rule = *work->rule;
    const bool runs_north = side == TIN_EAST || side == TIN_WEST;
    rule.longest /= runs_north ? frame->row_step : frame->column_step;
    rule.harmless_length /= runs_north ? frame->row_step : frame->column_step;
    TIN_TRY(TIN_ARRAY_RESERVE(work->context, &work->next, count));
    TIN_TRY(tin_simplify_profile(work->context, points, count, &rule, work->next.items));
    for (size_t i = work->next.items[0]; i < count - 1; i = work->next.items[i]) {
        const tin_post post = {points[i].along, points[i].z, from.flags | TIN_POST_PLAIN};
        TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->seams->rim.sides[side], post));
    }
    return TIN_OK;
}

static tin_status note_cell(joiner *work, tin_side side, double along, double z)
{
    tin_seams *seams = work->seams;
    const uint32_t cell = (uint32_t)tin_side_cell(&work->tile->grid, side, along);
    const double error = z - cell_height(work, side, along);
    if (isnan(error))
        return TIN_OK;
    const bool is_foreign = BEYOND[side] < SELF;
    seams->own_squares += is_foreign ? 0 : error * error;
    if (is_foreign)
        TIN_TRY(TIN_ARRAY_PUSH(work->context, &seams->foreign_cells, cell));
    return TIN_ARRAY_PUSH(work->context, &seams->cells, cell);
}

static bool is_corner(const tin_grid *grid, tin_side side, double along)
{
    if (side == TIN_EAST || side == TIN_WEST)
        return along == grid->first_row || along == grid->first_row + grid->height - 1;
    return along == grid->first_column || along == grid->first_column + grid->width - 1;
}

static tin_status take_stock(joiner *work, tin_side side)
{
    const tin_post_array *posts = &work->seams->rim.sides[side];
    const bool is_foreign = BEYOND[side] < SELF;
    for (size_t i = 0; i < posts->count; i++) {
        const tin_post *post = &posts->items[i];
        if (post->flags & TIN_POST_TOUCHES && !is_corner(&work->tile->grid, side, post->along)) {
            work->seams->foreign_vertices += is_foreign;
            work->seams->plain_vertices += !is_foreign && post->flags & TIN_POST_PLAIN;
            if (post->along == floor(post->along))
                TIN_TRY(note_cell(work, side, post->along, post->z));
        }
        if (!(post->flags & TIN_POST_SHARES))
            continue;
        const double slope = (post[1].z - post->z) / (post[1].along - post->along);
        for (int32_t along = (int32_t)post->along + 1; along < post[1].along; along++)
            TIN_TRY(note_cell(work, side, along, post->z + slope * (along - post->along)));
    }
    return TIN_OK;
}

static tin_status join_side(joiner *work, tin_side side)
{
    TIN_TRY(join_posts(work, side));
    for (size_t i = 0; i < work->joined.count; i++) {
        tin_post *post = &work->joined.items[i];
        TIN_TRY(TIN_ARRAY_PUSH(work->context, &work->seams->rim.sides[side], *post));
        if (post->flags & TIN_POST_SHARES && !(post->flags & TIN_POST_SURVEYED))
            TIN_TRY(follow_terrain(work, side, post[0], post[1]));
    }
    return take_stock(work, side);
}

static tin_status join_all(joiner *work)
{
    const tin_tile *tile = work->tile;
    for (int i = 0; i < AROUND; i++) {
        const size_t other =
            tin_tile_neighbour(&tile->run->tiling, tile->index, i % 3 - 1, i / 3 - 1);
        if (other != TIN_NO_TILE)
            TIN_TRY(tin_surveyed_rim(tile, other, &work->rims[i]));
    }
    TIN_TRY(settle_corners(work));
    for (tin_side side = 0; side < TIN_SIDES; side++)
        TIN_TRY(join_side(work, side));
    return TIN_OK;
}

tin_status tin_seams_find(const tin_tile *tile, const tin_profile_rule *rule, tin_seams *seams)
{
    joiner work = {.tile = tile, .context = tile->context, .rule = rule, .seams = seams};
    const tin_status status = join_all(&work);
    for (int i = 0; i < AROUND; i++)
        tin_rim_free(&work.rims[i]);
    tin_free(work.joined.items);
    tin_free(work.profile.items);
    tin_free(work.next.items);
    return status;
}

void tin_seams_free(tin_seams *seams)
{
    tin_rim_free(&seams->rim);
    tin_free(seams->cells.items);
    tin_free(seams->foreign_cells.items);
    *seams = (tin_seams){0};
}
