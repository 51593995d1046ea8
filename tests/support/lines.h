/* Breaklines and clip polygons, and brute-force checks that a surface respects them. */
#ifndef TIN_TESTS_LINES_H
#define TIN_TESTS_LINES_H

#include "base/random.h"
#include "mesh/surface.h"

void add_line(tin_context *context, tin_line_set *set, const tin_point *points, size_t count);

/* Closes the ring. */
void add_ring(tin_context *context, tin_line_set *set, const tin_point *points, size_t count,
              bool is_hole);

/* Tangles over a lattice of `side` cells and a little beyond, without heights. They cross, overlap,
 * and hit or just miss each other and the cells' centres, by anything down to the last bit. */
tin_line_set random_lines(tin_context *context, tin_random *random, const tin_frame *frame,
                          int side, bool as_rings);

double distance_to_lines(const tin_line_set *set, const tin_point *point);

/* To the nearest edge that has the flag. */
double distance_to_edges(const tin_surface *surface, uint32_t flag, const tin_point *point);

bool polygons_hold(const tin_line_set *polygons, const tin_point *point);

#endif
