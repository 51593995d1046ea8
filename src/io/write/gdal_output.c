#include "io/write/gdal_output.h"

#include <errno.h>

#include <cpl_conv.h>

#include "io/write/crs_text.h"

static const char DATE_OPTION[] = "OGR_CURRENT_DATE";

tin_status tin_gdal_output_check(const tin_gdal_output *file, bool succeeded)
{
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) {
        tin_output_set_error(file->output, errno);
        return TIN_ERROR_OUTPUT;
    }
    if (succeeded && !file->scope.failed)
        return TIN_OK;
    return tin_fail(tin_output_context(file->output), TIN_ERROR_OUTPUT,
                    "%s: cannot write: %s; check the disk's free space",
                    tin_output_path(file->output),
                    tin_gdal_reason(&file->scope, "GDAL gave no reason"));
}

/* OGR's drivers give any UTM zone without a code that of the zone in metres, whatever its unit. An
 * origin ten nanometres off the equator makes it no zone, so they keep the definition. */
static void keep_unit_of_utm(OGRSpatialReferenceH crs)
{
    if (crs && !OSRGetAuthorityName(crs, NULL) && OSRGetUTMZone(crs, NULL) != 0 &&
        OSRGetLinearUnits(crs, NULL) != 1)
        (void)OSRSetProjParm(crs, "latitude_of_origin", 1e-13);
}

tin_status tin_gdal_output_open(tin_output *output, const tin_gdal_layout *layout,
                                const tin_georef *georef, tin_gdal_output *file)
{
    *file = (tin_gdal_output){.output = output};
    tin_context *context = tin_output_context(output);
    tin_gdal_register();
    tin_gdal_begin(&file->scope);
    /* So that the same TIN is the same bytes. */
    CPLSetThreadLocalConfigOption(DATE_OPTION, "2000-01-01T00:00:00.000Z");
    GDALDriverH driver = GDALGetDriverByName(layout->driver);
    if (!driver)
        return tin_fail(context, TIN_ERROR_OUTPUT,
                        "%s: this GDAL has no %s driver; choose another format",
                        tin_output_path(output), layout->driver);
    TIN_TRY(tin_crs_identified(context, georef, &file->crs));
    char *path;
    TIN_TRY(tin_output_stage(output, NULL, &path));
    errno = 0;
    const bool is_raster = layout->width > 0;
    if (!is_raster)
        keep_unit_of_utm(file->crs);
    file->dataset = GDALCreate(driver, path, layout->width, layout->height, is_raster,
                               is_raster ? GDT_Float32 : GDT_Unknown, (char **)layout->options);
    const tin_status status = tin_gdal_output_check(file, file->dataset);
    tin_free(path);
    return status;
}

tin_status tin_gdal_output_close(tin_gdal_output *file, tin_status status)
{
    if (file->dataset)
        GDALClose(file->dataset);
    if (status == TIN_OK)
        status = tin_gdal_output_check(file, true);
    if (file->crs)
        OSRRelease(file->crs);
    CPLSetThreadLocalConfigOption(DATE_OPTION, NULL);
    tin_gdal_end(&file->scope);
    return status;
}
