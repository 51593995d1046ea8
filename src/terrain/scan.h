/* The triangle scanner: a plane's error at the cell centres under it. Error is the plane's height
 * minus the cell's; nodata cells are passed over. Corners are counter-clockwise, and `rule` is a
 * set of the TIN_SCAN_ bits in spans.h. Results are the same bits with any instruction set.
 *
 * Measurements are in double precision, and exact up to one rounding for corners on cell centres
 * with single-precision heights. Estimates, for searches, are in single precision and several times
 * as fast. */
#ifndef TIN_TERRAIN_SCAN_H
#define TIN_TERRAIN_SCAN_H

#include "terrain/spans.h"

typedef struct {
    uint64_t cells;
    double sum, absolute_sum, square_sum;
    double max; /* absolute */
} tin_scan_sums;

typedef struct {
    int32_t column, row;
} tin_cell;

/* A corner on a cell centre of the grid. */
typedef struct {
    int32_t column, row;
    float z;
    uint32_t flags; /* the caller's */
} tin_node;

typedef struct {
    float cost;       /* the sum of squared errors */
    float max_square; /* the largest squared error */
} tin_estimate;

typedef struct tin_scanner tin_scanner;

enum { TIN_SCAN_LONGEST_RUN = 256 };

/* Gets a run of cells in one row. `errors` is NaN at nodata. */
typedef void (*tin_cell_visitor)(void *data, int32_t column, int32_t row, int32_t count,
                                 const double *errors);

/* Error at a cell = ((z - height) * area + per_column * columns + per_row * rows) / area, where
 * columns and rows count from (column, row). Dividing last is what keeps it exact. */
typedef struct {
    double column, row, z;
    double per_column, per_row, area;
} tin_scan_plane;

typedef tin_scan_sums tin_scan_measurer(const tin_scanner *, tin_span_walk *,
                                        const tin_scan_plane *);

typedef struct {
    tin_estimate (*estimate)(const tin_scanner *, tin_span_walk *, const tin_scan_plane *,
                             tin_cell *worst);
    tin_estimate (*estimate_small)(const tin_scanner *, const tin_node *, const tin_node *,
                                   const tin_node *, bool closed, tin_cell *worst);
} tin_scan_estimators;

tin_scan_measurer tin_scan_measure_plain, tin_scan_measure_avx2, tin_scan_measure_avx512;
extern const tin_scan_estimators tin_scan_estimators_plain, tin_scan_estimators_avx2;

struct tin_scanner {
    const tin_grid *grid;
    tin_scan_measurer *measure;
    const tin_scan_estimators *estimators;
    bool goes_east; /* a hint: each triangle measured is east of the last */
};

typedef enum { TIN_SIMD_NONE, TIN_SIMD_AVX2, TIN_SIMD_AVX512 } tin_simd;

/* A processor that runs one instruction set runs those before it. */
tin_simd tin_simd_of_processor(void);

tin_scanner tin_scanner_with(const tin_grid *grid, tin_simd simd);

/* Picks the fastest kernels this processor runs. */
tin_scanner tin_scanner_for(const tin_context *context, const tin_grid *grid);

/* These three take plan points, which may lie between cells or outside the grid. */

tin_scan_sums tin_scan_triangle(const tin_scanner *scanner, const tin_point *a, const tin_point *b,
                                const tin_point *c, unsigned rule);

void tin_scan_visit(const tin_grid *grid, const tin_point *a, const tin_point *b,
                    const tin_point *c, unsigned rule, tin_cell_visitor visitor, void *data);

/* `worst`, unless NULL, gets the cell of the largest error if that is not zero. */
tin_estimate tin_scan_estimate(const tin_scanner *scanner, const tin_point *a, const tin_point *b,
                               const tin_point *c, unsigned rule, tin_cell *worst);

/* The most that rounding can have moved an estimate's largest error, if that is near `error`. */
double tin_scan_estimate_doubt(const tin_node *a, const tin_node *b, const tin_node *c,
                               double error);

/* For the kernels: what estimate_small does with a triangle that is not. */
tin_estimate tin_scan_estimate_large(const tin_scanner *scanner, const tin_node *a,
                                     const tin_node *b, const tin_node *c, bool closed,
                                     tin_cell *worst);

/* As tin_scan_estimate, for corners on cell centres, and much faster for small triangles. */
static inline tin_estimate tin_scan_estimate_nodes(const tin_scanner *scanner, const tin_node *a,
                                                   const tin_node *b, const tin_node *c,
                                                   bool closed, tin_cell *worst)
{
    return scanner->estimators->estimate_small(scanner, a, b, c, closed, worst);
}

#endif
