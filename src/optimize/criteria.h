/* The data-dependent criteria. docs/methods.md defines them. */
#ifndef TIN_OPTIMIZE_CRITERIA_H
#define TIN_OPTIMIZE_CRITERIA_H

#include "mesh/surface.h"

/* What has a cost. */
typedef enum {
    TIN_COST_NONE,
    TIN_COST_PER_EDGE,
    TIN_COST_PER_VERTEX,   /* the sum of its inner edges' costs */
    TIN_COST_PER_TRIANGLE, /* its squared error */
    TIN_COST_TYPE_O        /* a condition on every vertex, in place of a cost */
} tin_cost_kind;

typedef struct tin_fold tin_fold;

typedef struct {
    const char *name;
    const char *help;
    const char *unit; /* of the cost; empty for a ratio, or where there is no cost */
    tin_cost_kind kind;
    double (*of_fold)(const tin_fold *fold);
} tin_criterion;

/* NULL past the last. The first is "none". */
const tin_criterion *tin_criterion_at(size_t index);

/* NULL if no criterion has the name. */
const tin_criterion *tin_criterion_named(const char *name);

static inline bool tin_criterion_has_cost(const tin_criterion *criterion)
{
    return criterion->kind != TIN_COST_NONE && criterion->kind != TIN_COST_TYPE_O;
}

/* The cost of the edge between the counter-clockwise triangles (from, to, left) and
 * (to, from, right), in ground metres and degrees. Both directions give the same bits. */
double tin_criterion_of_edge(const tin_criterion *criterion, const tin_frame *frame,
                             const tin_point *from, const tin_point *to, const tin_point *left,
                             const tin_point *right);

#endif
