/* The ground frame. A position has three forms:
 *
 *   source  a raster's (column, row), whole numbers at cell centres; a point file's (x, y)
 *   plan    what all geometry works in: the ground's shape, up to one scale and a rotation
 *   map     the CRS's easting and northing, or longitude and latitude
 *
 * A raster's steps are rounded to 28 bits, so every cell centre has exact plan coordinates, and
 * cells that are collinear on the lattice are collinear for the predicates. Projected points keep
 * their coordinates untouched. All three forms have the same handedness. */
#ifndef TIN_GEOM_FRAME_H
#define TIN_GEOM_FRAME_H

#include "geom/point.h"

/* Columns and rows below this keep plan coordinates exact. */
enum { TIN_FRAME_MAX_CELLS = 1 << 24 };

typedef struct {
    /* plan = (column * column_step + row * row_skew, row * row_step) */
    double column_step, row_skew, row_step;
    /* map = (to_map[0] + column * to_map[1] + row * to_map[2], to_map[3] + ...) */
    double to_map[6];
    bool is_lattice;

    double plan_metres;   /* metres in one plan unit */
    double height_metres; /* metres in one height unit */
    double east_metres;   /* metres in one map unit, eastward */
    double north_metres;
} tin_frame;

/* `to_map` takes cell (0, 0) to its centre and must have a positive determinant. */
tin_frame tin_frame_of_lattice(const double to_map[6], double east_metres, double north_metres,
                               double height_metres);
tin_frame tin_frame_of_points(double east_metres, double north_metres, double height_metres);

static inline tin_point tin_frame_source_to_plan(const tin_frame *frame, tin_point source)
{
    return (tin_point){source.x * frame->column_step + source.y * frame->row_skew,
                       source.y * frame->row_step, source.z};
}

/* Exact for cell centres. */
static inline tin_point tin_frame_plan_to_source(const tin_frame *frame, tin_point plan)
{
    const double row = plan.y / frame->row_step;
    return (tin_point){(plan.x - row * frame->row_skew) / frame->column_step, row, plan.z};
}

tin_point tin_frame_plan_to_map(const tin_frame *frame, tin_point plan);

/* On a lattice, a position within rounding of a row or column of centres lands exactly on it. */
tin_point tin_frame_map_to_plan(const tin_frame *frame, tin_point map);

#endif
