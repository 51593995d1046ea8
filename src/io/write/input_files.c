#include "io/write/input_files.h"

#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include "io/gdal_scope.h"

bool tin_path_is_file(const char *path, const struct stat *file)
{
    struct stat found;
    return stat(path, &found) == 0 && found.st_dev == file->st_dev && found.st_ino == file->st_ino;
}

bool tin_input_uses_file(const char *input, const struct stat *file)
{
    tin_gdal_register();
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    GDALDatasetH dataset = GDALOpenEx(input, GDAL_OF_READONLY, NULL, NULL, NULL);
    char **paths = dataset ? GDALGetFileList(dataset) : NULL;
    bool used = false;
    for (char **path = paths; path && *path && !used; path++)
        used = tin_path_is_file(*path, file);
    CSLDestroy(paths);
    if (dataset)
        GDALClose(dataset);
    tin_gdal_end(&scope);
    return used;
}

static OGRSpatialReferenceH read_prj(const char *path)
{
    char **lines = CSLLoad2(path, 1000, 100000, NULL);
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    if (!lines || OSRImportFromESRI(crs, lines) != OGRERR_NONE) {
        OSRRelease(crs);
        crs = NULL;
    }
    CSLDestroy(lines);
    return crs;
}

bool tin_prj_files_agree(const char *one, const char *other)
{
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    OGRSpatialReferenceH first = read_prj(one);
    OGRSpatialReferenceH second = read_prj(other);
    const bool same = first && second && OSRIsSame(first, second);
    if (first)
        OSRRelease(first);
    if (second)
        OSRRelease(second);
    tin_gdal_end(&scope);
    return same;
}
