/* Point sets that are hard to triangulate, and what every triangulation must satisfy. */
#ifndef TIN_TESTS_MESHES_H
#define TIN_TESTS_MESHES_H

#include "base/random.h"
#include "mesh/surface.h"

typedef enum {
    POINTS_UNIFORM,
    POINTS_ON_LATTICE,     /* whole numbers, with duplicates */
    POINTS_ON_DECIMALS,    /* a 0.1 m lattice in UTM, whose ties rounding partly breaks */
    POINTS_NEARLY_IN_LINE, /* with x near 32,449,471 */
    POINTS_ON_CIRCLE,      /* as nearly as doubles allow */
    POINTS_AT_ALL_SCALES,  /* nested clusters, down to 2^-100 */
    POINTS_FANNING,        /* survey lines from one point */
    POINTS_ON_TWO_LINES,   /* a row and a column */
    POINT_KINDS
} point_kind;

/* Vertices alone, in a frame of metres. Equal positions have equal heights. */
tin_surface make_points(tin_context *context, tin_random *random, point_kind kind, size_t count);

/* The same from a list. */
tin_surface list_points(tin_context *context, const tin_point *points, size_t count);

void shuffle_points(tin_random *random, tin_point_array *points);

/* Valid, and no free edge has a vertex in its circle, by GMP or by the tie-breaking rule. */
void assert_constrained_delaunay(tin_context *context, const tin_surface *surface);

/* Also convex and without holes or constraints: so every circle is empty. */
void assert_delaunay(tin_context *context, const tin_surface *surface);

/* Equal for the same triangles, heights and edge flags, however they are numbered. */
uint64_t shape_hash(const tin_surface *surface);

/* These two try every triangle or vertex, and give TIN_NONE if none has the point. */
uint32_t triangle_holding(const tin_surface *surface, const tin_point *point);
uint32_t vertex_at(const tin_surface *surface, const tin_point *point);

/* Fails the first allocation of `attempt`, then the second, and so on until it gets through. Each
 * failure must be reported as one. `attempt` frees what it makes, so a sanitiser finds leaks. */
void fail_each_allocation(tin_context *context,
                          tin_status (*attempt)(tin_context *context, const void *data),
                          const void *data);

#endif
