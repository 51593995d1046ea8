/* A terrain: the raster or the points that TINs are built from. It never changes, so any number of
 * contexts may build from one at once. On failure, *terrain is NULL. */
#ifndef TINSMITH_TERRAIN_H
#define TINSMITH_TERRAIN_H

#include "tinsmith/options.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tin_terrain tin_terrain;

/* Reads a raster or a point file. */
TIN_API tin_status tin_terrain_read(tin_context *context, const char *path,
                                    const tin_input_options *options, tin_terrain **terrain);

/* Copies `columns * rows` heights, row by row, with NaN for nodata. `transform` is GDAL's
 * geotransform: {west edge, cell width, 0, north edge, 0, -cell height} when the first row is the
 * northern one; NULL is cells of one unit in that order. Without a CRS in the options, x and y are
 * taken to be in the heights' unit. */
TIN_API tin_status tin_terrain_from_heights(tin_context *context, const double *heights,
                                            size_t columns, size_t rows, const double transform[6],
                                            const tin_input_options *options,
                                            tin_terrain **terrain);

/* Copies `count` points, each as east, north and height. Those with a NaN height are skipped, and
 * those at one position are merged. */
TIN_API tin_status tin_terrain_from_points(tin_context *context, const double *xyz, size_t count,
                                           const tin_input_options *options, tin_terrain **terrain);

/* May come before its models are freed: the memory goes with the last of them. NULL is allowed. */
TIN_API void tin_terrain_free(tin_terrain *terrain);

#ifdef __cplusplus
}
#endif

#endif
