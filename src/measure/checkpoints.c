#include "measure/checkpoints.h"

#include <stdlib.h>

#include "base/random.h"
#include "mesh/locate.h"

enum { SHUFFLE_ROUNDS = 4, POINTS_PER_CHECK = 4096 };

/* A seeded shuffle of the numbers below 4^half_bits, as a Feistel network: it draws without
 * repeats, and needs no memory for a raster of any size. */
static uint64_t shuffle(uint64_t number, int half_bits, uint64_t seed)
{
    const uint64_t mask = (UINT64_C(1) << half_bits) - 1;
    uint64_t high = number >> half_bits;
    uint64_t low = number & mask;
    tin_random keys = {seed};
    for (int round = 0; round < SHUFFLE_ROUNDS; round++) {
        const uint64_t mixed = high ^ (tin_hash(low + tin_random_next(&keys)) & mask);
        high = low;
        low = mixed;
    }
    return high << half_bits | low;
}

static int half_bits_for(uint64_t cells)
{
    return (65 - __builtin_clzll(cells | 1)) / 2;
}

uint64_t tin_checkpoint_turn(uint64_t cell, uint64_t cells, uint64_t seed)
{
    const int half_bits = half_bits_for(cells);
    const uint64_t mask = (UINT64_C(1) << half_bits) - 1;
    uint64_t high = cell >> half_bits;
    uint64_t low = cell & mask;
    tin_random random = {seed};
    uint64_t keys[SHUFFLE_ROUNDS];
    for (int round = 0; round < SHUFFLE_ROUNDS; round++)
        keys[round] = tin_random_next(&random);
    for (int round = SHUFFLE_ROUNDS; round-- > 0;) {
        const uint64_t unmixed = low ^ (tin_hash(high + keys[round]) & mask);
        low = high;
        high = unmixed;
    }
    return high << half_bits | low;
}

static tin_status draw(tin_context *context, const tin_locator *locator, const tin_grid *grid,
                       uint64_t count, uint64_t seed, tin_point_array *points)
{
    const uint64_t cells = tin_grid_cell_count(grid);
    const int half_bits = half_bits_for(cells);
    for (uint64_t turn = 0; turn >> (2 * half_bits) == 0 && points->count < count; turn++) {
        if (turn % POINTS_PER_CHECK == 0)
            TIN_TRY(tin_check_cancel(context));
        const uint64_t cell = shuffle(turn, half_bits, seed);
        if (cell >= cells || isnan(tin_grid_height_at(grid, cell)))
            continue;
        const uint64_t width = (uint64_t)grid->width;
        const tin_point point =
            tin_grid_point(grid, (int32_t)(cell % width), (int32_t)(cell / width));
        if (tin_locate(locator, &point) != TIN_NONE)
            TIN_TRY(TIN_ARRAY_PUSH(context, points, point));
    }
    return TIN_OK;
}

tin_status tin_draw_checkpoints(tin_context *context, const tin_surface *surface,
                                const tin_grid *grid, uint64_t count, uint64_t seed,
                                tin_point_array *points)
{
    if (count == 0)
        return TIN_OK;
    tin_locator locator = {0};
    tin_status status = tin_locator_create(context, surface, &locator);
    if (status == TIN_OK)
        status = draw(context, &locator, grid, count, seed, points);
    tin_locator_free(&locator);
    return status;
}

static int compare_doubles(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

tin_error_summary tin_summarize_errors(double *errors, size_t count)
{
    if (count == 0)
        return (tin_error_summary){0, NAN, NAN, NAN, NAN, NAN};
    double sum = 0;
    double absolute_sum = 0;
    double square_sum = 0;
    for (size_t index = 0; index < count; index++) {
        sum += errors[index];
        errors[index] = fabs(errors[index]);
        absolute_sum += errors[index];
        square_sum += errors[index] * errors[index];
    }
    qsort(errors, count, sizeof *errors, compare_doubles);
    return (tin_error_summary){
        .cells = count,
        .rmse = sqrt(square_sum / count),
        .mae = absolute_sum / count,
        .bias = sum / count,
        .le95 = errors[(95 * count + 99) / 100 - 1],
        .max = errors[count - 1],
    };
}

static tin_status measure(tin_context *context, const tin_locator *locator, const tin_point *points,
                          size_t count, double *errors, tin_error_summary *summary)
{
    size_t covered = 0;
    for (size_t index = 0; index < count; index++) {
        if (index % POINTS_PER_CHECK == 0)
            TIN_TRY(tin_check_cancel(context));
        const double error = tin_locator_height(locator, &points[index], 0) - points[index].z;
        if (!isnan(error))
            errors[covered++] = error;
    }
    *summary = tin_summarize_errors(errors, covered);
    return TIN_OK;
}

tin_status tin_measure_checkpoints(tin_context *context, const tin_surface *surface,
                                   const tin_point *points, size_t count,
                                   tin_error_summary *summary)
{
    *summary = (tin_error_summary){0, NAN, NAN, NAN, NAN, NAN};
    if (count == 0)
        return TIN_OK;
    tin_locator locator = {0};
    double *errors = tin_alloc(context, count, sizeof *errors);
    tin_status status = errors ? tin_locator_create(context, surface, &locator) : TIN_ERROR_MEMORY;
    if (status == TIN_OK)
        status = measure(context, &locator, points, count, errors, summary);
    tin_locator_free(&locator);
    tin_free(errors);
    return status;
}
