/* DXF release 12, one 3DFACE a triangle. OGR's driver cannot write that entity. */
#include "io/text.h"
#include "io/write/drawing.h"

enum { LAYER_NAME_LENGTH = 31 };

/* The format has no escapes, and allows little in a name. */
static void name_layer(const char *name, char layer[LAYER_NAME_LENGTH + 1])
{
    size_t length = 0;
    for (; name[length] && length < LAYER_NAME_LENGTH; length++) {
        const char c = name[length];
        layer[length] = tin_is_letter(c) || tin_is_digit(c) || c == '-' ? c : '_';
    }
    layer[length] = '\0';
}

/* The codes of corner i are 10 + i, 20 + i and 30 + i. */
static void write_corner(const tin_drawing *drawing, uint64_t i, const tin_point *point)
{
    tin_sink_print(drawing->sink, "1%u\n%g\n2%u\n%g\n3%u\n%g\n", i, point->x, i, point->y, i,
                   point->z * drawing->height_scale);
}

static tin_status write_face(void *data, const tin_stream_triangle *triangle)
{
    const tin_drawing *drawing = data;
    tin_sink_print(drawing->sink, "0\n3DFACE\n8\n%s\n", drawing->name);
    for (uint64_t corner = 0; corner < 4; corner++)
        write_corner(drawing, corner, &triangle->corners[corner < 3 ? corner : 2]);
    return tin_sink_status(drawing->sink);
}

tin_status tin_write_dxf(tin_sink *sink, tin_stream *stream, const char *name)
{
    char layer[LAYER_NAME_LENGTH + 1];
    name_layer(name, layer);
    tin_drawing drawing = {.sink = sink, .name = layer};
    TIN_TRY(tin_drawing_choose_unit(stream, &drawing));
    tin_sink_print(sink, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n%u\n",
                   drawing.unit->dxf_code);
    tin_sink_text(sink, "9\n$EXTMIN\n");
    write_corner(&drawing, 0, &stream->extent.low);
    tin_sink_text(sink, "9\n$EXTMAX\n");
    write_corner(&drawing, 0, &stream->extent.high);
    tin_sink_text(sink, "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
    TIN_TRY(tin_stream_triangles(stream, write_face, &drawing));
    tin_sink_text(sink, "0\nENDSEC\n0\nEOF\n");
    return TIN_OK;
}
