/* Formats that GDAL would misread in silence, or refuse for a trifle. All need a GDAL scope. */
#ifndef TIN_IO_READ_RASTER_GUARDS_H
#define TIN_IO_READ_RASTER_GUARDS_H

#include "io/read/reader.h"
#include "io/read/text_stream.h"

/* Esri's and GRASS's. GDAL reads a word as 0, and shifts the cells after a missing one. */
bool tin_is_ascii_grid(const tin_text_stream *stream);

/* Checks every cell, and opens the reader's dataset in the narrowest type that holds them. */
tin_status tin_ascii_grid_open(tin_opening *opening, tin_text_stream *stream);

/* A USGS DEM whose records end in line breaks, which GDAL reads only in some forms. */
bool tin_is_usgs_dem_in_lines(const tin_text_stream *stream);

/* Opens the reader's dataset on the records put back in blocks, or leaves it NULL. */
tin_status tin_usgs_dem_open(tin_opening *opening, tin_text_stream *stream);

/* The least size that a classic netCDF file's header implies, else 0. Its library reads zeros past
 * the end. */
double tin_netcdf_least_size(const char *source);

#endif
