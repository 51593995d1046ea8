/* Point location by walking from triangle to triangle. */
#ifndef TIN_MESH_WALK_H
#define TIN_MESH_WALK_H

#include "geom/predicates.h"
#include "mesh/surface.h"

typedef enum {
    TIN_IN_TRIANGLE, /* strictly inside the edge's triangle */
    TIN_ON_EDGE,     /* between the edge's ends */
    TIN_AT_VERTEX,   /* at the edge's origin */
    TIN_OUTSIDE      /* beyond the edge, which is on the border */
} tin_place_kind;

typedef struct {
    tin_place_kind kind;
    uint32_t edge;
} tin_place;

/* The place of a point within a triangle, from its sides of three edges in any order. */
static inline tin_place tin_place_from_sides(const uint32_t edges[3], const int sides[3])
{
    if (sides[0] && sides[1] && sides[2])
        return (tin_place){TIN_IN_TRIANGLE, edges[0]};
    const uint32_t on = !sides[0] ? edges[0] : edges[!sides[1] ? 1 : 2];
    if (sides[0] + sides[1] + sides[2] == 2)
        return (tin_place){TIN_ON_EDGE, on};
    const uint32_t opposite = sides[0] ? edges[0] : edges[sides[1] ? 1 : 2];
    return (tin_place){TIN_AT_VERTEX, tin_edge_previous(opposite)};
}

/* Whether the ray from an edge's origin to the point runs through its triangle or along a side. */
static inline bool tin_corner_faces(const tin_surface *surface, uint32_t edge, const tin_point *to)
{
    const tin_point *from = tin_surface_origin(surface, edge);
    return tin_orientation(from, tin_surface_origin(surface, tin_edge_next(edge)), to) >= 0 &&
           tin_orientation(from, tin_surface_origin(surface, tin_edge_previous(edge)), to) <= 0;
}

/* Walks from the triangle of edge `start`, through constrained edges too. It tries the two ways
 * out of a triangle in random order (Devillers, Pion and Teillaud), and so ends on meshes that are
 * not Delaunay. TIN_OUTSIDE is final only if the surface is convex: see locate.h for the others. */
static inline tin_place tin_walk(const tin_surface *surface, uint32_t start, const tin_point *point)
{
    const tin_mesh *mesh = &surface->mesh;
    uint32_t entry = start;
    int entry_side = tin_orientation(tin_surface_origin(surface, entry),
                                     tin_surface_origin(surface, tin_edge_next(entry)), point);
    uint32_t way_out = entry_side < 0 ? entry : TIN_NONE;
    for (uint64_t random = start;; random = random * 6364136223846793005U + 1442695040888963407U) {
        if (way_out != TIN_NONE) {
            if (tin_mesh_is_border(mesh, way_out))
                return (tin_place){TIN_OUTSIDE, way_out};
            entry = mesh->link[way_out] & TIN_LINK_INDEX;
            entry_side = 1;
        }
        const uint32_t ring[3] = {tin_edge_next(entry), tin_edge_previous(entry), entry};
        const size_t pick = random > INT64_MAX;
        way_out = ring[pick];
        const int first_side = tin_orientation(tin_surface_origin(surface, way_out),
                                               tin_surface_origin(surface, ring[pick + 1]), point);
        if (first_side < 0)
            continue;
        way_out = ring[1 - pick];
        const int second_side = tin_orientation(tin_surface_origin(surface, way_out),
                                                tin_surface_origin(surface, ring[2 - pick]), point);
        if (second_side >= 0)
            return tin_place_from_sides((const uint32_t[]){entry, ring[pick], way_out},
                                        (const int[]){entry_side, first_side, second_side});
    }
}

#endif
