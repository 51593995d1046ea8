/* Wavefront OBJ, with z up. Its comments hold what is needed to put the model back on the map. */
#include "io/write/crs_text.h"
#include "io/write/scene.h"

static tin_status write_vertex(void *data, uint64_t number, const tin_point *vertex)
{
    (void)number;
    const tin_scene *scene = data;
    const tin_point point = tin_scene_point(scene, vertex);
    tin_sink_print(scene->sink, "v %g %g %g\n", point.x, point.y, point.z);
    return tin_sink_status(scene->sink);
}

static tin_status write_face(void *sink, const tin_stream_triangle *triangle)
{
    tin_sink_print(sink, "f %u %u %u\n", triangle->vertices[0] + 1, triangle->vertices[1] + 1,
                   triangle->vertices[2] + 1);
    return tin_sink_status(sink);
}

tin_status tin_write_obj(tin_sink *sink, tin_stream *stream, const char *name)
{
    (void)name;
    tin_scene scene = tin_scene_of(sink, stream);
    char *crs;
    TIN_TRY(tin_crs_text(stream->context, stream->georef, TIN_CRS_SHORTEST, &crs));
    tin_sink_text(sink, "# Metres east, north and up. map = origin + vertex / metres_per_unit\n");
    if (crs)
        tin_sink_print(sink, "# crs: %l\n", crs);
    tin_free(crs);
    if (tin_xy_unit_to_record(stream->georef))
        tin_sink_print(sink, "# xy_unit: %l\n", tin_xy_unit_to_record(stream->georef));
    tin_sink_print(sink, "# z_unit: %l\n# origin: %g %g 0\n# metres_per_unit: %g %g %g\no tin\n",
                   stream->georef->z_unit, scene.origin.x, scene.origin.y, stream->metres.x,
                   stream->metres.y, stream->metres.z);
    TIN_TRY(tin_stream_vertices(stream, write_vertex, &scene));
    return tin_stream_triangles(stream, write_face, sink);
}
