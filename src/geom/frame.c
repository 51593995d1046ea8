#include "geom/frame.h"

#include <math.h>

enum { STEP_BITS = 28 };

/* In cells: above the rounding of map coordinates written as text, far below any survey's reach. */
static const double SNAP_DISTANCE = 1e-6;

static double round_like(double value, double largest)
{
    int exponent;
    (void)frexp(largest, &exponent);
    return ldexp(round(ldexp(value, STEP_BITS - exponent)), exponent - STEP_BITS);
}

tin_frame tin_frame_of_lattice(const double to_map[6], double east_metres, double north_metres,
                               double height_metres)
{
    const double column[2] = {to_map[1] * east_metres, to_map[4] * north_metres};
    const double row[2] = {to_map[2] * east_metres, to_map[5] * north_metres};
    const double width = hypot(column[0], column[1]);
    /* In units of a cell's width, so that square cells have whole plan coordinates. */
    const double skew = (column[0] * row[0] + column[1] * row[1]) / (width * width);
    const double depth = (column[0] * row[1] - column[1] * row[0]) / (width * width);
    tin_frame frame = {
        .column_step = 1,
        .row_skew = round_like(skew, fmax(1, fabs(skew))),
        .row_step = round_like(depth, depth),
        .is_lattice = true,
        .plan_metres = width,
        .height_metres = height_metres,
        .east_metres = east_metres,
        .north_metres = north_metres,
    };
    memcpy(frame.to_map, to_map, sizeof frame.to_map);
    return frame;
}

tin_frame tin_frame_of_points(double east_metres, double north_metres, double height_metres)
{
    return (tin_frame){
        .column_step = east_metres / north_metres,
        .row_step = 1,
        .to_map = {0, 1, 0, 0, 0, 1},
        .plan_metres = north_metres,
        .height_metres = height_metres,
        .east_metres = east_metres,
        .north_metres = north_metres,
    };
}

/* Scaling a longitude there and back can change its last bit; prefer the decimal that was read. */
static double restore_longitude(const tin_frame *frame, double plan_x, double longitude)
{
    const double decimal = round(longitude * 1e11) / 1e11;
    return decimal * frame->column_step == plan_x ? decimal : longitude;
}

tin_point tin_frame_plan_to_map(const tin_frame *frame, tin_point plan)
{
    tin_point source = tin_frame_plan_to_source(frame, plan);
    if (!frame->is_lattice) {
        if (frame->column_step != 1)
            source.x = restore_longitude(frame, plan.x, source.x);
        return source;
    }
    const double *m = frame->to_map;
    return (tin_point){m[0] + source.x * m[1] + source.y * m[2],
                       m[3] + source.x * m[4] + source.y * m[5], plan.z};
}

static double snap(double cells)
{
    const double whole = round(cells) + 0.0; /* never minus zero */
    return fabs(cells - whole) < SNAP_DISTANCE ? whole : cells;
}

tin_point tin_frame_map_to_plan(const tin_frame *frame, tin_point map)
{
    if (!frame->is_lattice)
        return tin_frame_source_to_plan(frame, map);
    const double *m = frame->to_map;
    const double east = map.x - m[0];
    const double north = map.y - m[3];
    const double determinant = m[1] * m[5] - m[2] * m[4];
    const tin_point source = {snap((east * m[5] - north * m[2]) / determinant),
                              snap((north * m[1] - east * m[4]) / determinant), map.z};
    return tin_frame_source_to_plan(frame, source);
}
