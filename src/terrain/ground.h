/* What laying lines on a terrain needs to know of it, whether it is a raster or points. */
#ifndef TIN_TERRAIN_GROUND_H
#define TIN_TERRAIN_GROUND_H

#include "delaunay/region.h"
#include "mesh/locate.h"
#include "terrain/grid.h"

/* A place along a segment, from 0 to 1, and the terrain's height there or NaN. */
typedef struct {
    double share, height;
} tin_station;

typedef TIN_ARRAY(tin_station) tin_profile;

typedef struct {
    const void *terrain;

    /* NaN off the terrain, or over a void. */
    double (*height)(const void *terrain, const tin_point *point);

    /* The same, but tries harder: for a vertex that must have a height. */
    double (*nearby_height)(const void *terrain, const tin_point *point);

    /* Appends the places between a segment's ends where the terrain may bend, in any order. */
    tin_status (*add_stations)(tin_context *context, const void *terrain, const tin_segment *line,
                               tin_profile *profile);

    /* Appends the terrain's points that an edge misses by a hair, which would make slivers or be
     * lost outside it. The edge will be bent through them. */
    tin_status (*add_near_misses)(tin_context *context, const void *terrain,
                                  const tin_segment *edge, double tolerance,
                                  tin_point_array *anchors);
} tin_ground;

/* Bilinear between cell centres. */
tin_ground tin_ground_of_grid(const tin_grid *grid);

/* Linear on the triangles of a locator's surface. */
tin_ground tin_ground_of_surface(const tin_locator *locator);

#endif
