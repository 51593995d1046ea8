/* delaunay uniform|clustered|lattice COUNT flip|watson: times one triangulation, sorting included.
 */
#include <stdio.h>
#include <stdlib.h>

#include "bench/point_sets.h"
#include "delaunay/delaunay.h"

static tin_status run(tin_context *context, char **argv, tin_surface *surface)
{
    const size_t count = strtoul(argv[2], NULL, 10);
    tin_random random = {1};
    TIN_TRY(TIN_ARRAY_RESERVE(context, &surface->vertices, count));
    for (size_t i = 0; i < count; i++) {
        tin_point point = {0};
        make_point(argv[1], i, count, &random, &point.x, &point.y);
        surface->vertices.items[surface->vertices.count++] = point;
    }
    const bool by_cavity = strcmp(argv[3], "watson") == 0;
    const double started = processor_seconds();
    TIN_TRY(tin_delaunay(context, surface, by_cavity ? TIN_INSERT_BY_CAVITY : TIN_INSERT_BY_FLIPS,
                         NULL));
    printf("{\"seconds\": %f, \"triangles\": %u}\n", processor_seconds() - started,
           surface->mesh.triangle_count);
    return TIN_OK;
}

int main(int argc, char **argv)
{
    tin_context *context = argc == 4 ? tin_context_create() : NULL;
    if (!context)
        return 2;
    tin_context_set_threads(context, 1);
    tin_surface surface = {.frame = tin_frame_of_points(1, 1, 1)};
    const tin_status status = run(context, argv, &surface);
    if (status != TIN_OK)
        fprintf(stderr, "%s\n", tin_context_error(context));
    tin_surface_free(&surface);
    tin_context_free(context);
    return status != TIN_OK;
}
