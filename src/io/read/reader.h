/* What the parts of the reader share. Their functions run inside a GDAL scope. */
#ifndef TIN_IO_READ_READER_H
#define TIN_IO_READ_READER_H

#include <stdio.h>

#include "io/crs.h"
#include "io/gdal_scope.h"
#include "io/read/input.h"
#include "io/read/location.h"
#include "io/read/mended.h"

#define TIN_SET_TEXT(array, ...) ((void)snprintf((array), sizeof(array), __VA_ARGS__))

/* No terrain comes near this, and the squares and cubes of coordinates stay finite. */
#define TIN_MAX_COORDINATE 1e15

typedef struct {
    GDALDatasetH dataset;
    GDALRasterBandH band;
    GDALRasterBandH mask; /* NULL unless it says more than the nodata value does */
    bool is_signed_byte;
    /* From the grid to the file: reverse the columns and the rows, then exchange them. */
    bool reverse_columns, reverse_rows, transposed;
    double overridden_nodata; /* the declared value that --nodata replaced, else NaN */
} tin_raster;

typedef struct {
    TIN_ARRAY(char) text;     /* each name ends in a NUL */
    TIN_ARRAY(size_t) starts; /* of each point's, up to the last with a name; SIZE_MAX for none */
} tin_point_names;

struct tin_reader {
    tin_source_info info;
    tin_read_nodata nodata_mode;
    char *path;
    tin_location location;
    TIN_ARRAY(char *) files;
    tin_raster raster;
    tin_point_array points; /* in map coordinates while opening */
    double *lattice;        /* heights that we parsed ourselves, behind raster.dataset */
    tin_mended_file mended;
    tin_point_names names;
};

/* One call of tin_reader_open. */
typedef struct {
    tin_context *context;
    const char *path;
    const tin_read_options *options;
    tin_reader *reader;
    tin_gdal_scope gdal;
    bool wants_points; /* to lay over a terrain: even a full lattice of them is no raster */
} tin_opening;

/* Fills the reader's georef from what the file declares and the options. */
tin_status tin_opening_set_georef(tin_opening *opening, tin_georef_source declared);

/* Adds to tin_reader_files. */
tin_status tin_opening_add_file(tin_opening *opening, const char *file);
tin_status tin_opening_add_files_of(tin_opening *opening, GDALDatasetH dataset);

/* Adds the .prj file beside the source, and gives its name; NULL if there is none. */
tin_status tin_opening_find_prj(tin_opening *opening, const char **prj);

/* The same for its CRS, which the caller releases. Leaves *crs NULL if there is none. */
tin_status tin_opening_read_prj(tin_opening *opening, OGRSpatialReferenceH *crs);

/* For a format that has no columns. */
tin_status tin_opening_refuse_columns(const tin_opening *opening);

/* For people. */
const char *tin_format_name(GDALDriverH driver);

/* Opens with every driver of `kind` but the listed ones; NULL if none takes the source. */
GDALDatasetH tin_open_dataset(const char *source, unsigned kind, const char *excluded);

/* Describes reader->raster.dataset, or the subdataset of it that is asked for. */
tin_status tin_raster_describe(tin_opening *opening);

/* Fills in the raster's georef, size, frame and extent. */
tin_status tin_raster_place(tin_opening *opening);

/* Makes reader->raster.dataset a view of `heights`. */
tin_status tin_raster_wrap(tin_opening *opening, const double *heights, size_t columns, size_t rows,
                           const double geotransform[6]);

/* Refuses sizes past the limits, and sizes that the files are too small to hold. */
tin_status tin_raster_check_size(tin_opening *opening);

/* Finds the format of reader->location and reads it: a raster's metadata, or points in map
 * coordinates with their georef. */
tin_status tin_open_any_format(tin_opening *opening);

static inline bool tin_is_place(tin_point point)
{
    return fabs(point.x) < TIN_MAX_COORDINATE && fabs(point.y) < TIN_MAX_COORDINATE;
}

/* The values that programs write for "no height", often without saying so. */
static inline bool tin_is_fill_value(double value)
{
    return value == -9999 || value == -32767 || value == -32768 || value == -99999 ||
           value == -999999 || value == INT32_MIN || fabs(value) >= TIN_MAX_COORDINATE;
}

#endif
