/* How a raster lies on the map: its CRS, its orientation and its frame. */
#include "io/ground_scale.h"
#include "io/read/reader.h"

static void reverse_axis(double to_map[6], int axis, int32_t cells)
{
    for (int i = 0; i < 6; i += 3) {
        to_map[i] += (cells - 1) * to_map[i + axis];
        to_map[i + axis] = 0 - to_map[i + axis];
    }
}

/* Turns the raster so that columns run east and rows north, as nearly as they can. */
static void orient(tin_reader *reader, const double corners[6], double to_map[6])
{
    tin_raster *raster = &reader->raster;
    tin_source_info *info = &reader->info;
    const bool transposed = fabs(corners[1] * corners[5]) < fabs(corners[2] * corners[4]);
    for (int i = 0; i < 6; i += 3) {
        to_map[i] = corners[i] + (corners[i + 1] + corners[i + 2]) / 2;
        to_map[i + 1] = corners[i + (transposed ? 2 : 1)];
        to_map[i + 2] = corners[i + (transposed ? 1 : 2)];
    }
    const int columns = GDALGetRasterXSize(raster->dataset);
    const int rows = GDALGetRasterYSize(raster->dataset);
    info->width = transposed ? rows : columns;
    info->height = transposed ? columns : rows;
    raster->transposed = transposed;
    raster->reverse_columns = to_map[1] < 0;
    raster->reverse_rows = to_map[5] < 0;
    if (raster->reverse_columns)
        reverse_axis(to_map, 1, info->width);
    if (raster->reverse_rows)
        reverse_axis(to_map, 2, info->height);
    info->cell_width = hypot(to_map[1], to_map[4]);
    info->cell_height = hypot(to_map[2], to_map[5]);
}

static tin_box bounds_of_centres(const double to_map[6], int32_t width, int32_t height)
{
    tin_point corners[4];
    for (int i = 0; i < 4; i++) {
        const double column = i & 1 ? width - 1 : 0;
        const double row = i & 2 ? height - 1 : 0;
        corners[i] = (tin_point){to_map[0] + column * to_map[1] + row * to_map[2],
                                 to_map[3] + column * to_map[4] + row * to_map[5], 0};
    }
    return tin_box_of(corners, 4);
}

static bool is_usable(const tin_source_info *info, const double to_map[6], tin_box bounds)
{
    const double reach = fmax(fmax(-bounds.west, bounds.east), fmax(-bounds.south, bounds.north));
    const double least = fmin(info->cell_width, info->cell_height);
    const double most = fmax(info->cell_width, info->cell_height);
    const double area = to_map[1] * to_map[5] - to_map[2] * to_map[4];
    return isfinite(to_map[0] + to_map[3]) && reach + most < TIN_MAX_COORDINATE &&
           least > 1e-13 * fmax(reach, 1) && area > 1e-6 * most * most;
}

static bool is_whole(double value)
{
    return value > 0.5 && fabs(value / round(value) - 1) < 1e-5;
}

/* A file without a CRS whose cells are whole ninths of an arc-second, and no round number, is in
 * degrees beyond doubt. Other small cells may be a laboratory's millimetres. */
static const char *guess_degrees(const tin_opening *opening, tin_box bounds)
{
    const double cell = opening->reader->info.cell_height;
    if (cell > 0.05 || bounds.west < -180.5 || bounds.east > 360.5 || bounds.south < -90.001 ||
        bounds.north > 90.001)
        return NULL;
    if (is_whole(cell * 3600 * 9) && cell < 0.01 && !is_whole(cell * 1e4)) {
        tin_warn(opening->context,
                 "%s: it has no CRS, but its cells are %.4g arc-seconds, so WGS 84 is assumed; "
                 "give the right one with --crs",
                 opening->path, cell * 3600);
        return "EPSG:4326";
    }
    tin_warn(opening->context,
             "%s: it has no CRS, and x and y are taken as metres; if they are degrees, give --crs "
             "EPSG:4326",
             opening->path);
    return NULL;
}

static tin_status place_on_map(tin_opening *opening, OGRSpatialReferenceH crs)
{
    tin_reader *reader = opening->reader;
    tin_source_info *info = &reader->info;
    GDALDatasetH dataset = reader->raster.dataset;
    tin_georef_source declared = {.crs = crs, .z_unit = GDALGetRasterUnitType(reader->raster.band)};
    double corners[6];
    if (GDALGetGeoTransform(dataset, corners) != CE_None) {
        memcpy(corners, (double[6]){0, 1, 0, GDALGetRasterYSize(dataset), 0, -1}, sizeof corners);
        declared.crs = NULL;
        tin_warn(opening->context,
                 "%s: it has no geotransform, so its cells are taken as 1 unit wide, first row "
                 "north; place it with %s for true slopes",
                 opening->path,
                 GDALGetGCPCount(dataset) > 0 ? "gdalwarp" : "gdal_translate -a_ullr");
    }
    double to_map[6];
    orient(reader, corners, to_map);
    const tin_box bounds = bounds_of_centres(to_map, info->width, info->height);
    if (!is_usable(info, to_map, bounds))
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: its geotransform gives the cells no usable size or place; mend it "
                        "with gdal_translate -a_ullr",
                        opening->path);
    if (!declared.crs && !opening->options->crs)
        declared.user_crs = guess_degrees(opening, bounds);
    TIN_TRY(tin_opening_set_georef(opening, declared));

    tin_ground_scale scale;
    TIN_TRY(tin_ground_scale_find(opening->context, opening->path, &info->georef, bounds, &scale));
    info->frame = tin_frame_of_lattice(to_map, scale.east, scale.north, scale.height);
    info->west = bounds.west;
    info->south = bounds.south;
    info->east = bounds.east;
    info->north = bounds.north;
    return TIN_OK;
}

/* GDAL finds no .prj beside a gzipped file. */
tin_status tin_raster_place(tin_opening *opening)
{
    const tin_location *location = &opening->reader->location;
    OGRSpatialReferenceH own = GDALGetSpatialRef(opening->reader->raster.dataset);
    OGRSpatialReferenceH beside = NULL;
    if (!own && !opening->options->crs && location->source &&
        tin_location_packed_source(location) != location->source)
        TIN_TRY(tin_opening_read_prj(opening, &beside));
    const tin_status status = place_on_map(opening, own ? own : beside);
    if (beside)
        OSRRelease(beside);
    return status;
}
