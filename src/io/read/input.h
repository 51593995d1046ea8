/* Opens a terrain, tells whether it is a raster or points, and reads it. */
#ifndef TIN_IO_READ_INPUT_H
#define TIN_IO_READ_INPUT_H

#include "io/georef.h"
#include "terrain/grid.h"

typedef enum {
    TIN_READ_NODATA_AUTO,  /* the declared value, and well-known fill values with a warning */
    TIN_READ_NODATA_VALUE, /* `nodata` in place of the declared value */
    TIN_READ_NODATA_NONE   /* every finite value is a height */
} tin_read_nodata;

/* All zeros is the defaults. The strings are only read while opening. */
typedef struct {
    int band; /* from 1; 0 is the first, and refuses a colour image */
    tin_read_nodata nodata_mode;
    double nodata;       /* as stored, before scale and offset */
    const char *crs;     /* replaces the file's, without reprojecting; "none" drops it */
    const char *z_unit;  /* replaces the file's, without converting */
    const char *columns; /* of a point file: "xyz", "pnezd", or names or numbers such as "E,N,4" */
    const char *layer;   /* a layer, subdataset, LandXML point group or member of an archive */
    /* For places to sample: points without a height stay, with NaN, and names are kept. */
    bool heights_optional;
} tin_read_options;

/* Owned by the reader. What does not apply is zero or empty. */
typedef struct {
    const char *path;
    bool is_raster;
    char format[64]; /* for people: "GeoTIFF", "Text", "LandXML" */
    char layer[256]; /* the layer, subdataset or member that was chosen */
    tin_georef georef;
    tin_frame frame;
    double west, south, east, north; /* of cell centres or points, in map coordinates */

    int32_t width, height;          /* after turning: see terrain/grid.h */
    double cell_width, cell_height; /* in map units; the frame gives metres */
    int band, band_count;
    char data_type[16];
    bool has_nodata, has_mask;
    double nodata;
    double scale, offset; /* already applied to the heights that are read */

    size_t point_count;    /* duplicates included */
    size_t skipped_points; /* for want of a height */
    size_t longest_name;   /* in bytes, of the names that were kept */
    char columns[256];     /* for people: "x = Easting, y = Northing, z = Elevation" */
    char dialect[96];      /* for people: "UTF-16, semicolons, decimal commas" */
} tin_source_info;

/* One thread at a time; open one for each thread that reads windows. */
typedef struct tin_reader tin_reader;

/* Reads only the metadata of a raster, and all of a point file. On failure *reader is NULL. */
tin_status tin_reader_open(tin_context *context, const char *path, const tin_read_options *options,
                           tin_reader **reader);

/* The same from memory. `heights` is in the order of the GDAL-style `geotransform` (NULL: cells of
 * one unit, first row north), and must outlive the reader. `xyz` is copied. */
tin_status tin_reader_open_heights(tin_context *context, const double *heights, size_t columns,
                                   size_t rows, const double geotransform[6],
                                   const tin_read_options *options, tin_reader **reader);
tin_status tin_reader_open_points(tin_context *context, const double *xyz, size_t count,
                                  const tin_read_options *options, tin_reader **reader);

void tin_reader_close(tin_reader *reader);

const tin_source_info *tin_reader_info(const tin_reader *reader);

/* The files that the input consists of, sidecars and a mosaic's parts included; NULL ends it. */
const char *const *tin_reader_files(const tin_reader *reader);

/* Cells of the turned raster: row 0 is the southern one. */
typedef struct {
    int32_t column, row, width, height;
} tin_window;

/* Reads a window, which may be all nodata, in the whole raster's frame. GDAL's cache is left as
 * small as it was. `grid` must be empty, and needs freeing even after a failure. */
tin_status tin_reader_read_window(tin_context *context, tin_reader *reader, tin_window window,
                                  tin_grid *grid);

/* The same for the whole raster, with progress. Fails if no cell is valid. */
tin_status tin_reader_read_grid(tin_context *context, tin_reader *reader, tin_grid *grid);

/* What a pass over the whole input finds. The range is NaN if nothing is valid. */
typedef struct {
    uint64_t valid;
    double lowest, highest;
} tin_height_summary;

/* Works on rasters of any size, and on points that have not been taken. */
tin_status tin_reader_summarize(tin_context *context, tin_reader *reader,
                                tin_height_summary *summary);

/* Hands over the points, in plan coordinates and file order, with duplicates. There is at least
 * one. The caller frees the items. */
tin_point_array tin_reader_take_points(tin_reader *reader);

/* What a shapefile's field holds. */
enum { TIN_MAX_POINT_NAME = 254 };

/* Printable UTF-8, cut to that many bytes. Empty for a point without one, and for all unless
 * heights_optional was set. Names stay with the reader when the points are taken. */
const char *tin_reader_point_name(const tin_reader *reader, size_t index);

/* Reads a point file into a terrain's CRS, height unit and plan coordinates: checkpoints, or places
 * to sample. A file that names no CRS or unit is taken to be in the terrain's. `points` must be
 * empty, and needs freeing even after a failure. */
tin_status tin_read_points_onto(tin_context *context, const char *path,
                                const tin_read_options *options, const tin_georef *georef,
                                const tin_frame *frame, tin_point_array *points);

#endif
