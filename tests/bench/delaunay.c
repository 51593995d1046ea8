/* delaunay uniform|clustered|lattice COUNT flip|watson: times one triangulation, sorting included.
 */
#include <stdio.h>
#include <stdlib.h>

#include "bench/point_sets.h"
#include "bench/surface_main.h"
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
    return surface_main(argc, argv, run);
}
