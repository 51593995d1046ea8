/* scan HEIGHTS SIDE VERTICES: times one error scan of a coarse TIN over a square of raw floats, and
 * one sum of the same cells, on one thread. */
#include <stdio.h>
#include <stdlib.h>

#include "measure/error.h"
#include "select/adaptive.h"
#include "terrain/domain.h"

enum { REPEATS = 40, LANES = 32 };

/* Independent lanes let the compiler use the widest vectors without reordering a sum. */
#ifdef __x86_64__
__attribute__((target_clones("avx2", "default")))
#endif
static float
sum_of(const float *values, size_t count)
{
    float lanes[LANES] = {0};
    for (size_t i = 0; i + LANES <= count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            lanes[lane] += values[i + lane];
    float sum = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        sum += lanes[lane];
    return sum;
}

static tin_status run(tin_context *context, const tin_grid *grid, uint32_t vertices,
                      tin_surface *surface)
{
    TIN_TRY(tin_domain_of_grid(context, grid, &(tin_domain_settings){0}, surface));
    TIN_TRY(tin_select_greedy(context, grid, &(tin_select_targets){vertices, NAN, NAN}, surface));
    double scan_seconds = INFINITY;
    double sum_seconds = INFINITY;
    double checksum = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        tin_error_summary error;
        const double started = tin_seconds();
        TIN_TRY(tin_measure_error(context, surface, grid, false, &error));
        const double scanned = tin_seconds();
        checksum += error.rmse + sum_of(grid->floats, tin_grid_cell_count(grid));
        sum_seconds = fmin(sum_seconds, tin_seconds() - scanned);
        scan_seconds = fmin(scan_seconds, scanned - started);
    }
    printf("{\"scan\": %f, \"sum\": %f, \"triangles\": %u, \"checksum\": %g}\n", scan_seconds,
           sum_seconds, surface->mesh.triangle_count, checksum);
    return TIN_OK;
}

static tin_status read_grid(tin_context *context, const char *path, int32_t side, tin_grid *grid)
{
    const tin_frame frame = tin_frame_of_lattice((double[6]){0, 1, 0, 0, 0, 1}, 1, 1, 1);
    TIN_TRY(tin_grid_create(context, side, side, &frame, grid));
    FILE *file = fopen(path, "rb");
    const size_t cells = tin_grid_cell_count(grid);
    const bool is_read = file && fread(grid->floats, sizeof(float), cells, file) == cells;
    if (file)
        fclose(file);
    return is_read ? TIN_OK : tin_fail(context, TIN_ERROR_INPUT, "%s: cannot be read", path);
}

int main(int count, char **arguments)
{
    if (count != 4)
        return 2;
    tin_context *context = tin_context_create();
    if (!context)
        return 1;
    tin_context_set_threads(context, 1);
    tin_grid grid = {0};
    tin_surface surface = {0};
    tin_status status =
        read_grid(context, arguments[1], (int32_t)strtol(arguments[2], NULL, 10), &grid);
    if (status == TIN_OK)
        status = run(context, &grid, (uint32_t)strtol(arguments[3], NULL, 10), &surface);
    if (status != TIN_OK)
        fprintf(stderr, "%s\n", tin_context_error(context));
    tin_surface_free(&surface);
    tin_grid_free(&grid);
    tin_context_free(context);
    return status != TIN_OK;
}
