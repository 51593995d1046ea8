/* The triangles around each vertex, kept right through flips. */
#ifndef TIN_OPTIMIZE_FANS_H
#define TIN_OPTIMIZE_FANS_H

#include "optimize/quad.h"

/* All zeros is empty. */
typedef struct {
    uint32_t *leaving; /* a half-edge from each vertex */
    uint8_t
        *gap_count; /* 0 inside, 1 on the border, 2 where parts of the TIN touch at the vertex */
} tin_fans;

/* The fans need freeing even after a failure. */
tin_status tin_fans_create(tin_context *context, const tin_surface *surface, tin_fans *fans);
void tin_fans_free(tin_fans *fans);

void tin_fans_follow_flip(tin_fans *fans, const tin_quad *quad);

/* Appends, for each triangle at the vertex, the half-edge that leaves it and the one facing it:
 * all the edges whose flip changes its fan. */
tin_status tin_fans_list_edges(tin_context *context, const tin_fans *fans, const tin_mesh *mesh,
                               uint32_t vertex, tin_index_array *edges);

#endif
