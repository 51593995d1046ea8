#include "io/mesh/mesh_file.h"

#include <stdio.h>

#include "io/mesh/parser.h"

typedef struct {
    const char *extensions;
    const char *name;
    bool uses_scanner;
    tin_status (*parse)(tin_mesh_parser *parser);
} mesh_format;

/* The last takes whatever the others do not. */
static const mesh_format FORMATS[] = {
    {"ply", "PLY", true, tin_parse_ply},
    {"obj", "OBJ", true, tin_parse_obj},
    {"2dm", "2DM", true, tin_parse_2dm},
    {"xml landxml", "LandXML", false, tin_parse_landxml_surface},
    {NULL, "", false, tin_parse_polygons},
};

static tin_status parse(tin_mesh_parser *parser)
{
    tin_context *context = parser->context;
    tin_mesh_file *file = parser->file;
    tin_location *location = &parser->location;
    TIN_TRY(
        tin_location_find(context, parser->path, parser->options->layer, GDAL_OF_VECTOR, location));
    file->file = tin_copy_string(context, location->file);
    if (!file->file)
        return TIN_ERROR_MEMORY;

    const mesh_format *format = FORMATS;
    while (format->extensions && !tin_location_has_extension(location, format->extensions))
        format++;
    snprintf(file->format, sizeof file->format, "%s", format->name);
    tin_gdal_clear(&parser->gdal);
    if (format->uses_scanner)
        TIN_TRY(tin_file_scanner_open(context, parser->path, location->source, &parser->scanner));
    TIN_TRY(format->parse(parser));
    if (parser->gdal.failed)
        return tin_parser_fail(parser, parser->gdal.error);
    TIN_TRY(tin_parser_finish(parser));

    const tin_georef_source source = {
        .path = parser->path,
        .crs = parser->crs,
        .z_unit = parser->z_unit,
        .xy_unit = parser->xy_unit,
        .user_crs = parser->options->crs,
        .user_z_unit = parser->options->z_unit,
    };
    return tin_georef_resolve(context, &source, &file->georef);
}

tin_status tin_mesh_file_read(tin_context *context, const char *path,
                              const tin_read_options *options, tin_mesh_file *file)
{
    file->path = path;
    tin_mesh_parser parser = {.context = context, .path = path, .options = options, .file = file};
    tin_gdal_begin(&parser.gdal);
    const tin_status status = parse(&parser);
    tin_file_scanner_close(&parser.scanner);
    if (parser.crs)
        OSRRelease(parser.crs);
    tin_gdal_end(&parser.gdal);
    tin_location_free(&parser.location);
    tin_pair_map_free(&parser.ids);
    tin_free(parser.quadrilaterals.items);
    return status;
}

void tin_mesh_file_free(tin_mesh_file *file)
{
    tin_free(file->file);
    tin_georef_free(&file->georef);
    tin_free(file->points.items);
    tin_free(file->corners.items);
    *file = (tin_mesh_file){0};
}
