/* A raster's metadata: which subdataset and band, and its nodata, scale and offset. */
#include <cpl_string.h>

#include "io/read/reader.h"
#include "io/text.h"

/* NETCDF:"a.nc":z is called z. */
static const char *short_name(const char *subdataset)
{
    const char *colon = strrchr(subdataset, ':');
    const char *name = colon ? colon + 1 : subdataset;
    return name + strspn(name, "/");
}

static tin_status enter_subdataset(tin_opening *opening)
{
    tin_reader *reader = opening->reader;
    const char *wanted = reader->location.layer;
    if (!wanted && GDALGetRasterCount(reader->raster.dataset) > 0)
        return TIN_OK;
    tin_name_list names = {0};
    const char *chosen = NULL;
    char **entries = GDALGetMetadata(reader->raster.dataset, "SUBDATASETS");
    for (; entries && *entries; entries++) {
        const char *name = strstr(*entries, "_NAME=");
        if (!name)
            continue;
        name += strlen("_NAME=");
        /* netCDF lists the cells' bounds as if they were grids. */
        if (!wanted && (strstr(short_name(name), "_bnds") || strstr(short_name(name), "_bounds")))
            continue;
        tin_name_list_add(&names, short_name(name));
        if (!wanted || EQUAL(wanted, short_name(name)))
            chosen = name;
    }
    if (names.count == 0) {
        /* A file with one grid lists none, but knows its name. */
        GDALDatasetH dataset = reader->raster.dataset;
        if (GDALGetRasterCount(dataset) == 0)
            return tin_fail(opening->context, TIN_ERROR_INPUT,
                            "%s: it has no raster band; give a raster of heights", opening->path);
        const char *own = GDALGetMetadataItem(GDALGetRasterBand(dataset, 1), "NETCDF_VARNAME", "");
        own = own ? own : GDALGetMetadataItem(dataset, "IDENTIFIER", "");
        if (own && wanted && EQUAL(own, wanted))
            return TIN_OK;
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it holds one raster, not named '%s'; leave out --layer", opening->path,
                        wanted);
    }
    if (!chosen || (!wanted && names.count > 1))
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it holds %d rasters (%s); name one of them with --layer",
                        opening->path, names.count, names.text);
    TIN_SET_TEXT(reader->info.layer, "%s", short_name(chosen));
    GDALDatasetH inner = GDALOpenEx(chosen, GDAL_OF_RASTER, NULL, NULL, NULL);
    GDALClose(reader->raster.dataset);
    reader->raster.dataset = inner;
    if (!inner || GDALGetRasterCount(inner) == 0)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: cannot open '%s' (%s); get it again", opening->path,
                        reader->info.layer, tin_gdal_reason(&opening->gdal, "no bands"));
    return TIN_OK;
}

static bool is_colour_image(GDALDatasetH dataset)
{
    GDALRasterBandH first = GDALGetRasterBand(dataset, 1);
    const GDALColorInterp meaning = GDALGetRasterColorInterpretation(first);
    const bool is_bytes = GDALGetRasterDataType(first) == GDT_Byte;
    if (GDALGetRasterCount(dataset) >= 3)
        return is_bytes || meaning == GCI_RedBand || meaning == GCI_BlueBand;
    return is_bytes && meaning == GCI_PaletteIndex;
}

static tin_status choose_band(tin_opening *opening)
{
    tin_raster *raster = &opening->reader->raster;
    tin_source_info *info = &opening->reader->info;
    const int asked = opening->options->band;
    info->band_count = GDALGetRasterCount(raster->dataset);
    info->band = asked == 0 ? 1 : asked;
    if (info->band < 1 || info->band > info->band_count)
        return tin_fail(opening->context, TIN_ERROR_USAGE,
                        "%s: it has no band %d; --band goes from 1 to %d", opening->path, asked,
                        info->band_count);
    if (asked == 0 && is_colour_image(raster->dataset))
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it is a colour image (RGB or a palette), not heights; give a DEM, or "
                        "--band if one band does hold heights",
                        opening->path);
    raster->band = GDALGetRasterBand(raster->dataset, info->band);
    const GDALDataType type = GDALGetRasterDataType(raster->band);
    if (GDALDataTypeIsComplex(type))
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it holds complex numbers, not heights; give a DEM", opening->path);
    const int flags = GDALGetMaskFlags(raster->band);
    if (asked == 0 && info->band_count > (flags & GMF_ALPHA ? 2 : 1))
        tin_warn(opening->context, "%s: reading the first of %d bands; choose another with --band",
                 opening->path, info->band_count);
    info->has_mask = !(flags & GMF_ALL_VALID) && flags != GMF_NODATA;
    raster->mask = info->has_mask ? GDALGetMaskBand(raster->band) : NULL;
    const char *pixel_type = GDALGetMetadataItem(raster->band, "PIXELTYPE", "IMAGE_STRUCTURE");
    raster->is_signed_byte = type == GDT_Byte && pixel_type && EQUAL(pixel_type, "SIGNEDBYTE");
    TIN_SET_TEXT(info->data_type, "%s",
                 raster->is_signed_byte ? "Int8" : GDALGetDataTypeName(type));
    return TIN_OK;
}

/* GDAL fills what no part of a mosaic covers with zeros. */
static void warn_of_gaps(const tin_opening *opening)
{
    const tin_raster *raster = &opening->reader->raster;
    if (!EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(raster->dataset)), "VRT"))
        return;
    const int coverage = GDALGetDataCoverageStatus(
        raster->band, 0, 0, GDALGetRasterXSize(raster->dataset),
        GDALGetRasterYSize(raster->dataset), GDAL_DATA_COVERAGE_STATUS_EMPTY, NULL);
    if (coverage & GDAL_DATA_COVERAGE_STATUS_EMPTY)
        tin_warn(opening->context,
                 "%s: the mosaic has gaps and no nodata value, so they read as height 0; give "
                 "--nodata 0, or rebuild it with gdalbuildvrt -vrtnodata",
                 opening->path);
}

static tin_status describe_values(tin_opening *opening)
{
    tin_raster *raster = &opening->reader->raster;
    tin_source_info *info = &opening->reader->info;
    const tin_read_options *options = opening->options;
    int is_declared = 0;
    const double declared = GDALGetRasterNoDataValue(raster->band, &is_declared);
    const bool is_given = options->nodata_mode == TIN_READ_NODATA_VALUE;
    info->has_nodata = is_given || (is_declared && options->nodata_mode == TIN_READ_NODATA_AUTO);
    if (info->has_nodata)
        info->nodata = is_given ? options->nodata : declared;
    raster->overridden_nodata = is_given && is_declared ? declared : NAN;
    if (!info->has_nodata && !info->has_mask && options->nodata_mode == TIN_READ_NODATA_AUTO)
        warn_of_gaps(opening);

    info->scale = GDALGetRasterScale(raster->band, NULL);
    info->offset = GDALGetRasterOffset(raster->band, NULL);
    if (!isfinite(info->scale) || !isfinite(info->offset) || info->scale == 0)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: its scale (%g) or offset (%g) is unusable; mend it with gdal_edit",
                        opening->path, info->scale, info->offset);
    return TIN_OK;
}

tin_status tin_raster_describe(tin_opening *opening)
{
    tin_reader *reader = opening->reader;
    reader->info.is_raster = true;
    if (reader->info.format[0] == '\0')
        TIN_SET_TEXT(reader->info.format, "%s",
                     tin_format_name(GDALGetDatasetDriver(reader->raster.dataset)));
    TIN_TRY(tin_opening_refuse_columns(opening));
    TIN_TRY(enter_subdataset(opening));
    TIN_TRY(tin_opening_add_files_of(opening, reader->raster.dataset));
    TIN_TRY(tin_raster_check_size(opening));
    TIN_TRY(choose_band(opening));
    TIN_TRY(describe_values(opening));
    return tin_raster_place(opening);
}

tin_status tin_raster_wrap(tin_opening *opening, const double *heights, size_t columns, size_t rows,
                           const double geotransform[6])
{
    if (!heights || columns == 0 || rows == 0 || columns >= TIN_FRAME_MAX_CELLS ||
        rows >= TIN_FRAME_MAX_CELLS)
        return tin_fail(opening->context, TIN_ERROR_USAGE,
                        "%s: a raster needs heights, and from 1 to %d columns and rows",
                        opening->path, TIN_FRAME_MAX_CELLS - 1);
    tin_gdal_register();
    GDALDatasetH dataset =
        GDALCreate(GDALGetDriverByName("MEM"), "", (int)columns, (int)rows, 0, GDT_Float64, NULL);
    opening->reader->raster.dataset = dataset;
    char pointer[64];
    TIN_SET_TEXT(pointer, "DATAPOINTER=%p", (const void *)heights);
    char *options[] = {pointer, NULL};
    double corners[6] = {0, 1, 0, (double)rows, 0, -1};
    if (geotransform)
        memcpy(corners, geotransform, sizeof corners);
    if (!dataset || GDALAddBand(dataset, GDT_Float64, options) != CE_None ||
        GDALSetGeoTransform(dataset, corners) != CE_None)
        return tin_fail(opening->context, TIN_ERROR_INTERNAL, "%s: %s", opening->path,
                        tin_gdal_reason(&opening->gdal, "GDAL has no MEM driver"));
    return TIN_OK;
}
