/* Random flips, moves and lifts, which get a mesh out of the dead ends that polishing stops in. */
#ifndef TIN_SELECT_SHAKE_H
#define TIN_SELECT_SHAKE_H

#include "select/patches.h"

typedef struct {
    int sweeps;
    /* A change may raise the cost by a random amount up to this. If it is infinite, the mesh
     * wanders freely below the draft's ceiling. */
    double heat;
} tin_shake;

/* The random numbers follow from the round and the patch. */
tin_status tin_patch_shake(tin_patch *patch, const tin_shake *shake);

/* One round of it. */
tin_status tin_draft_shake(tin_draft *draft, const tin_shake *shake);

#endif
