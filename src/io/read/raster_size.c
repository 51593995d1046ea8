/* Whether a raster can be as large as its header says, judged before any cell is read. */
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "io/read/raster_guards.h"
#include "io/text.h"

/* Past the first figure, a raster must have a byte on disk for so many cells. Real terrain packs to
 * a few cells a byte; the rest is room for nodata. */
static const double UNCHECKED_CELLS = 2e9;
static const double MAX_CELLS_PER_BYTE = 1000;

static double bytes_in(const char *file)
{
    VSILFILE *stream = VSIFOpenL(file, "rb");
    if (!stream)
        return 0;
    /* Some file systems let a folder be opened, and put its end at the largest offset. */
    char first;
    const bool is_file = VSIFReadL(&first, 1, 1, stream) == 1;
    const double bytes =
        is_file && VSIFSeekL(stream, 0, SEEK_END) == 0 ? (double)VSIFTellL(stream) : 0;
    (void)VSIFCloseL(stream);
    return bytes;
}

static bool files_reach(const tin_reader *reader, double bytes)
{
    for (size_t i = 0; i < reader->files.count && bytes > 0; i++)
        bytes -= bytes_in(reader->files.items[i]);
    return bytes <= 0;
}

/* For formats that store every cell plainly; some of their drivers read zeros past the end. */
static double least_bytes_per_cell(GDALDatasetH dataset)
{
    const char *driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset));
    if (tin_is_listed(driver, "gsag"))
        return 2;
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    const char *packing = GDALGetMetadataItem(dataset, "file_compression", "ENVI");
    if (!tin_is_listed(driver, "envi ehdr") || (packing && *packing != '0') ||
        GDALGetMetadataItem(band, "NBITS", "IMAGE_STRUCTURE"))
        return 0;
    return GDALGetRasterCount(dataset) * GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band));
}

tin_status tin_raster_check_size(tin_opening *opening)
{
    const tin_reader *reader = opening->reader;
    GDALDatasetH dataset = reader->raster.dataset;
    const int columns = GDALGetRasterXSize(dataset);
    const int rows = GDALGetRasterYSize(dataset);
    if (columns >= TIN_FRAME_MAX_CELLS || rows >= TIN_FRAME_MAX_CELLS)
        return tin_fail(opening->context, TIN_ERROR_LIMIT,
                        "%s: it claims %d x %d cells, too large for the limit of %d a side; check "
                        "its header",
                        opening->path, columns, rows, TIN_FRAME_MAX_CELLS - 1);
    const char *driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset));
    if (EQUAL(driver, "MEM"))
        return TIN_OK;
    const double cells = (double)columns * rows;
    if (cells > UNCHECKED_CELLS && !files_reach(reader, cells / MAX_CELLS_PER_BYTE))
        return tin_fail(
            opening->context, TIN_ERROR_LIMIT,
            "%s: it claims %d x %d cells, far too large for the bytes it has; check its "
            "header, or cut out the part with data",
            opening->path, columns, rows);
    const double needed = cells * least_bytes_per_cell(dataset);
    const char *source = reader->location.source;
    if ((needed > 0 && bytes_in(GDALGetDescription(dataset)) < needed) ||
        (EQUAL(driver, "netCDF") && bytes_in(source) < tin_netcdf_least_size(source)))
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it is truncated, too short for its %d x %d cells; get it again",
                        opening->path, columns, rows);
    return TIN_OK;
}
