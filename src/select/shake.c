#include "select/shake.h"

#include "base/random.h"
#include "select/edits.h"

enum { MOVES_A_TURN = 2 };

static tin_terms random_terms(tin_random *random, double heat)
{
    /* Cubing makes large setbacks rare, as in simulated annealing. */
    const double chance = 1 - tin_random_unit(random);
    return (tin_terms){1, heat * chance * chance * chance};
}

static void shake_vertex(tin_patch *patch, uint32_t edge, tin_random *random, double heat)
{
    const tin_draft *draft = patch->draft;
    const tin_node *node = &draft->nodes[patch->mesh.origin[edge]];
    tin_star star;
    if (!(tin_node_moves(node) || tin_node_lifts(draft, node)) ||
        tin_star_gather(patch, edge, &star) != TIN_STAR_FOUND)
        return;
    tin_cell steps[8];
    const int step_count = tin_node_moves(node) ? tin_star_steps(draft, &star, steps) : 0;
    for (int i = 0; step_count > 0 && i < MOVES_A_TURN; i++) {
        const tin_cell step = steps[tin_random_next(random) & (step_count - 1)];
        tin_try_move(patch, &star, step, random_terms(random, heat));
    }
    if (!tin_node_lifts(draft, node))
        return;
    const double z = isinf(heat)
                         ? node->z + 0.3 * draft->tolerance * (2 * tin_random_unit(random) - 1)
                         : tin_star_best_height(draft, &star);
    if (!isnan(z))
        tin_try_lift(patch, &star, z, random_terms(random, heat));
}

tin_status tin_patch_shake(tin_patch *patch, const tin_shake *shake)
{
    const tin_mesh *mesh = &patch->mesh;
    tin_random random = {
        tin_hash((uint64_t)patch->draft->round_count << 32 | patch->first_triangle)};
    for (int sweep = 0; sweep < shake->sweeps; sweep++) {
        for (uint32_t t = patch->first_triangle; t < mesh->triangle_count; t++) {
            if (tin_mesh_is_discarded(mesh, t))
                continue;
            TIN_TRY(tin_check_cancel(patch->draft->context));
            /* There are two triangles to a vertex, so on average each vertex gets one turn. */
            const uint32_t draw = (uint32_t)tin_random_below(&random, 6);
            const uint32_t edge = 3 * t + draw % 3;
            if (draw < 3)
                shake_vertex(patch, edge, &random, shake->heat);
            else if (tin_mesh_is_free(mesh, edge))
                tin_try_flip(patch, edge, random_terms(&random, shake->heat));
        }
    }
    return TIN_OK;
}

static tin_status shake_patch(tin_patch *patch, const void *settings)
{
    return tin_patch_shake(patch, settings);
}

tin_status tin_draft_shake(tin_draft *draft, const tin_shake *shake)
{
    return tin_draft_run(draft, &(tin_round){.work = shake_patch, .settings = shake});
}
