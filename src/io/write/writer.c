#include "io/write/writer.h"

#include <inttypes.h>
#include <stdio.h>

#include "io/write/crs_text.h"
#include "io/write/format.h"
#include "io/write/names.h"
#include "io/write/tin_layers.h"

struct tin_writer {
    tin_context *context;
    const tin_format *format;
    tin_write_options options;
    tin_georef target; /* empty unless the output has another CRS than the input */
    const char *path;

    /* The first layer has the path that was given. Other formats have one output, and no layers. */
    int layer_count;
    tin_layer_kind layers[TIN_LAYER_KINDS];
    tin_output *outputs[TIN_LAYER_KINDS];
};

static bool wants_error(const tin_write_options *options)
{
    return options->values && strcmp(options->values, "error") == 0;
}

static tin_status misuse(const tin_writer *writer, const char *advice)
{
    return tin_fail(writer->context, TIN_ERROR_USAGE, "%s: %s", writer->path, advice);
}

static tin_status check_raster_options(const tin_writer *writer)
{
    const tin_write_options *options = &writer->options;
    if (!tin_format_is_raster(writer->format))
        return options->values || options->cell_size != 0
                   ? misuse(writer, "--values and --cell-size are for a raster; write a .tif")
                   : TIN_OK;
    if (options->values && !wants_error(options) && strcmp(options->values, "height") != 0)
        return misuse(writer, "--values must be height or error");
    if (!(options->cell_size >= 0 && isfinite(options->cell_size)))
        return misuse(writer, "--cell-size must be above 0");
    if (wants_error(options) && options->cell_size > 0)
        return misuse(writer, "error is measured at the DEM's own cells; leave out --cell-size");
    if (options->to_crs && options->cell_size == 0)
        return misuse(writer, "a raster in another CRS has cells of its own; give --cell-size");
    return TIN_OK;
}

static tin_status parse_layers(tin_writer *writer)
{
    const char *list = writer->options.layers;
    if (list && !writer->format->write_layers)
        return misuse(writer, "--layers is for the GIS formats: .shp, .gpkg, .fgb or .geojson");
    bool wanted[TIN_LAYER_KINDS] = {!list};
    for (const char *word = list; word;) {
        const size_t length = strcspn(word, ",");
        tin_layer_kind kind = 0;
        while (kind < TIN_LAYER_KINDS && (strlen(tin_layer_kind_name(kind)) != length ||
                                          strncmp(word, tin_layer_kind_name(kind), length) != 0))
            kind++;
        if (kind == TIN_LAYER_KINDS)
            return tin_fail(writer->context, TIN_ERROR_USAGE,
                            "--layers: '%.*s' is not a layer; use triangles, vertices or edges",
                            (int)length, word);
        wanted[kind] = true;
        word = word[length] ? word + length + 1 : NULL;
    }
    for (tin_layer_kind kind = 0; kind < TIN_LAYER_KINDS; kind++)
        if (wanted[kind])
            writer->layers[writer->layer_count++] = kind;
    return TIN_OK;
}

static tin_status add_outputs(tin_writer *writer, tin_transaction *transaction, const char *path)
{
    const tin_format *format = writer->format;
    TIN_TRY(tin_transaction_add(transaction, path, format->sidecars, &writer->outputs[0]));
    writer->path = tin_output_path(writer->outputs[0]);
    const char *extension = tin_path_extension(path);
    for (int i = 1; i < writer->layer_count && !(format->traits & TIN_FORMAT_MANY_LAYERS); i++) {
        char *other = tin_format_string(writer->context, "%.*s_%s%s", (int)(extension - path), path,
                                        tin_layer_kind_name(writer->layers[i]), extension);
        if (!other)
            return TIN_ERROR_MEMORY;
        const tin_status status =
            tin_transaction_add(transaction, other, format->sidecars, &writer->outputs[i]);
        tin_free(other);
        TIN_TRY(status);
    }
    return TIN_OK;
}

static tin_status set_up(tin_writer *writer, tin_transaction *transaction, const char *path)
{
    TIN_TRY(tin_format_for_tin(writer->context, path, &writer->format));
    TIN_TRY(check_raster_options(writer));
    TIN_TRY(parse_layers(writer));
    if (writer->options.to_crs)
        TIN_TRY(tin_georef_of_target(writer->context, writer->options.to_crs, &writer->target));
    if (writer->target.is_geographic && (writer->format->traits & TIN_FORMAT_PROJECTED))
        return misuse(writer, "the format cannot hold degrees; give --to-crs a projected CRS");
    return add_outputs(writer, transaction, path);
}

tin_status tin_writer_create(tin_context *context, tin_transaction *transaction, const char *path,
                             const tin_write_options *options, tin_writer **writer)
{
    *writer = tin_alloc(context, 1, sizeof **writer);
    if (!*writer)
        return TIN_ERROR_MEMORY;
    **writer = (tin_writer){.context = context, .path = path};
    if (options)
        (*writer)->options = *options;
    const tin_status status = set_up(*writer, transaction, path);
    if (status != TIN_OK) {
        tin_writer_free(*writer);
        *writer = NULL;
    }
    return status;
}

tin_status tin_writer_check(tin_writer *writer, const tin_georef *georef, uint64_t triangles)
{
    const tin_write_options *options = &writer->options;
    const tin_format *format = writer->format;
    if (options->to_crs && !georef->wkt)
        return misuse(writer, "the input has no CRS to reproject from; give it with --crs");
    if (tin_format_is_raster(format) && options->cell_size == 0 &&
        !(options->like && options->like->width))
        return misuse(writer,
                      wants_error(options)
                          ? "a raster of error needs a DEM; use convert with --like DEM"
                          : "a raster needs cells; give --cell-size, or convert --like DEM");
    if (writer->layers[0] != TIN_LAYER_TRIANGLES || format->max_triangles == 0 ||
        triangles <= format->max_triangles)
        return TIN_OK;
    return tin_fail(writer->context, TIN_ERROR_LIMIT,
                    "%s: %" PRIu64 " triangles would pass the format's limit of %" PRIu64
                    "%s; write a GeoPackage (.gpkg) or FlatGeobuf (.fgb)",
                    writer->path, triangles, format->max_triangles,
                    format->write_layers ? " (2 GB)" : "");
}

/* The target keeps the input's heights. */
static tin_status survey(tin_writer *writer, const tin_georef *georef, tin_stream *stream)
{
    if (writer->target.wkt) {
        memcpy(writer->target.z_unit, georef->z_unit, sizeof georef->z_unit);
        writer->target.z_unit_assumed = georef->z_unit_assumed;
    }
    *stream = (tin_stream){
        .context = writer->context,
        .path = writer->path,
        .pieces = stream->pieces,
        .georef = writer->target.wkt ? &writer->target : georef,
        .source_wkt = writer->target.wkt ? georef->wkt : NULL,
        .passes = writer->format->write_mesh ? 2 : writer->layer_count,
    };
    return tin_stream_survey(stream);
}

static tin_status target_utm_zone(tin_writer *writer, const tin_georef *georef, tin_point centre)
{
    const int zone = 1 + (int)fmod(centre.x + 180 + 720, 360) / 6;
    OGRSpatialReferenceH crs;
    TIN_TRY(tin_crs_parse(writer->context, writer->path, georef->wkt, &crs));
    /* On the input's own datum, so that no shift is needed. */
    OSRDemoteTo2D(crs, NULL);
    char name[32];
    snprintf(name, sizeof name, "UTM zone %d%c", zone, centre.y < 0 ? 'S' : 'N');
    OSRSetProjCS(crs, name);
    OSRSetUTM(crs, zone, centre.y >= 0);
    tin_georef_free(&writer->target);
    const tin_georef_source source = {.path = writer->path, .crs = crs};
    const tin_status status = tin_georef_resolve(writer->context, &source, &writer->target);
    OSRRelease(crs);
    tin_warn(writer->context,
             "%s: the format cannot hold degrees, so it is in %s; --to-crs chooses another CRS",
             writer->path, name);
    return status;
}

static tin_status write_layers(tin_writer *writer, tin_stream *stream)
{
    const tin_format *format = writer->format;
    char names[TIN_LAYER_KINDS][TIN_NAME_SIZE + 16];
    tin_layer layers[TIN_LAYER_KINDS];
    for (int i = 0; i < writer->layer_count; i++) {
        tin_name_from_path(writer->path, names[i]);
        if (i > 0)
            snprintf(strchr(names[i], '\0'), 16, "_%s", tin_layer_kind_name(writer->layers[i]));
        layers[i] = tin_layer_of_stream(stream, writer->layers[i], names[i]);
    }
    if (format->traits & TIN_FORMAT_MANY_LAYERS)
        return format->write_layers(writer->outputs[0], format, layers, writer->layer_count);
    for (int i = 0; i < writer->layer_count; i++)
        TIN_TRY(format->write_layers(writer->outputs[i], format, &layers[i], 1));
    return TIN_OK;
}

static void warn_of_losses(const tin_writer *writer, const tin_georef *georef)
{
    const unsigned traits = writer->format->traits;
    if ((traits & TIN_FORMAT_NO_CRS) && georef->wkt)
        tin_warn(writer->context, "%s: the format cannot record the CRS, which is %s", writer->path,
                 georef->label);
    if ((traits & TIN_FORMAT_NO_UNITS) && !tin_z_unit_is_implied(georef))
        tin_warn(writer->context, "%s: the format cannot record the height unit, which is %s",
                 writer->path, georef->z_unit);
}

static tin_status write_mesh(tin_writer *writer, tin_stream *stream)
{
    warn_of_losses(writer, stream->georef);
    char name[TIN_NAME_SIZE];
    tin_name_from_path(writer->path, name);
    tin_sink sink;
    TIN_TRY(tin_sink_open(writer->outputs[0], NULL, &sink));
    return tin_sink_close(&sink, writer->format->write_mesh(&sink, stream, name));
}

static void warn_of_dropped_slivers(const tin_stream *stream)
{
    if (stream->dropped_slivers > 0)
        tin_warn(stream->context,
                 "%s: it has %" PRIu64 " of the %" PRIu64 " triangles; the rest are slivers on the "
                 "outline that %s turns over",
                 stream->path, stream->triangle_count,
                 stream->triangle_count + stream->dropped_slivers,
                 stream->source_wkt ? "reprojection" : "the rounding of map coordinates");
}

static tin_status write_stream(tin_writer *writer, const tin_georef *georef, tin_stream *stream)
{
    TIN_TRY(tin_writer_check(writer, georef, 0));
    TIN_TRY(survey(writer, georef, stream));
    if ((writer->format->traits & TIN_FORMAT_PROJECTED) && stream->georef->is_geographic) {
        TIN_TRY(target_utm_zone(writer, georef, tin_extent_centre(&stream->extent)));
        tin_stream_free(stream);
        TIN_TRY(survey(writer, georef, stream));
    }
    TIN_TRY(tin_writer_check(writer, georef, stream->triangle_count));
    if (tin_format_is_raster(writer->format))
        return tin_write_geotiff(writer->outputs[0], stream, &writer->options);
    warn_of_dropped_slivers(stream);
    return writer->format->write_mesh ? write_mesh(writer, stream) : write_layers(writer, stream);
}

tin_status tin_writer_write_pieces(tin_writer *writer, const tin_pieces *pieces,
                                   const tin_georef *georef)
{
    tin_stream stream = {.pieces = pieces};
    const tin_status status = write_stream(writer, georef, &stream);
    tin_stream_free(&stream);
    return status;
}

static tin_status lend_surface(void *surface, size_t index, const tin_surface **piece)
{
    (void)index;
    *piece = surface;
    return TIN_OK;
}

tin_status tin_writer_write(tin_writer *writer, const tin_surface *surface,
                            const tin_georef *georef)
{
    const tin_pieces whole = {1, lend_surface, (void *)surface};
    return tin_writer_write_pieces(writer, &whole, georef);
}

static tin_status lend_grid(void *data, int32_t column, int32_t row, int32_t width, int32_t height,
                            const tin_grid **grid)
{
    (void)column, (void)row, (void)width, (void)height;
    *grid = data;
    return TIN_OK;
}

tin_grid_source tin_grid_source_of(const tin_grid *grid)
{
    return (tin_grid_source){grid->width, grid->height, lend_grid, (void *)grid};
}

void tin_writer_free(tin_writer *writer)
{
    if (!writer)
        return;
    tin_georef_free(&writer->target);
    tin_free(writer);
}
