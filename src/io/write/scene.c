#include "io/write/scene.h"

#include <inttypes.h>

#include "geom/predicates.h"
#include "io/write/number.h"

/* To a power of ten that is small beside the terrain, so that people can type it. */
static double round_origin(double centre, double size)
{
    const double exponent = floor(log10(size)) - 1;
    const double power = pow(10, fabs(exponent));
    return exponent < 0 ? round(centre * power) / power : round(centre / power) * power;
}

tin_scene tin_scene_of(tin_sink *sink, const tin_stream *stream)
{
    const tin_extent *extent = &stream->extent;
    const tin_point centre = tin_extent_centre(extent);
    const double size = fmax(extent->high.x - extent->low.x, extent->high.y - extent->low.y);
    const tin_point origin = {round_origin(centre.x, size), round_origin(centre.y, size), 0};
    char x[TIN_NUMBER_SIZE];
    char y[TIN_NUMBER_SIZE];
    const int x_length = (int)tin_format_exact(origin.x, x);
    const int y_length = (int)tin_format_exact(origin.y, y);
    const char *label = stream->georef->label;
    tin_warn(stream->context,
             "%s: the format has no CRS, so coordinates are metres from (%.*s, %.*s)%s%s",
             stream->path, x_length, x, y_length, y, label ? " in " : "", label ? label : "");
    return (tin_scene){.sink = sink, .stream = stream, .origin = origin};
}

void tin_scene_round_triangle(tin_scene *scene, const tin_stream_triangle *triangle,
                              tin_point corners[3])
{
    for (int corner = 0; corner < 3; corner++) {
        const tin_point exact = tin_scene_point(scene, &triangle->corners[corner]);
        corners[corner] = (tin_point){(float)exact.x, (float)exact.y, (float)exact.z};
    }
    scene->collapsed += tin_orientation(&corners[0], &corners[1], &corners[2]) <= 0;
}

void tin_scene_warn_of_collapse(const tin_scene *scene)
{
    if (scene->collapsed > 0)
        tin_warn(scene->stream->context,
                 "%s: single precision flattens %" PRIu64 " of the thinnest triangles; OBJ and PLY "
                 "keep every digit",
                 scene->stream->path, scene->collapsed);
}
