/* What every format needs while it opens a file: the georef, the sidecars and the .prj. */
#include <cpl_string.h>

#include "io/read/reader.h"
#include "io/text.h"

enum { MAX_PRJ_LINES = 1000, MAX_PRJ_LINE = 100000 };

tin_status tin_opening_set_georef(tin_opening *opening, tin_georef_source declared)
{
    declared.path = opening->path;
    if (opening->options->crs)
        declared.user_crs = opening->options->crs;
    declared.user_z_unit = opening->options->z_unit;
    tin_georef_free(&opening->reader->info.georef);
    return tin_georef_resolve(opening->context, &declared, &opening->reader->info.georef);
}

tin_status tin_opening_add_file(tin_opening *opening, const char *file)
{
    tin_reader *reader = opening->reader;
    TIN_TRY(TIN_ARRAY_RESERVE(opening->context, &reader->files, reader->files.count + 2));
    char *copy = tin_copy_string(opening->context, file);
    if (!copy)
        return TIN_ERROR_MEMORY;
    reader->files.items[reader->files.count++] = copy;
    reader->files.items[reader->files.count] = NULL;
    return TIN_OK;
}

tin_status tin_opening_add_files_of(tin_opening *opening, GDALDatasetH dataset)
{
    const char *main_file = opening->reader->location.file;
    char **files = opening->reader->mended.name[0] == '\0' ? GDALGetFileList(dataset) : NULL;
    tin_status status = TIN_OK;
    for (char **file = files; file && *file && status == TIN_OK; file++)
        if (!main_file || strcmp(*file, main_file) != 0)
            status = tin_opening_add_file(opening, *file);
    CSLDestroy(files);
    return status;
}

tin_status tin_opening_find_prj(tin_opening *opening, const char **prj)
{
    const tin_reader *reader = opening->reader;
    char plain[PATH_MAX];
    TIN_SET_TEXT(plain, "%s", tin_location_packed_source(&reader->location));
    if (tin_has_extension(plain, "gz"))
        *strrchr(plain, '.') = '\0';
    *prj = NULL;
    for (int i = 0; i < 2 && !*prj; i++) {
        char name[PATH_MAX];
        TIN_SET_TEXT(name, "%s", CPLResetExtension(plain, i ? "PRJ" : "prj"));
        if (tin_source_kind_of(name) != TIN_SOURCE_FILE)
            continue;
        TIN_TRY(tin_opening_add_file(opening, name));
        *prj = reader->files.items[reader->files.count - 1];
    }
    return TIN_OK;
}

tin_status tin_opening_read_prj(tin_opening *opening, OGRSpatialReferenceH *crs)
{
    const char *found;
    TIN_TRY(tin_opening_find_prj(opening, &found));
    if (!found)
        return TIN_OK;
    char **lines = CSLLoad2(found, MAX_PRJ_LINES, MAX_PRJ_LINE, NULL);
    *crs = OSRNewSpatialReference(NULL);
    if (lines && OSRImportFromESRI(*crs, lines) == OGRERR_NONE) {
        OSRSetAxisMappingStrategy(*crs, OAMS_TRADITIONAL_GIS_ORDER);
    } else {
        OSRRelease(*crs);
        *crs = NULL;
        tin_warn(opening->context, "%s: the .prj beside it holds no known CRS; give one with --crs",
                 opening->path);
    }
    CSLDestroy(lines);
    return TIN_OK;
}

tin_status tin_opening_refuse_columns(const tin_opening *opening)
{
    if (!opening->options->columns)
        return TIN_OK;
    return tin_fail(opening->context, TIN_ERROR_USAGE,
                    "%s: it is %s, and --columns is for tables of points; leave it out",
                    opening->path,
                    opening->reader->info.is_raster ? "a raster" : opening->reader->info.format);
}
