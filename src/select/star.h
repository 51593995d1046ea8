/* The triangles around one vertex of a patch. */
#ifndef TIN_SELECT_STAR_H
#define TIN_SELECT_STAR_H

#include "select/patches.h"

enum { TIN_STAR_MAX_DEGREE = 24 };

/* Triangle i is (centre, ring[i], ring[i + 1]), and spokes[i] is its edge that leaves the centre.
 * Around an inner vertex the ring's last entry repeats its first. */
typedef struct {
    uint32_t centre;
    int degree; /* the number of triangles */
    /* For a vertex that was added on a line, the line runs from ring[0] to ring[line_end], and
     * line_end is the degree on the border. Else 0. */
    int line_end;
    uint32_t spokes[TIN_STAR_MAX_DEGREE];
    uint32_t ring[TIN_STAR_MAX_DEGREE + 1];
    double cost, excess; /* summed over the triangles */
} tin_star;

typedef enum { TIN_STAR_FOUND, TIN_STAR_ON_SEAM, TIN_STAR_TOO_LARGE } tin_star_result;

/* Gathers the star of an edge's origin. */
tin_star_result tin_star_gather(const tin_patch *patch, uint32_t edge, tin_star *star);

void tin_star_clear_mark(const tin_patch *patch, const tin_star *star, uint32_t mark);

/* Whether an edge of the patch is in use and carries its origin's mark. */
static inline bool tin_patch_is_marked(const tin_patch *patch, uint32_t edge, uint32_t mark)
{
    return !tin_mesh_is_discarded(&patch->mesh, edge / 3) &&
           (patch->draft->facets[edge / 3].marks & mark << edge % 3);
}

/* Whether no later edge from the same origin carries the mark. Waiting for that gives each vertex
 * one turn in a sweep over the edges. */
bool tin_patch_is_last_marked(const tin_patch *patch, uint32_t edge, uint32_t mark);

/* Whether a change that leaves this cost and excess beats the old: shape comes before error. */
static inline bool tin_is_improvement(double cost, double excess, double old_cost,
                                      double old_excess)
{
    return excess < old_excess * (1 - 1e-6) || (excess <= old_excess && cost < old_cost);
}

#endif
