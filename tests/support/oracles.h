/* Seeded constrained triangulations, and their orders and costs found the slow, obvious way. */
#ifndef TIN_TESTS_ORACLES_H
#define TIN_TESTS_ORACLES_H

#include "base/random.h"
#include "mesh/surface.h"

typedef struct {
    uint32_t points;
    uint32_t lattice;         /* its width, with whole heights that tie; 0 for scattered points */
    double constrained_share; /* of the edges of a scrambled mesh */
    double hole_share;        /* of its triangles; makes islands and pinch points too */
} tin_recipe;

/* Constrained Delaunay, with different units across and up. */
tin_surface make_tin(tin_context *context, tin_random *random, tin_recipe recipe);

/* Cycles through scattered and lattice points, with and without constraints and holes. */
tin_recipe varied_recipe(uint32_t turn, uint32_t points);

tin_surface copy_tin(tin_context *context, const tin_surface *surface);
bool is_flippable(const tin_surface *surface, uint32_t edge);
void scramble(tin_surface *surface, tin_random *random, uint32_t attempts);

/* Equal for equal sets of triangles. */
uint64_t triangles_hash(const tin_mesh *mesh);

/* `start` is the constrained Delaunay triangulation of the same vertices. */
uint32_t triangle_order_by_brute_force(const tin_surface *surface, const tin_surface *start,
                                       uint32_t triangle);
uint32_t order_by_brute_force(const tin_surface *surface, const tin_surface *start);

typedef struct {
    double max, sum; /* -1 and 0 if nothing counts */
} cost_summary;

/* Of an edge criterion or plc, from the planes' gradients. `left_out` is NULL or flags triangles.
 */
cost_summary costs_from_gradients(const tin_surface *surface, const char *criterion,
                                  const bool *left_out);

#endif
