/* A LandXML 1.2 surface. */
#include "io/write/crs_text.h"
#include "io/write/drawing.h"

static tin_status write_point(void *data, uint64_t number, const tin_point *vertex)
{
    const tin_drawing *drawing = data;
    /* Northing comes first. */
    tin_sink_print(drawing->sink, "\t\t\t\t\t<P id=\"%u\">%g %g %g</P>\n", number + 1, vertex->y,
                   vertex->x, vertex->z * drawing->height_scale);
    return tin_sink_status(drawing->sink);
}

static tin_status write_face(void *sink, const tin_stream_triangle *triangle)
{
    tin_sink_print(sink, "\t\t\t\t\t<F>%u %u %u</F>\n", triangle->vertices[0] + 1,
                   triangle->vertices[1] + 1, triangle->vertices[2] + 1);
    return tin_sink_status(sink);
}

static void write_units(tin_sink *sink, const tin_drawing_unit *unit)
{
    tin_sink_print(sink, "\t<Units>\n\t\t<%s linearUnit=\"%s\" %s/>\n\t</Units>\n",
                   unit->is_metric ? "Metric" : "Imperial", unit->landxml_name,
                   unit->is_metric ? "areaUnit=\"squareMeter\" volumeUnit=\"cubicMeter\" "
                                     "temperatureUnit=\"celsius\" pressureUnit=\"milliBars\""
                                   : "areaUnit=\"squareFoot\" volumeUnit=\"cubicYard\" "
                                     "temperatureUnit=\"fahrenheit\" pressureUnit=\"inHG\"");
}

static tin_status write_crs(tin_sink *sink, const tin_stream *stream)
{
    char *code;
    char *wkt = NULL;
    TIN_TRY(tin_crs_text(stream->context, stream->georef, TIN_CRS_SHORTEST, &code));
    const tin_status status = tin_crs_text(stream->context, stream->georef, TIN_CRS_WKT, &wkt);
    if (code && wkt) {
        tin_sink_text(sink, "\t<CoordinateSystem");
        if (strncmp(code, "EPSG:", 5) == 0)
            tin_sink_print(sink, " epsgCode=\"%x\"", code + 5);
        tin_sink_print(sink, " ogcWktCode=\"%x\"/>\n", wkt);
    }
    tin_free(code);
    tin_free(wkt);
    return status;
}

tin_status tin_write_landxml(tin_sink *sink, tin_stream *stream, const char *name)
{
    tin_drawing drawing = {.sink = sink};
    TIN_TRY(tin_drawing_choose_unit(stream, &drawing));
    /* The schema requires a date; a fixed one keeps the same TIN the same bytes. */
    tin_sink_text(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                        "<LandXML xmlns=\"http://www.landxml.org/schema/LandXML-1.2\" "
                        "version=\"1.2\" date=\"2000-01-01\" time=\"00:00:00\">\n");
    write_units(sink, drawing.unit);
    TIN_TRY(write_crs(sink, stream));
    tin_sink_print(sink,
                   "\t<Application name=\"Tinsmith\" version=\"%s\"/>\n"
                   "\t<Surfaces>\n\t\t<Surface name=\"%x\">\n"
                   "\t\t\t<Definition surfType=\"TIN\" elevMin=\"%g\" elevMax=\"%g\">\n"
                   "\t\t\t\t<Pnts>\n",
                   tin_version(), name, stream->extent.low.z * drawing.height_scale,
                   stream->extent.high.z * drawing.height_scale);
    TIN_TRY(tin_stream_vertices(stream, write_point, &drawing));
    tin_sink_text(sink, "\t\t\t\t</Pnts>\n\t\t\t\t<Faces>\n");
    TIN_TRY(tin_stream_triangles(stream, write_face, sink));
    tin_sink_text(sink, "\t\t\t\t</Faces>\n\t\t\t</Definition>\n\t\t</Surface>\n\t</Surfaces>\n"
                        "</LandXML>\n");
    return TIN_OK;
}
