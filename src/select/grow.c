#include "select/grow.h"

#include "measure/error.h"
#include "select/ranking.h"

typedef struct {
    const tin_growth *growth;
    float threshold;     /* the least priority that this round serves */
    double cost_to_shed; /* ends a whole round early */
} round_settings;

/* Negative for a triangle that needs no vertex. */
static float priority_of(const tin_draft *draft, const tin_growth *growth, uint32_t triangle)
{
    const tin_facet *facet = &draft->facets[triangle];
    const bool may_insert = facet->marks & TIN_MARK_INSERT;
    if (growth->service == TIN_SERVE_SLIVERS) {
        if (may_insert && facet->max_square > draft->ceiling_square)
            return facet->max_square;
        return (facet->marks & TIN_MARK_SLIVER) && (facet->marks & TIN_MARK_MEND) ? 0 : -1;
    }
    const float priority = growth->service == TIN_SERVE_COST ? facet->cost : facet->max_square;
    return may_insert && facet->max_square > draft->limit_square ? priority : -1;
}

static bool wants_vertex(const tin_draft *draft, uint32_t triangle, const void *data)
{
    const round_settings *settings = data;
    return priority_of(draft, settings->growth, triangle) >= settings->threshold;
}

static tin_status queue_triangle(tin_patch *patch, const round_settings *settings,
                                 uint32_t triangle)
{
    const float priority = priority_of(patch->draft, settings->growth, triangle);
    if (priority < settings->threshold)
        return TIN_OK;
    return tin_heap_push(patch->draft->context, &patch->heap,
                         (tin_heap_entry){.key = priority, .id = triangle});
}

static bool may_go_on(const tin_patch *patch, const round_settings *settings)
{
    return patch->next_node < patch->end_node && -patch->cost_change < settings->cost_to_shed;
}

static tin_status serve_queue(tin_patch *patch, const round_settings *settings)
{
    tin_draft *draft = patch->draft;
    const tin_growth *growth = settings->growth;
    while (patch->heap.count > 0 && may_go_on(patch, settings)) {
        TIN_TRY(tin_check_cancel(draft->context));
        const tin_heap_entry top = tin_heap_pop(&patch->heap);
        if (priority_of(draft, growth, top.id) != top.key)
            continue;
        const bool mends_shape = growth->service == TIN_SERVE_SLIVERS && top.key == 0;
        uint32_t first;
        TIN_TRY(tin_patch_insert(patch, top.id, mends_shape, growth->insertion, &first));
        for (uint32_t at = first; at != TIN_NONE; at = tin_mesh_next_spoke(&patch->mesh, at, first))
            TIN_TRY(queue_triangle(patch, settings, at / 3));
    }
    return TIN_OK;
}

static tin_status grow_patch(tin_patch *patch, const void *data)
{
    const round_settings *settings = data;
    for (;;) {
        const int32_t before = patch->vertex_change;
        for (uint32_t t = patch->first_triangle; t < patch->mesh.triangle_count; t++)
            if (!tin_mesh_is_discarded(&patch->mesh, t))
                TIN_TRY(queue_triangle(patch, settings, t));
        TIN_TRY(serve_queue(patch, settings));
        /* Only a Delaunay insertion tells which triangles it changed; others need a fresh look. */
        if (settings->growth->insertion == TIN_INSERT_DELAUNAY || patch->vertex_change == before ||
            !may_go_on(patch, settings))
            return TIN_OK;
    }
}

/* Sets the threshold that about `wanted` triangles reach, and returns how many do. */
static uint32_t choose_threshold(const tin_draft *draft, uint32_t wanted, tin_ranking *ranking,
                                 round_settings *settings)
{
    memset(ranking, 0, sizeof *ranking);
    const tin_mesh *mesh = &draft->surface->mesh;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        if (tin_mesh_is_discarded(mesh, triangle))
            continue;
        const float priority = priority_of(draft, settings->growth, triangle);
        ranking->counts[tin_rank_bin(priority)] += priority >= 0;
    }
    uint32_t bin = TIN_RANK_BINS;
    uint32_t count = 0;
    while (bin > 0 && count < wanted)
        count += ranking->counts[--bin];
    settings->threshold = tin_rank_floor(bin);
    return count;
}

/* A low guess of the vertices still to come. On a smooth surface, cost falls with the square of
 * their number; on a rough one, more slowly. */
static uint32_t vertices_to_come(const tin_draft *draft, const tin_growth *growth, double cost)
{
    const double allowed = growth->vertices - draft->vertex_count;
    if (growth->total_cost <= 0)
        return (uint32_t)allowed;
    const double added = draft->vertex_count - draft->fixed_count;
    return (uint32_t)fmin(allowed, 1 + added * (sqrt(cost / growth->total_cost) - 1) / 2);
}

static double share_done(const tin_draft *draft, const tin_growth *growth, double cost,
                         float threshold)
{
    const double by_count = (double)draft->vertex_count / growth->vertices;
    const double by_cost = sqrt(growth->total_cost / cost);
    const bool follows_worst = growth->service == TIN_SERVE_WORST_CELL;
    return fmax(fmax(by_count, by_cost),
                follows_worst ? sqrtf(draft->limit_square / threshold) : 0);
}

static tin_status grow_in_rounds(tin_draft *draft, const tin_growth *growth, tin_ranking *ranking,
                                 tin_index_array *seams)
{
    bool was_held_up = false;
    while (draft->vertex_count < growth->vertices) {
        const double cost = growth->total_cost > 0 ? tin_draft_total_cost(draft) : INFINITY;
        if (cost <= growth->total_cost)
            break;
        const uint32_t count = draft->vertex_count;
        const uint32_t to_come = vertices_to_come(draft, growth, cost);
        /* The last few go in strict order, in one patch that knows when to stop. */
        const bool is_last = to_come <= count / 16;
        round_settings settings = {growth, 0, INFINITY};
        /* Serving a triangle adds a vertex or so; serving half of them doubles the mesh. */
        const uint32_t share = is_last ? 2 * to_come + count / 64 : to_come / 5 * 3 + 1;
        /* A ragged outline's many small triangles would drag the threshold far too low. */
        const uint32_t most = count - draft->fixed_count + 4;
        const uint32_t served =
            choose_threshold(draft, share < most ? share : most, ranking, &settings);
        if (served == 0)
            break;
        const bool whole =
            is_last || was_held_up || served < count / 64 || !tin_draft_is_worth_cutting(draft);
        if (whole)
            settings.cost_to_shed = cost - growth->total_cost;
        /* Patches cannot weigh their needs against each other, so they leave the last few. */
        const uint32_t allowed = whole ? growth->vertices - count : to_come - count / 32;
        const uint32_t wanted = 2 * served + 16;
        const tin_round round = {.work = grow_patch,
                                 .settings = &settings,
                                 .whole = whole,
                                 .room = wanted < allowed ? wanted : allowed,
                                 .wants_room = wants_vertex,
                                 .seams = growth->insertion == TIN_INSERT_DELAUNAY ? seams : NULL};
        TIN_TRY(tin_draft_run(draft, &round));
        TIN_TRY(tin_draft_restore_delaunay(draft, seams));
        was_held_up = draft->vertex_count == count;
        tin_draft_advance(draft, share_done(draft, growth, cost, settings.threshold));
    }
    return TIN_OK;
}

tin_status tin_draft_grow(tin_draft *draft, const tin_growth *growth)
{
    tin_ranking *ranking = tin_alloc(draft->context, 1, sizeof *ranking);
    if (!ranking)
        return TIN_ERROR_MEMORY;
    tin_index_array seams = {0};
    const tin_status status = grow_in_rounds(draft, growth, ranking, &seams);
    tin_free(seams.items);
    tin_free(ranking);
    return status;
}

tin_status tin_draft_cost_for_rmse(tin_draft *draft, double rmse, double *total_cost)
{
    TIN_TRY(tin_draft_publish(draft));
    tin_error_summary error;
    TIN_TRY(tin_measure_error(draft->context, draft->surface, draft->terrain, false, &error));
    const double cost = tin_draft_total_cost(draft);
    const double ratio = rmse / error.rmse;
    /* A TIN with next to no error tells nothing of how its cost and RMSE relate. */
    *total_cost = ratio < 4 ? cost * ratio * ratio : fmax(cost, rmse * rmse * (double)error.cells);
    return TIN_OK;
}

tin_status tin_draft_grow_to_rmse(tin_draft *draft, const tin_growth *growth, double rmse)
{
    if (isnan(rmse))
        return tin_draft_grow(draft, growth);
    tin_growth step = *growth;
    double margin = 1e-6;
    for (;;) {
        double goal;
        TIN_TRY(tin_draft_cost_for_rmse(draft, rmse, &goal));
        const double cost = tin_draft_total_cost(draft);
        if (cost <= goal)
            return TIN_OK;
        /* The goal drifts as the mesh grows, so stop short and find it again. */
        if (cost > 1.2 * goal) {
            step.total_cost = (cost > 8 * goal ? 4 : 1.1) * goal;
        } else {
            step.total_cost = goal / (1 + margin);
            margin *= 4;
        }
        const uint32_t count = draft->vertex_count;
        TIN_TRY(tin_draft_grow(draft, &step));
        if (draft->vertex_count > count)
            continue;
        const bool stopped_at_noise = draft->doubtful_to == 0 && count < growth->vertices;
        if (!stopped_at_noise || rmse >= draft->noise)
            return TIN_OK;
        /* Estimates show no more errors, but measurements do. */
        tin_draft_set_tolerance(draft, rmse);
        TIN_TRY(tin_draft_rescore(draft));
    }
}
