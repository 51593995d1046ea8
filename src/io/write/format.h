/* The table of output formats. */
#ifndef TIN_IO_WRITE_FORMAT_H
#define TIN_IO_WRITE_FORMAT_H

#include "io/write/layer.h"
#include "io/write/sink.h"
#include "io/write/stream.h"

enum {
    TIN_FORMAT_MANY_LAYERS = 1, /* one file holds them all */
    TIN_FORMAT_PROJECTED = 2,   /* has no way to say that x and y are degrees */
    TIN_FORMAT_NO_CRS = 4,
    TIN_FORMAT_NO_UNITS = 8
};

/* A format has one of the two functions, or neither if it is the raster. */
typedef struct tin_format {
    const char *extension;
    const char *description;
    unsigned traits;
    uint64_t max_triangles; /* 0 for no limit */
    const char *const *sidecars;

    /* `name` is the surface's. */
    tin_status (*write_mesh)(tin_sink *sink, tin_stream *stream, const char *name);

    tin_status (*write_layers)(tin_output *output, const struct tin_format *format,
                               const tin_layer *layers, size_t count);
    const char *driver; /* OGR's, with its options for a layer */
    const char *const *options;
} tin_format;

static inline bool tin_format_is_raster(const tin_format *format)
{
    return !format->write_layers && !format->write_mesh;
}

/* By the path's extension, in any case; a usage error that lists the formats if there is none. */
tin_status tin_format_for_tin(tin_context *context, const char *path, const tin_format **format);

/* The same among the formats that hold layers, and CSV if `points` is set. */
tin_status tin_format_for_layer(tin_context *context, const char *path, bool points,
                                const tin_format **format);

tin_status tin_write_shapefile(tin_output *output, const tin_format *format,
                               const tin_layer *layers, size_t count);
tin_status tin_write_through_ogr(tin_output *output, const tin_format *format,
                                 const tin_layer *layers, size_t count);
tin_status tin_write_csv(tin_output *output, const tin_format *format, const tin_layer *layers,
                         size_t count);

tin_status tin_write_ply(tin_sink *sink, tin_stream *stream, const char *name);
tin_status tin_write_2dm(tin_sink *sink, tin_stream *stream, const char *name);
tin_status tin_write_landxml(tin_sink *sink, tin_stream *stream, const char *name);
tin_status tin_write_dxf(tin_sink *sink, tin_stream *stream, const char *name);
tin_status tin_write_obj(tin_sink *sink, tin_stream *stream, const char *name);
tin_status tin_write_glb(tin_sink *sink, tin_stream *stream, const char *name);
tin_status tin_write_stl(tin_sink *sink, tin_stream *stream, const char *name);

tin_status tin_write_geotiff(tin_output *output, tin_stream *stream,
                             const tin_write_options *options);

#endif
