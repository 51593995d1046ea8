/* The 2DM mesh of SMS, TUFLOW and QGIS. Every triangle has material 1. */
#include "io/write/format.h"

static tin_status write_element(void *sink, const tin_stream_triangle *triangle)
{
    tin_sink_print(sink, "E3T %u %u %u %u 1\n", triangle->number + 1, triangle->vertices[0] + 1,
                   triangle->vertices[1] + 1, triangle->vertices[2] + 1);
    return tin_sink_status(sink);
}

static tin_status write_node(void *sink, uint64_t number, const tin_point *vertex)
{
    tin_sink_print(sink, "ND %u %g %g %g\n", number + 1, vertex->x, vertex->y, vertex->z);
    return tin_sink_status(sink);
}

tin_status tin_write_2dm(tin_sink *sink, tin_stream *stream, const char *name)
{
    (void)name;
    tin_sink_text(sink, "MESH2D\n");
    TIN_TRY(tin_stream_triangles(stream, write_element, sink));
    return tin_stream_vertices(stream, write_node, sink);
}
