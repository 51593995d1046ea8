/* optimize uniform|lattice COUNT SOLVER: the processor time, on one thread, of Delaunay and then of
 * lowering the worst ABN. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/random.h"
#include "bench/surface_main.h"
#include "delaunay/delaunay.h"
#include "optimize/optimize.h"

static double seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

/* Points about 30 m apart, on hills that are rough at several scales. */
static tin_status add_points(tin_context *context, bool is_lattice, size_t count,
                             tin_point_array *points)
{
    const size_t side = (size_t)ceil(sqrt((double)count));
    tin_random random = {1};
    for (size_t index = 0; index < count; index++) {
        const size_t row = index / side;
        const double x = 30 * (is_lattice ? index % side : side * tin_random_unit(&random));
        const double y = 30 * (is_lattice ? row : side * tin_random_unit(&random));
        const double z = 200 * sin(x / 1900) * cos(y / 1300) + 30 * sin((x + 2 * y) / 410) +
                         5 * sin(x / 70 + 3 * cos(y / 230));
        TIN_TRY(TIN_ARRAY_PUSH(context, points, (tin_point){x, y, z}));
    }
    return TIN_OK;
}

static tin_status run(tin_context *context, char **argv, tin_surface *surface)
{
    tin_optimize_options options;
    TIN_TRY(tin_optimize_choose(context, "abn", NULL, argv[3], -1, NAN, &options));
    options.is_delaunay = true;
    TIN_TRY(add_points(context, strcmp(argv[1], "lattice") == 0, strtoul(argv[2], NULL, 10),
                       &surface->vertices));
    const double started = seconds();
    TIN_TRY(tin_delaunay(context, surface, TIN_INSERT_BY_FLIPS, NULL));
    const double triangulated = seconds();
    tin_optimize_result result;
    TIN_TRY(tin_optimize(context, surface, &options, &result));
    printf("{\"delaunay\": %f, \"optimize\": %f, \"before\": %f, \"after\": %f, \"flips\": %llu}\n",
           triangulated - started, seconds() - triangulated, result.before, result.after,
           (unsigned long long)result.flips);
    return TIN_OK;
}

int main(int argc, char **argv)
{
    return surface_main(argc, argv, run);
}
