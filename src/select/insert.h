/* Adds one vertex to a patch. */
#ifndef TIN_SELECT_INSERT_H
#define TIN_SELECT_INSERT_H

#include "select/patches.h"

typedef enum {
    TIN_INSERT_DELAUNAY, /* keeps the patch constrained Delaunay */
    TIN_INSERT_BY_ERROR  /* then flips whatever lowers the cost */
} tin_insertion;

/* Inserts the triangle's worst cell or, if `mends_shape`, a cell that breaks up a sliver. `spoke`
 * gets an edge that leaves the new vertex after a Delaunay insertion, else TIN_NONE. If no cell
 * will do, the triangle loses that task's mark, unless a seam was in the way. The patch must have
 * room. */
tin_status tin_patch_insert(tin_patch *patch, uint32_t triangle, bool mends_shape,
                            tin_insertion insertion, uint32_t *spoke);

/* Flips the pending edges of the whole mesh, and those around them, until they are Delaunay. */
tin_status tin_draft_restore_delaunay(tin_draft *draft, tin_index_array *pending);

#endif
