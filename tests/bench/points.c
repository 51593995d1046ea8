/* points FILE: times reading a file of points, and then triangulating them, sorting included. */
#include <stdio.h>

#include "bench/point_sets.h"
#include "delaunay/delaunay.h"
#include "io/read/input.h"

static tin_status run(tin_context *context, const char *path, tin_surface *surface)
{
    const double started = processor_seconds();
    tin_reader *reader;
    TIN_TRY(tin_reader_open(context, path, NULL, &reader));
    surface->frame = tin_reader_info(reader)->frame;
    surface->vertices = tin_reader_take_points(reader);
    tin_reader_close(reader);
    const double read = processor_seconds();
    TIN_TRY(tin_delaunay(context, surface, TIN_INSERT_BY_FLIPS, NULL));
    printf("{\"read\": %f, \"triangulate\": %f, \"points\": %zu}\n", read - started,
           processor_seconds() - read, surface->vertices.count);
    return TIN_OK;
}

int main(int argc, char **argv)
{
    tin_context *context = argc == 2 ? tin_context_create() : NULL;
    if (!context)
        return 2;
    tin_context_set_threads(context, 1);
    tin_surface surface = {0};
    const tin_status status = run(context, argv[1], &surface);
    if (status != TIN_OK)
        fprintf(stderr, "%s\n", tin_context_error(context));
    tin_surface_free(&surface);
    tin_context_free(context);
    return status != TIN_OK;
}
