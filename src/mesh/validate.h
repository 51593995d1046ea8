#ifndef TIN_MESH_VALIDATE_H
#define TIN_MESH_VALIDATE_H

#include "mesh/locate.h"

/* Checks that a surface is a triangulation of a plane region:
 *
 *   - indices are in range, twins agree, no triangle is discarded and every vertex is used;
 *   - heights are finite, and positions within the predicates' range and all different;
 *   - triangles are counter-clockwise, do not overlap, and meet only in whole edges or vertices.
 *
 * Holes, islands and pinch points are fine. The first fault gives TIN_ERROR_INPUT, and an error
 * line that says what it is and where, in map coordinates. Triangles and vertices count from 0. */
tin_status tin_surface_validate(tin_context *context, const tin_surface *surface);

/* How a border edge's triangle overlaps or touches another, in words that follow "triangle N", and
 * a vertex there; NULL if it does not. The triangles must be counter-clockwise and linked. */
const char *tin_border_fault(const tin_locator *locator, uint32_t edge, const tin_point **where);

#endif
