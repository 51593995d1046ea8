/* The changes that keep a patch's vertex count: flips, moves and lifts. Each is made only if it
 * leaves no triangle above the draft's ceiling, and either lessens the slivers or, without adding
 * to them, costs less than its terms allow. */
#ifndef TIN_SELECT_EDITS_H
#define TIN_SELECT_EDITS_H

#include "select/star.h"

/* The new cost must be below the old times `share`, plus `allowance`. */
typedef struct {
    double share, allowance;
} tin_terms;

/* The edge must be free. */
bool tin_try_flip(tin_patch *patch, uint32_t edge, tin_terms terms);

/* Flips the free edge if that lessens the slivers, whatever error it leaves. */
bool tin_force_flip_for_shape(tin_patch *patch, uint32_t edge);

/* Flips the pending edges, and those around them, while that lowers the cost. */
tin_status tin_patch_flip_pending(tin_patch *patch);

static inline bool tin_node_moves(const tin_node *node)
{
    return !(node->flags & TIN_NODE_FIXED);
}

static inline bool tin_node_lifts(const tin_draft *draft, const tin_node *node)
{
    return draft->max_lift > 0 && !(node->flags & (TIN_NODE_PINNED | TIN_NODE_BETWEEN_CELLS));
}

/* The steps that a star's moving centre may take, in opposite pairs: to any neighbouring cell, or
 * along its line. Returns their number. */
int tin_star_steps(const tin_draft *draft, const tin_star *star, tin_cell steps[8]);

bool tin_try_move(tin_patch *patch, tin_star *star, tin_cell step, tin_terms terms);

bool tin_try_lift(tin_patch *patch, tin_star *star, double z, tin_terms terms);

/* The centre's height of least cost, or NaN if the star has too little error to tell. */
double tin_star_best_height(const tin_draft *draft, const tin_star *star);

#endif
