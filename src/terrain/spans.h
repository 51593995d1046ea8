/* Which cell centres lie under a triangle, as one run of columns for each row. */
#ifndef TIN_TERRAIN_SPANS_H
#define TIN_TERRAIN_SPANS_H

#include "terrain/grid.h"

/* A centre on an edge or corner belongs to the triangle just east of it (on a level edge, just
 * north), so triangles that tile a region share out its cells, each once. A set of these bits
 * changes that: bit i claims the centres on the edge that leaves corner i, whichever side it is. */
enum { TIN_SCAN_OPEN = 0, TIN_SCAN_CLOSED = 7, TIN_SCAN_WITHOUT_CORNERS = 8 };

enum { TIN_SPAN_BATCH = 64 };

typedef struct {
    int32_t column, count;
} tin_span;

typedef struct {
    int32_t first_row, row_count;
    tin_span spans[TIN_SPAN_BATCH];
} tin_span_batch;

/* An edge's column at the next row, in 32.32 fixed point. */
typedef struct {
    int64_t column, step;
} tin_span_edge;

typedef struct {
    const tin_grid *grid;
    unsigned rule;
    int32_t row, end_row;
    tin_point positions[3]; /* columns and rows */
    tin_point plan[3];
    bool steps_exactly; /* else each span's ends are settled by the exact predicate */
    tin_span_edge west[2], east[2];
} tin_span_walk;

/* Corners are counter-clockwise plan points, and may lie between cells or outside the grid. */
void tin_span_walk_start(tin_span_walk *walk, const tin_grid *grid, const tin_point *a,
                         const tin_point *b, const tin_point *c, unsigned rule);

/* The same for corners given as whole columns and rows within the grid. */
void tin_span_walk_start_on_cells(tin_span_walk *walk, const tin_grid *grid,
                                  const tin_point positions[3], unsigned rule);

/* Fills the batch with the next rows; false when there are none. Spans may be empty. */
bool tin_span_walk_next(tin_span_walk *walk, tin_span_batch *batch);

/* The whole column or row of a position that may lie beyond the grid, from 0 to `end`. */
static inline int32_t tin_clamp_position(double position, int32_t end)
{
    const double from_zero = position > 0 ? position : 0;
    return (int32_t)(from_zero < end ? from_zero : end);
}

/* Whether a plan point is exactly a cell's centre, and which. */
bool tin_grid_cell_of(const tin_grid *grid, const tin_point *plan, int32_t *column, int32_t *row);

#endif
