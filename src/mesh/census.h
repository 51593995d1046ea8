/* What a surface consists of, and how large it is. */
#ifndef TIN_MESH_CENSUS_H
#define TIN_MESH_CENSUS_H

#include "mesh/surface.h"

typedef struct {
    uint64_t border_edges;
    /* Parts that touch at a vertex are one. `holes` holds only for a valid surface. */
    uint64_t parts, holes;
    double plan_area, surface_area; /* in square metres */
} tin_census;

tin_status tin_surface_census(tin_context *context, const tin_surface *surface, tin_census *census);

#endif
