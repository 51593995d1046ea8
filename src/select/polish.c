#include "select/polish.h"

#include <stdlib.h>

#include "select/edits.h"

/* An edge between two marked triangles is left to the later one. */
static tin_status flip_around(tin_patch *patch, uint32_t triangle)
{
    const tin_mesh *mesh = &patch->mesh;
    tin_facet *facets = patch->draft->facets;
    TIN_TRY(TIN_ARRAY_RESERVE(patch->draft->context, &patch->pending, 3));
    bool touches_seam = false;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (!tin_mesh_is_free(mesh, edge))
            touches_seam |= tin_patch_is_seam(patch, edge);
        else if (mesh->link[edge] < edge || !(facets[mesh->link[edge] / 3].marks & TIN_MARK_FLIP))
            patch->pending.items[patch->pending.count++] = edge;
    }
    if (!touches_seam)
        facets[triangle].marks &= ~(uint32_t)TIN_MARK_FLIP;
    return tin_patch_flip_pending(patch);
}

static tin_status flip_marked(tin_patch *patch)
{
    const tin_facet *facets = patch->draft->facets;
    for (uint32_t t = patch->first_triangle; t < patch->mesh.triangle_count; t++)
        if (!tin_mesh_is_discarded(&patch->mesh, t) && (facets[t].marks & TIN_MARK_FLIP))
            TIN_TRY(flip_around(patch, t));
    return TIN_OK;
}

/* Among large triangles, one cell is too short a step. */
static int32_t first_stride(const tin_draft *draft, const tin_star *star)
{
    const tin_node *centre = &draft->nodes[star->centre];
    int32_t reach = 0;
    for (int i = 0; i < star->degree; i++) {
        const tin_node *other = &draft->nodes[star->ring[i]];
        reach += abs(other->column - centre->column) + abs(other->row - centre->row);
    }
    return 1 + reach / (16 * star->degree);
}

static void move_downhill(tin_patch *patch, tin_star *star, tin_terms terms)
{
    tin_cell steps[8];
    const int step_count = tin_star_steps(patch->draft, star, steps);
    for (int32_t stride = first_stride(patch->draft, star); stride > 0; stride /= 3) {
        for (int i = 0; i < step_count; i++) {
            const tin_cell step = {stride * steps[i].column, stride * steps[i].row};
            while (tin_try_move(patch, star, step, terms))
                i |= 1; /* the opposite step only leads back */
        }
    }
}

static tin_status polish_vertex(tin_patch *patch, uint32_t edge, tin_terms terms)
{
    const tin_draft *draft = patch->draft;
    const tin_node *node = &draft->nodes[patch->mesh.origin[edge]];
    tin_star star;
    if (!(tin_node_moves(node) || tin_node_lifts(draft, node)) ||
        !tin_patch_is_last_marked(patch, edge, TIN_MARK_MOVE) ||
        tin_star_gather(patch, edge, &star) != TIN_STAR_FOUND)
        return TIN_OK;
    if (tin_node_lifts(draft, node)) {
        const double z = tin_star_best_height(draft, &star);
        if (!isnan(z))
            tin_try_lift(patch, &star, z, terms);
    }
    if (tin_node_moves(node) && (star.cost > 0 || star.excess > 0))
        move_downhill(patch, &star, terms);
    tin_star_clear_mark(patch, &star, TIN_MARK_MOVE);
    return tin_check_cancel(draft->context);
}

tin_status tin_patch_polish(tin_patch *patch, const tin_polish *polish)
{
    const tin_terms terms = {.share = 1 - polish->least_gain};
    TIN_TRY(flip_marked(patch));
    for (int sweep = 0; sweep < polish->sweeps; sweep++) {
        const double before = patch->cost_change;
        for (uint32_t edge = 3 * patch->first_triangle; edge < tin_mesh_edge_count(&patch->mesh);
             edge++)
            if (tin_patch_is_marked(patch, edge, TIN_MARK_MOVE))
                TIN_TRY(polish_vertex(patch, edge, terms));
        TIN_TRY(flip_marked(patch));
        if (patch->cost_change == before)
            break;
    }
    return TIN_OK;
}

static tin_status polish_patch(tin_patch *patch, const void *settings)
{
    return tin_patch_polish(patch, settings);
}

tin_status tin_draft_polish(tin_draft *draft, const tin_polish *polish)
{
    return tin_draft_run(draft, &(tin_round){.work = polish_patch, .settings = polish});
}
