/* Tells what a file is, and hands it to the part that reads it. */
#include <cpl_string.h>

#include "io/read/reader.h"
#include "io/text.h"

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

tin_status tin_open_any_format(tin_opening *opening)
{
    tin_reader *reader = opening->reader;
    reader->raster.dataset = tin_open_dataset(reader->location.source, GDAL_OF_RASTER, "xyz");
    if (reader->raster.dataset)
        return tin_raster_describe(opening);
    return tin_fail(opening->context, TIN_ERROR_INPUT, "%s: not a raster (%s); give a DEM",
                    opening->path, tin_gdal_reason(&opening->gdal, "unknown format"));
}
