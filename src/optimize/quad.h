/* The quadrilateral around an inner edge.
 *
 *            3
 *    side  /   \  side
 *      3  / edge\  2
 *        0 ----- 2        A flip joins corners 1 and 3. The edge's triangle then has the
 *    side \ twin/ side    corners 1, 2, 3, and the twin's has 3, 0, 1.
 *      0   \   /   1
 *            1
 */
#ifndef TIN_OPTIMIZE_QUAD_H
#define TIN_OPTIMIZE_QUAD_H

#include "geom/predicates.h"
#include "geom/segment.h"
#include "mesh/surface.h"

typedef struct {
    uint32_t edge, twin;
    uint32_t sides[4]; /* the half-edges inside it; each leaves the corner of its number */
    uint32_t corners[4];
    const tin_point *points[4];
} tin_quad;

static inline tin_quad tin_quad_around(const tin_surface *surface, uint32_t edge)
{
    const uint32_t twin = surface->mesh.link[edge] & TIN_LINK_INDEX;
    tin_quad quad = {.edge = edge,
                     .twin = twin,
                     .sides = {tin_edge_next(twin), tin_edge_previous(twin), tin_edge_next(edge),
                               tin_edge_previous(edge)}};
    for (int corner = 0; corner < 4; corner++) {
        quad.corners[corner] = surface->mesh.origin[quad.sides[corner]];
        quad.points[corner] = &surface->vertices.items[quad.corners[corner]];
    }
    return quad;
}

/* Three vertices of one breakline turn only by rounding, and their triangle would fold over in map
 * coordinates. So both corners must turn by far more than that. */
static inline bool tin_quad_is_convex(const tin_quad *quad)
{
    const tin_point *const *p = quad->points;
    const double east = p[3]->x - p[1]->x;
    const double north = p[3]->y - p[1]->y;
    const double least = 1e-7 * (east * east + north * north);
    return tin_plan_cross(p[1], p[2], p[3]) > least && tin_plan_cross(p[1], p[3], p[0]) > least &&
           tin_orientation(p[1], p[2], p[3]) > 0 && tin_orientation(p[3], p[0], p[1]) > 0;
}

/* The corner that faces a side after the flip. */
static inline int tin_quad_new_apex(int side)
{
    return side < 2 ? 3 : 1;
}

#endif
