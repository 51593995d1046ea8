/* Binary STL, with z up. */
#include "geom/normal.h"
#include "io/write/scene.h"

enum { HEADER_SIZE = 80, FACET_SIZE = 50 };

static char *put_vector(char *place, tin_point vector)
{
    place = tin_put_float(tin_put_float(place, (float)vector.x), (float)vector.y);
    return tin_put_float(place, (float)vector.z);
}

static tin_status write_facet(void *data, const tin_stream_triangle *triangle)
{
    tin_scene *scene = data;
    const tin_point normal = tin_normal_of(triangle->corners, scene->stream->metres);
    const double length = sqrt(normal.x * normal.x + normal.y * normal.y + normal.z * normal.z);
    const double scale = length > 0 ? 1 / length : 0;
    char *place = tin_sink_claim(scene->sink, FACET_SIZE);
    place = put_vector(place, (tin_point){normal.x * scale, normal.y * scale, normal.z * scale});
    tin_point corners[3];
    tin_scene_round_triangle(scene, triangle, corners);
    for (int corner = 0; corner < 3; corner++)
        place = put_vector(place, corners[corner]);
    place[0] = place[1] = 0;
    return tin_sink_status(scene->sink);
}

tin_status tin_write_stl(tin_sink *sink, tin_stream *stream, const char *name)
{
    (void)name;
    tin_scene scene = tin_scene_of(sink, stream);
    tin_sink_print(sink, "Tinsmith: metres from %g %g", scene.origin.x, scene.origin.y);
    while (tin_sink_position(sink) < HEADER_SIZE)
        tin_sink_text(sink, " ");
    tin_put_u32(tin_sink_claim(sink, 4), (uint32_t)stream->triangle_count);
    TIN_TRY(tin_stream_triangles(stream, write_facet, &scene));
    tin_scene_warn_of_collapse(&scene);
    return TIN_OK;
}
