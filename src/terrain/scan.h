/* The triangle scanner: a plane's error at the cell centres under it. Error is the plane's height
 * minus the cell's; nodata cells are passed over. Corners are counter-clockwise plan points, and
 * may lie between cells or outside the grid. Results are the same bits with any instruction set. */
#ifndef TIN_TERRAIN_SCAN_H
#define TIN_TERRAIN_SCAN_H

#include "terrain/grid.h"

/* A centre on an edge or corner belongs to the triangle just east of it (on a level edge, just
 * north), so triangles that tile a region share out its cells, each once. `closed` asks for the
 * centres on an edge whichever side it is: bit i for the edge that leaves corner i. */
enum { TIN_SCAN_OPEN = 0, TIN_SCAN_CLOSED = 7 };

typedef struct {
    uint64_t cells;
    double sum, absolute_sum, square_sum;
    double max; /* absolute */
} tin_scan_sums;

typedef struct tin_scan_kernels tin_scan_kernels;

typedef struct {
    const tin_grid *grid;
    const tin_scan_kernels *kernels;
} tin_scanner;

/* Picks the fastest kernels this processor runs. */
tin_scanner tin_scanner_for(const tin_context *context, const tin_grid *grid);

tin_scan_sums tin_scan_triangle(const tin_scanner *scanner, const tin_point *a, const tin_point *b,
                                const tin_point *c, unsigned closed);

#endif
