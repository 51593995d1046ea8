#include "io/write/format.h"

#include <stdio.h>

#include "io/text.h"

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A 100-byte header and 168 bytes a triangle, below 2 GB. */
#define SHAPEFILE_TRIANGLES ((INT32_MAX - 100) / 168)

/* The sidecars include the indexes and journals that other programs add, which would go stale. */
static const tin_format FORMATS[] = {
    {".shp", "Shapefile", .max_triangles = SHAPEFILE_TRIANGLES, .write_layers = tin_write_shapefile,
     .sidecars = LIST(".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx", ".idm",
                      ".ind", "+.xml")},
    {".gpkg", "GeoPackage", TIN_FORMAT_MANY_LAYERS, .write_layers = tin_write_through_ogr,
     .driver = "GPKG", .options = LIST("SPATIAL_INDEX=NO"),
     .sidecars = LIST("+-wal", "+-shm", "+-journal", "+.aux.xml")},
    {".fgb", "FlatGeobuf", .write_layers = tin_write_through_ogr, .driver = "FlatGeobuf",
     .options = LIST("SPATIAL_INDEX=NO")},
    {".geojson", "GeoJSON", .write_layers = tin_write_through_ogr, .driver = "GeoJSON",
     .options = LIST("SIGNIFICANT_FIGURES=17")},
    {".ply", "PLY mesh with its CRS, for QGIS", .max_triangles = INT32_MAX,
     .write_mesh = tin_write_ply},
    {".2dm", "2DM mesh, for QGIS and flood models", TIN_FORMAT_NO_CRS | TIN_FORMAT_NO_UNITS,
     .write_mesh = tin_write_2dm},
    {".xml", "LandXML 1.2 surface", TIN_FORMAT_PROJECTED, .write_mesh = tin_write_landxml},
    {".dxf", "DXF 3D faces", TIN_FORMAT_PROJECTED | TIN_FORMAT_NO_CRS, .write_mesh = tin_write_dxf},
    {".obj", "Wavefront OBJ, in local metres", .write_mesh = tin_write_obj},
    {".glb", "binary glTF, in local metres", .max_triangles = UINT32_MAX / 18,
     .write_mesh = tin_write_glb},
    {".stl", "binary STL, in local metres", .max_triangles = UINT32_MAX,
     .write_mesh = tin_write_stl},
    {".tif", "GeoTIFF of heights or of error", .sidecars = LIST("+.aux.xml", "+.ovr", "+.msk")},
};

static const tin_format CSV = {".csv", "CSV", .write_layers = tin_write_csv};

bool tin_describe_format(size_t index, const char **extension, const char **description)
{
    if (index >= TIN_COUNT_OF(FORMATS))
        return false;
    *extension = FORMATS[index].extension;
    *description = FORMATS[index].description;
    return true;
}

static bool names_format(const char *path, const tin_format *format)
{
    const char *extension = format->extension + 1;
    return tin_has_extension(path, extension) ||
           (strcmp(extension, "tif") == 0 && tin_has_extension(path, "tiff")) ||
           (strcmp(extension, "xml") == 0 && tin_has_extension(path, "landxml"));
}

static tin_status find_format(tin_context *context, const char *path, bool layers_only, bool csv,
                              const tin_format **format)
{
    char choices[8 * TIN_COUNT_OF(FORMATS)];
    size_t length = 0;
    for (size_t i = 0; i < TIN_COUNT_OF(FORMATS) + csv; i++) {
        *format = i < TIN_COUNT_OF(FORMATS) ? &FORMATS[i] : &CSV;
        if (layers_only && !(*format)->write_layers)
            continue;
        if (names_format(path, *format))
            return TIN_OK;
        length += snprintf(choices + length, sizeof choices - length, " %s", (*format)->extension);
    }
    return tin_fail(context, TIN_ERROR_USAGE,
                    "%s: its extension names no output format; use one of%s", path, choices);
}

tin_status tin_format_for_tin(tin_context *context, const char *path, const tin_format **format)
{
    return find_format(context, path, false, false, format);
}

tin_status tin_format_for_layer(tin_context *context, const char *path, bool points,
                                const tin_format **format)
{
    return find_format(context, path, true, points, format);
}
