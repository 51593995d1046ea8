/* The `main` of a timing program that takes three arguments and fills a surface, on one thread. */
#ifndef TIN_BENCH_SURFACE_MAIN_H
#define TIN_BENCH_SURFACE_MAIN_H

#include <stdio.h>

#include "mesh/surface.h"

typedef tin_status (*timed_run)(tin_context *context, char **argv, tin_surface *surface);

static inline int surface_main(int argc, char **argv, timed_run run)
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

#endif
