/* Lowers the cost by every flip, move and lift that helps. */
#ifndef TIN_SELECT_POLISH_H
#define TIN_SELECT_POLISH_H

#include "select/patches.h"

typedef struct {
    int sweeps;        /* over the marked vertices, at most; 0 only flips */
    double least_gain; /* the share of its triangles' cost that a move or lift must save */
} tin_polish;

tin_status tin_patch_polish(tin_patch *patch, const tin_polish *polish);

/* One round of it. */
tin_status tin_draft_polish(tin_draft *draft, const tin_polish *polish);

#endif
