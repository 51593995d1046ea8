/* The parts into which constrained edges cut a surface. */
#ifndef TIN_MESH_REGIONS_H
#define TIN_MESH_REGIONS_H

#include "mesh/surface.h"

typedef bool (*tin_region_test)(void *data, const tin_point *inside);

/* Asks once for each part, at the centre of its largest triangle, and removes the parts refused. */
tin_status tin_keep_regions(tin_context *context, tin_surface *surface, tin_region_test keeps,
                            void *data);

/* In square plan units. */
double tin_surface_plan_area(const tin_surface *surface);

#endif
