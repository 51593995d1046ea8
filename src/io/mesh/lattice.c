#include "io/mesh/lattice.h"

#include <math.h>
#include <stdlib.h>

/* In cells, as for tin_frame_map_to_plan. */
static const double TOLERANCE = 1e-6;

static int compare_numbers(const void *one, const void *other)
{
    const double a = *(const double *)one;
    const double b = *(const double *)other;
    return (a > b) - (a < b);
}

/* Sorts the values. Returns 0 unless they are whole steps apart, with few steps between them: any
 * survey is on a lattice of millimetres. */
static double common_step(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_numbers);
    const double range = values[count - 1] - values[0];
    double least = range;
    for (size_t i = 1; i < count; i++)
        if (values[i] - values[i - 1] > 1e-9 * range)
            least = fmin(least, values[i] - values[i - 1]);
    const double steps = round(range / least);
    if (!(steps <= 4 * (double)count && steps < TIN_FRAME_MAX_CELLS))
        return 0;
    const double step = range / steps;
    for (size_t i = 0; i < count; i++)
        if (fabs(remainder((values[i] - values[0]) / step, 1)) >= TOLERANCE)
            return 0;
    return step;
}

tin_status tin_recover_lattice(tin_context *context, const tin_point_array *points,
                               tin_frame *frame)
{
    double *values = tin_alloc(context, points->count, sizeof *values);
    if (!values)
        return TIN_ERROR_MEMORY;
    double to_map[6] = {0};
    for (int axis = 0; axis < 2; axis++) {
        for (size_t i = 0; i < points->count; i++)
            values[i] = axis == 0 ? points->items[i].x : points->items[i].y;
        to_map[1 + 4 * axis] = common_step(values, points->count);
        to_map[3 * axis] = values[0];
    }
    tin_free(values);
    if (to_map[1] > 0 && to_map[5] > 0)
        *frame = tin_frame_of_lattice(to_map, frame->east_metres, frame->north_metres,
                                      frame->height_metres);
    return TIN_OK;
}
