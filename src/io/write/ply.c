/* Binary PLY in map coordinates, as doubles. QGIS reads the CRS from the "crs:" comment. */
#include "io/write/crs_text.h"
#include "io/write/format.h"

static tin_status write_vertex(void *sink, uint64_t number, const tin_point *vertex)
{
    (void)number;
    char *place = tin_sink_claim(sink, 3 * sizeof(double));
    tin_put_double(tin_put_double(tin_put_double(place, vertex->x), vertex->y), vertex->z);
    return tin_sink_status(sink);
}

static tin_status write_face(void *sink, const tin_stream_triangle *triangle)
{
    char *place = tin_sink_claim(sink, 1 + 3 * sizeof(uint32_t));
    *place++ = 3;
    for (int corner = 0; corner < 3; corner++)
        place = tin_put_u32(place, (uint32_t)triangle->vertices[corner]);
    return tin_sink_status(sink);
}

tin_status tin_write_ply(tin_sink *sink, tin_stream *stream, const char *name)
{
    (void)name;
    char *crs;
    TIN_TRY(tin_crs_text(stream->context, stream->georef, TIN_CRS_SHORTEST, &crs));
    tin_sink_text(sink, "ply\nformat binary_little_endian 1.0\n");
    if (crs)
        tin_sink_print(sink, "comment crs: %l\n", crs);
    tin_free(crs);
    if (tin_xy_unit_to_record(stream->georef))
        tin_sink_print(sink, "comment xy_unit: %l\n", tin_xy_unit_to_record(stream->georef));
    if (!stream->georef->z_unit_assumed || !tin_z_unit_is_implied(stream->georef))
        tin_sink_print(sink, "comment z_unit: %l\n", stream->georef->z_unit);
    tin_sink_print(sink,
                   "element vertex %u\nproperty double x\nproperty double y\nproperty double z\n"
                   "element face %u\nproperty list uchar int vertex_indices\nend_header\n",
                   stream->vertex_count, stream->triangle_count);
    TIN_TRY(tin_stream_vertices(stream, write_vertex, sink));
    return tin_stream_triangles(stream, write_face, sink);
}
