/* scan: times one error scan of a coarse TIN, and one sum of the same cells, on one thread. */
#include <stdio.h>

#include "measure/error.h"
#include "select/adaptive.h"
#include "support/terrains.h"
#include "terrain/domain.h"

enum { SIDE = 3601, VERTICES = 1000, REPEATS = 15, LANES = 32 };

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

static tin_status run(tin_context *context, const tin_grid *grid, tin_surface *surface)
{
    TIN_TRY(tin_domain_of_grid(context, grid, &(tin_domain_settings){0}, surface));
    TIN_TRY(tin_select_greedy(context, grid, &(tin_select_targets){VERTICES, NAN, NAN}, surface));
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

int main(void)
{
    tin_context *context = tin_context_create();
    if (!context)
        return 1;
    tin_context_set_threads(context, 1);
    tin_random random = {1};
    tin_grid grid =
        make_terrain(context, &random, (terrain_recipe){.width = SIDE, .height = SIDE, .noise = 1});
    tin_surface surface = {0};
    const tin_status status = run(context, &grid, &surface);
    if (status != TIN_OK)
        fprintf(stderr, "%s\n", tin_context_error(context));
    tin_surface_free(&surface);
    tin_grid_free(&grid);
    tin_context_free(context);
    return status != TIN_OK;
}
