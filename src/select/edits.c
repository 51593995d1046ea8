#include "select/edits.h"

#include "mesh/flips.h"

/* The eight neighbouring cells, each next to its opposite. */
static const tin_cell NEIGHBOUR_STEPS[8] = {{1, 0}, {-1, 0},  {0, 1},  {0, -1},
                                            {1, 1}, {-1, -1}, {-1, 1}, {1, -1}};

/* Triangles that would take the place of others. */
typedef struct {
    int count;
    double old_cost, old_excess;
    double cost, excess;
    tin_trial trials[TIN_STAR_MAX_DEGREE];
    tin_facet facets[TIN_STAR_MAX_DEGREE];
} proposal;

/* Fills in the new facets, but gives up as soon as the answer is no. */
static inline bool is_acceptable(const tin_draft *draft, proposal *change, tin_terms terms)
{
    double excess[TIN_STAR_MAX_DEGREE];
    double total_excess = 0;
    for (int i = 0; i < change->count; i++) {
        excess[i] = tin_trial_excess(draft, &change->trials[i]);
        total_excess += excess[i];
    }
    if (total_excess > change->old_excess)
        return false;
    const double cost_to_beat = change->old_cost * terms.share + terms.allowance;
    double cost = 0;
    for (int i = 0; i < change->count; i++) {
        change->facets[i] = tin_trial_score(draft, &change->trials[i], excess[i]);
        cost += change->facets[i].cost;
        if (change->facets[i].max_square > draft->ceiling_square ||
            !tin_is_improvement(cost, total_excess, cost_to_beat, change->old_excess))
            return false;
    }
    change->cost = cost;
    change->excess = total_excess;
    return true;
}

/* Records a flip's facets if it is acceptable; the caller then flips. */
static bool accept_flip(tin_patch *patch, uint32_t edge, tin_terms terms)
{
    tin_draft *draft = patch->draft;
    const uint32_t one = edge / 3;
    const uint32_t other = patch->mesh.link[edge] / 3;
    proposal change;
    change.count = 2;
    change.old_cost = (double)draft->facets[one].cost + draft->facets[other].cost;
    change.old_excess = tin_draft_excess(draft, one) + tin_draft_excess(draft, other);
    tin_trials_after_flip(draft, edge, change.trials);
    if (!is_acceptable(draft, &change, terms))
        return false;
    draft->facets[one] = change.facets[0];
    draft->facets[other] = change.facets[1];
    patch->cost_change += change.cost - change.old_cost;
    return true;
}

bool tin_try_flip(tin_patch *patch, uint32_t edge, tin_terms terms)
{
    if (!accept_flip(patch, edge, terms))
        return false;
    tin_mesh_flip(&patch->mesh, edge);
    return true;
}

bool tin_force_flip_for_shape(tin_patch *patch, uint32_t edge)
{
    tin_draft *draft = patch->draft;
    const uint32_t triangles[2] = {edge / 3, patch->mesh.link[edge] / 3};
    tin_trial after[2];
    tin_trials_after_flip(draft, edge, after);
    const double old_excess =
        tin_draft_excess(draft, triangles[0]) + tin_draft_excess(draft, triangles[1]);
    const double excess = tin_trial_excess(draft, &after[0]) + tin_trial_excess(draft, &after[1]);
    if (!tin_is_improvement(0, excess, 0, old_excess))
        return false;
    tin_mesh_flip(&patch->mesh, edge);
    for (int i = 0; i < 2; i++) {
        patch->cost_change -= draft->facets[triangles[i]].cost;
        tin_draft_score(draft, triangles[i]);
        patch->cost_change += draft->facets[triangles[i]].cost;
    }
    return true;
}

static bool lowers_cost(void *patch, uint32_t edge)
{
    /* The gain must be above rounding, or two flips could undo each other for ever. */
    return accept_flip(patch, edge, (tin_terms){.share = 0.9999});
}

tin_status tin_patch_flip_pending(tin_patch *patch)
{
    return tin_mesh_flip_pending(patch->draft->context, &patch->mesh, &patch->pending,
                                 TIN_RECHECK_ALL, lowers_cost, patch);
}

static tin_trial trial_in_star(const tin_draft *draft, const tin_star *star, int i,
                               const tin_node *centre)
{
    tin_trial trial = tin_trial_of(draft, star->centre, star->ring[i], star->ring[i + 1]);
    trial.node[0] = centre;
    return trial;
}

static bool try_centre(tin_patch *patch, tin_star *star, const tin_node *centre, double ground,
                       tin_terms terms)
{
    tin_draft *draft = patch->draft;
    /* The centre's own cell may belong to none of its triangles. */
    if (isnan(ground) ||
        ((centre->flags & TIN_NODE_LIFTED) && !(fabs(centre->z - ground) < draft->max_lift)))
        return false;
    proposal change;
    change.count = star->degree;
    change.old_cost = star->cost;
    change.old_excess = star->excess;
    for (int i = 0; i < star->degree; i++)
        change.trials[i] = trial_in_star(draft, star, i, centre);
    if (!is_acceptable(draft, &change, terms))
        return false;
    draft->nodes[star->centre] = *centre;
    for (int i = 0; i < star->degree; i++)
        draft->facets[star->spokes[i] / 3] = change.facets[i];
    patch->cost_change += change.cost - star->cost;
    star->cost = change.cost;
    star->excess = change.excess;
    return true;
}

int tin_star_steps(const tin_draft *draft, const tin_star *star, tin_cell steps[8])
{
    if (star->line_end == 0) {
        memcpy(steps, NEIGHBOUR_STEPS, sizeof NEIGHBOUR_STEPS);
        return 8;
    }
    const tin_node *from = &draft->nodes[star->ring[0]];
    const tin_node *to = &draft->nodes[star->ring[star->line_end]];
    if ((from->flags | to->flags) & TIN_NODE_BETWEEN_CELLS)
        return 0;
    steps[0] = tin_cell_step((tin_cell){to->column - from->column, to->row - from->row});
    steps[1] = (tin_cell){-steps[0].column, -steps[0].row};
    return 2;
}

bool tin_try_move(tin_patch *patch, tin_star *star, tin_cell step, tin_terms terms)
{
    const tin_grid *grid = patch->draft->scanner.grid;
    tin_node node = patch->draft->nodes[star->centre];
    const double lift =
        node.flags & TIN_NODE_LIFTED ? node.z - tin_grid_height(grid, node.column, node.row) : 0;
    node.column += step.column;
    node.row += step.row;
    const double ground = tin_grid_height(grid, node.column, node.row);
    node.z = (float)(ground + lift);
    return try_centre(patch, star, &node, ground, terms);
}

bool tin_try_lift(tin_patch *patch, tin_star *star, double z, tin_terms terms)
{
    tin_node node = patch->draft->nodes[star->centre];
    const double ground = tin_grid_height(patch->draft->terrain, node.column, node.row);
    node.z = (float)z;
    node.flags |= TIN_NODE_LIFTED;
    return try_centre(patch, star, &node, ground, terms);
}

static double cost_at_height(const tin_draft *draft, const tin_star *star, double z)
{
    tin_node node = draft->nodes[star->centre];
    node.z = (float)z;
    node.flags |= TIN_NODE_LIFTED;
    double cost = 0;
    for (int i = 0; i < star->degree; i++) {
        const tin_trial trial = trial_in_star(draft, star, i, &node);
        cost += tin_trial_estimate(draft, &trial, NULL).cost;
    }
    return cost;
}

/* The cost is a parabola in the height, so two probes find its lowest point. */
double tin_star_best_height(const tin_draft *draft, const tin_star *star)
{
    float max_square = 0;
    for (int i = 0; i < star->degree; i++)
        if (draft->facets[star->spokes[i] / 3].max_square > max_square)
            max_square = draft->facets[star->spokes[i] / 3].max_square;
    const double probe = sqrtf(max_square);
    if (probe < 8 * draft->noise)
        return NAN;
    const double z = draft->nodes[star->centre].z;
    const double below = cost_at_height(draft, star, z - probe);
    const double above = cost_at_height(draft, star, z + probe);
    const double shift = (below - above) / (2 * (below + above - 2 * star->cost));
    /* Farther than that, the vertex has too few cells to hold it, and would become a spike. */
    return fabs(shift) <= 2 ? z + shift * probe : NAN;
}
