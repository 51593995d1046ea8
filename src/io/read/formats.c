/* Tells what a file is, and hands it to the part that reads it. */
#include <cpl_string.h>

#include "io/read/points.h"
#include "io/read/raster_guards.h"
#include "io/text.h"

/* GDAL is not asked about these: it is slow to start, and would guess at their columns. */
static const char TABLE_EXTENSIONS[] = "csv tsv psv xyz";

static const char SIDECAR_EXTENSIONS[] = "hdr prj tfw blw wld";

/* As tables, their faces would pass for points. */
static const char MESH_EXTENSIONS[] = "ply obj 2dm stl";

const char *tin_format_name(GDALDriverH driver)
{
    static const char *const PLAIN_NAMES[][2] = {
        {"AAIGrid", "ASCII grid"},
        {"DTED", "DTED"},
        {"EHdr", "BIL or GridFloat"},
        {"GSAG", "Surfer grid"},
        {"GSBG", "Surfer grid"},
        {"GS7BG", "Surfer grid"},
        {"HFA", "Erdas Imagine"},
        {"MEM", "Memory"},
        {"netCDF", "netCDF"},
        {"SRTMHGT", "SRTM tile"},
        {"USGSDEM", "USGS DEM"},
        {"ESRI Shapefile", "Shapefile"},
        {"XLSX", "Excel workbook"},
        {"ODS", "OpenDocument spreadsheet"},
        {"CSV", "Text"},
        {"DXF", "DXF"},
        {"KML", "KML"},
        {"LIBKML", "KML"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(PLAIN_NAMES); i++)
        if (EQUAL(GDALGetDriverShortName(driver), PLAIN_NAMES[i][0]))
            return PLAIN_NAMES[i][1];
    return GDALGetDriverLongName(driver);
}

GDALDatasetH tin_open_dataset(const char *source, unsigned kind, const char *excluded)
{
    tin_gdal_register();
    char **allowed = NULL;
    for (int i = 0; i < GDALGetDriverCount(); i++) {
        const char *name = GDALGetDriverShortName(GDALGetDriver(i));
        if (!tin_is_listed(name, excluded))
            allowed = CSLAddString(allowed, name);
    }
    GDALDatasetH dataset = GDALOpenEx(source, kind, (const char *const *)allowed, NULL, NULL);
    CSLDestroy(allowed);
    return dataset;
}

static tin_status refuse_format(tin_opening *opening)
{
    static const char *const CAUSES[][2] = {
        {"las laz",
         "it is a LAS or LAZ point cloud, which is not read; export its ground points as "
         "text or a GeoPackage, as PDAL or las2txt do"},
        {"bil bip bsq flt",
         "it is truncated, or lacks a sound .hdr file of the same name; get both again"},
        {"hgt", "it is truncated or renamed; an .hgt tile needs its full size, and a name such as "
                "N44W072.hgt that gives its place"},
        {"ddf", "it is no SDTS transfer that this GDAL reads; give the file that ends in CATD.DDF"},
        {"json geojson",
         "it is not GeoJSON in UTF-8, nor an array of [x, y, z] arrays; export it again"},
        {MESH_EXTENSIONS, "it is a mesh file, not a DEM or a table of points; give it to "
                          "'tinsmith convert' or 'check', or export its points as text"},
        {SIDECAR_EXTENSIONS, "it only describes another file; give the one with the heights"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(CAUSES); i++)
        if (tin_location_has_extension(&opening->reader->location, CAUSES[i][0]))
            return tin_fail(opening->context, TIN_ERROR_INPUT, "%s: %s", opening->path,
                            CAUSES[i][1]);
    return tin_fail(opening->context, TIN_ERROR_INPUT,
                    "%s: it is not a raster or a point file that can be read (%s); give a DEM, or "
                    "points with heights",
                    opening->path, tin_gdal_reason(&opening->gdal, "unknown format"));
}

/* A GeoPackage may hold both kinds; its raster is meant unless a layer of the other is named. */
static bool names_vector_layer(const tin_opening *opening)
{
    const tin_location *location = &opening->reader->location;
    GDALDatasetH dataset =
        location->layer ? tin_open_dataset(location->source, GDAL_OF_VECTOR, "csv") : NULL;
    if (!dataset)
        return false;
    const bool has_layer = GDALDatasetGetLayerByName(dataset, location->layer) != NULL;
    GDALClose(dataset);
    return has_layer;
}

/* Leaves `*is_known` false if no driver has anything to say about the source. */
static tin_status open_with_gdal(tin_opening *opening, bool *is_known)
{
    tin_reader *reader = opening->reader;
    const char *source = reader->location.source;
    const bool is_vector = names_vector_layer(opening);
    tin_gdal_clear(&opening->gdal);
    *is_known = true;
    reader->raster.dataset = is_vector ? NULL : tin_open_dataset(source, GDAL_OF_RASTER, "xyz");
    if (reader->raster.dataset)
        return tin_raster_describe(opening);
    GDALDatasetH dataset = tin_open_dataset(source, GDAL_OF_VECTOR, "csv");
    if (dataset)
        return tin_points_read_dataset(opening, dataset);
    GDALDriverH driver = GDALIdentifyDriver(source, NULL);
    *is_known = driver && !tin_is_listed(GDALGetDriverShortName(driver), "xyz csv");
    if (!*is_known)
        return TIN_OK;
    return tin_fail(opening->context, TIN_ERROR_INPUT,
                    "%s: it starts as %s, but is truncated, damaged or lacks a part (%s); get it "
                    "again",
                    opening->path, tin_format_name(driver),
                    tin_gdal_reason(&opening->gdal, "it cannot be opened"));
}

static tin_status read_text(tin_opening *opening, tin_text_stream *stream)
{
    if (opening->reader->location.layer)
        return tin_fail(opening->context, TIN_ERROR_USAGE,
                        "%s: it is text and has no layers; leave out --layer", opening->path);
    tin_gdal_clear(&opening->gdal);
    return tin_is_json_array(stream) ? tin_points_read_json(opening, stream)
                                     : tin_points_read_table(opening, stream);
}

static tin_status open_file(tin_opening *opening, tin_text_stream *stream)
{
    const tin_location *location = &opening->reader->location;
    TIN_TRY(
        tin_text_open(opening->context, opening->path, location->source, &opening->gdal, stream));
    /* A driver that finds the set's header would read such a file as the cells. */
    if (tin_location_has_extension(location, SIDECAR_EXTENSIONS) &&
        (!tin_location_has_extension(location, "hdr") || tin_is_ascii_grid(stream)))
        return refuse_format(opening);
    if (tin_location_has_extension(location, MESH_EXTENSIONS))
        return refuse_format(opening);
    if (tin_is_landxml(stream))
        return tin_points_read_landxml(opening);
    const bool is_text = !tin_text_is_binary(stream);
    const bool is_dem_in_lines = tin_is_usgs_dem_in_lines(stream);
    if (is_dem_in_lines)
        TIN_TRY(tin_usgs_dem_open(opening, stream));
    else if (is_text && tin_is_ascii_grid(stream))
        TIN_TRY(tin_ascii_grid_open(opening, stream));
    if (opening->reader->raster.dataset)
        return tin_raster_describe(opening);
    if (is_text && !is_dem_in_lines &&
        (tin_location_has_extension(location, TABLE_EXTENSIONS) || tin_is_json_array(stream)))
        return read_text(opening, stream);
    bool is_known;
    TIN_TRY(open_with_gdal(opening, &is_known));
    if (is_known)
        return TIN_OK;
    if (!is_text || is_dem_in_lines || tin_location_has_extension(location, "xml json geojson") ||
        tin_location_has_extension(location, SIDECAR_EXTENSIONS))
        return refuse_format(opening);
    return read_text(opening, stream);
}

tin_status tin_open_any_format(tin_opening *opening)
{
    if (tin_source_kind_of(opening->reader->location.source) != TIN_SOURCE_FILE) {
        bool is_known;
        TIN_TRY(open_with_gdal(opening, &is_known));
        return is_known ? TIN_OK : refuse_format(opening);
    }
    tin_text_stream stream;
    const tin_status status = open_file(opening, &stream);
    tin_text_close(&stream);
    return status;
}
