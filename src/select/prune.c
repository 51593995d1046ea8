#include "select/prune.h"

#include "select/edits.h"
#include "select/ranking.h"
#include "select/refill.h"
#include "select/shake.h"

static bool awaits_removal_trial(const tin_patch *patch, uint32_t edge)
{
    return tin_patch_is_marked(patch, edge, TIN_MARK_REMOVE) &&
           !(patch->draft->nodes[patch->mesh.origin[edge]].flags & TIN_NODE_FIXED);
}

static tin_status prune_patch_to_ceiling(tin_patch *patch, const void *shake)
{
    TIN_TRY(tin_patch_shake(patch, shake));
    tin_refill refill;
    tin_star star;
    const uint32_t end = tin_mesh_edge_count(&patch->mesh);
    for (uint32_t edge = 3 * patch->first_triangle; edge < end; edge++) {
        if (!awaits_removal_trial(patch, edge) ||
            !tin_patch_is_last_marked(patch, edge, TIN_MARK_REMOVE) ||
            tin_star_gather(patch, edge, &star) != TIN_STAR_FOUND)
            continue;
        TIN_TRY(tin_check_cancel(patch->draft->context));
        tin_star_clear_mark(patch, &star, TIN_MARK_REMOVE);
        if (tin_refill_plan(patch->draft, &star, INFINITY, &refill))
            tin_refill_apply(patch, &star, &refill);
    }
    return TIN_OK;
}

tin_status tin_draft_prune_to_ceiling(tin_draft *draft, int shakes)
{
    const tin_shake shake = {shakes, INFINITY};
    return tin_draft_run(draft, &(tin_round){.work = prune_patch_to_ceiling, .settings = &shake});
}

/* ---- Cheapest first ---- */

typedef struct {
    const tin_polish *polish;
    float price_limit;
    uint32_t most; /* removals in one patch */
} round_settings;

static tin_status price_removals(tin_patch *patch)
{
    tin_draft *draft = patch->draft;
    tin_refill refill;
    tin_star star;
    const uint32_t end = tin_mesh_edge_count(&patch->mesh);
    for (uint32_t edge = 3 * patch->first_triangle; edge < end; edge++) {
        if (!awaits_removal_trial(patch, edge))
            continue;
        const tin_star_result result = tin_star_gather(patch, edge, &star);
        if (result == TIN_STAR_ON_SEAM)
            continue;
        TIN_TRY(tin_check_cancel(draft->context));
        draft->removal_costs[star.centre] = INFINITY;
        if (result == TIN_STAR_TOO_LARGE)
            continue;
        tin_star_clear_mark(patch, &star, TIN_MARK_REMOVE);
        if (tin_refill_plan(draft, &star, INFINITY, &refill))
            draft->removal_costs[star.centre] =
                refill.cost > star.cost ? (float)(refill.cost - star.cost) : 0;
    }
    return TIN_OK;
}

/* A chosen vertex stays if the removals around it have made it dearer than the limit. */
static tin_status prune_chosen(tin_patch *patch, const void *data)
{
    const round_settings *settings = data;
    tin_draft *draft = patch->draft;
    tin_refill refill;
    tin_star star;
    const uint32_t end = settings->most > 0 ? tin_mesh_edge_count(&patch->mesh) : 0;
    for (uint32_t edge = 3 * patch->first_triangle; edge < end; edge++) {
        if (tin_mesh_is_discarded(&patch->mesh, edge / 3) ||
            !(draft->nodes[patch->mesh.origin[edge]].flags & TIN_NODE_CHOSEN) ||
            tin_star_gather(patch, edge, &star) != TIN_STAR_FOUND)
            continue;
        TIN_TRY(tin_check_cancel(draft->context));
        draft->nodes[star.centre].flags &= ~(uint32_t)TIN_NODE_CHOSEN;
        draft->facets[edge / 3].marks |= TIN_MARK_REMOVE << edge % 3;
        const double bound = (star.cost + settings->price_limit) * (1 + 1e-6);
        if (tin_refill_plan(draft, &star, bound, &refill))
            tin_refill_apply(patch, &star, &refill);
        if ((uint32_t)-patch->vertex_change == settings->most)
            break;
    }
    if (settings->most > 0)
        TIN_TRY(tin_patch_polish(patch, settings->polish));
    return price_removals(patch);
}

static void rank_removals(const tin_draft *draft, tin_ranking *ranking)
{
    memset(ranking, 0, sizeof *ranking);
    for (uint32_t node = draft->fixed_count; node < draft->node_count; node++)
        ranking->counts[tin_rank_bin(draft->removal_costs[node])]++;
}

/* How many of the cheapest removals the slack pays for, when each may rise to the dearest's price.
 */
static uint32_t affordable_count(const tin_ranking *ranking, double slack)
{
    uint32_t count = 0;
    for (uint32_t bin = 0; slack > 0 && bin < TIN_RANK_BINS - 2; bin++) {
        const double paid = slack / tin_rank_floor(bin + 1);
        if (paid < count + ranking->counts[bin])
            return paid > count ? (uint32_t)paid : count;
        count += ranking->counts[bin];
    }
    return count;
}

/* Marks the cheapest vertices as chosen, and returns the price that they are all below. */
static float choose_vertices(tin_draft *draft, const tin_ranking *ranking, uint32_t wanted)
{
    uint32_t last_bin = 0;
    while (last_bin < TIN_RANK_BINS - 2 && ranking->counts[last_bin] < wanted)
        wanted -= ranking->counts[last_bin++];
    /* Ties, as on flat ground, are taken at even steps through the last bin. */
    uint64_t owed = 0;
    for (uint32_t node = draft->fixed_count; node < draft->node_count; node++) {
        const uint32_t bin = tin_rank_bin(draft->removal_costs[node]);
        bool is_chosen = bin < last_bin;
        if (bin == last_bin && (owed += wanted) >= ranking->counts[bin]) {
            owed -= ranking->counts[bin];
            is_chosen = true;
        }
        uint32_t *flags = &draft->nodes[node].flags;
        *flags = (*flags & ~(uint32_t)TIN_NODE_CHOSEN) | (is_chosen ? TIN_NODE_CHOSEN : 0);
    }
    return tin_rank_floor(last_bin + 1);
}

/* Flips edges away from the added vertices that have too many for a refill, whatever it costs. */
static tin_status lower_degrees(tin_patch *patch, const void *settings)
{
    (void)settings;
    const tin_draft *draft = patch->draft;
    tin_star star;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&patch->mesh); edge++)
        if (!tin_mesh_is_discarded(&patch->mesh, edge / 3) &&
            tin_mesh_is_free(&patch->mesh, edge) &&
            tin_node_moves(&draft->nodes[patch->mesh.origin[edge]]) &&
            tin_star_gather(patch, edge, &star) == TIN_STAR_TOO_LARGE)
            tin_try_flip(patch, edge, (tin_terms){1, INFINITY});
    return price_removals(patch);
}

/* When no vertex can go: first allows worse shapes, and at last any. */
static tin_status loosen(tin_draft *draft)
{
    if (isinf(draft->max_stretch))
        return tin_draft_run(draft, &(tin_round){.work = lower_degrees, .whole = true});
    draft->max_stretch = draft->max_stretch < 1e4 ? 2 * draft->max_stretch : INFINITY;
    return tin_draft_rescore(draft);
}

static tin_status prune_in_rounds(tin_draft *draft, const tin_pruning *pruning,
                                  tin_ranking *ranking)
{
    enum { MAX_IDLE_ROUNDS = 200 };
    const double first_count = draft->vertex_count;
    round_settings settings = {pruning->polish, 0, 0};
    tin_round round = {.work = prune_chosen, .settings = &settings};
    TIN_TRY(tin_draft_run(draft, &round));
    for (int idle = 0; idle < MAX_IDLE_ROUNDS;) {
        const uint32_t count = draft->vertex_count;
        const uint32_t surplus = count > pruning->vertices ? count - pruning->vertices : 0;
        rank_removals(draft, ranking);
        const double slack =
            pruning->total_cost > 0 ? pruning->total_cost - tin_draft_total_cost(draft) : 0;
        const uint32_t affordable = affordable_count(ranking, slack);
        if (surplus == 0 && (affordable <= count / 2000 || idle > 1))
            return TIN_OK;
        const uint32_t paced = (uint32_t)(pruning->pace * count) + 1;
        settings.most = surplus > affordable ? surplus : affordable;
        settings.most = settings.most < paced ? settings.most : paced;
        /* One patch can count its removals, so it may choose more and finish sooner. */
        round.whole = settings.most <= count / 100 || idle > 0;
        const bool has_spares = round.whole && surplus > affordable;
        settings.price_limit =
            choose_vertices(draft, ranking, settings.most * (has_spares ? 2 : 1));
        TIN_TRY(tin_draft_run(draft, &round));
        idle = draft->vertex_count < count ? 0 : idle + 1;
        if (surplus > 0 && idle > 0 && idle % 3 == 0)
            TIN_TRY(loosen(draft));
        tin_draft_advance(draft, (first_count - count) / (first_count - count + settings.most));
    }
    return tin_fail(draft->context, TIN_ERROR_INTERNAL, "refine cannot get below %u vertices",
                    draft->vertex_count);
}

tin_status tin_draft_prune(tin_draft *draft, const tin_pruning *pruning)
{
    tin_ranking *ranking = tin_alloc(draft->context, 1, sizeof *ranking);
    if (!ranking)
        return TIN_ERROR_MEMORY;
    const double max_stretch = draft->max_stretch;
    const tin_status status = prune_in_rounds(draft, pruning, ranking);
    tin_free(ranking);
    if (status != TIN_OK || draft->max_stretch == max_stretch)
        return status;
    draft->max_stretch = max_stretch;
    return tin_draft_rescore(draft);
}
