/* A dataset that GDAL writes into an output's stage. Several drivers do not report a failed write,
 * so errno is watched as well as GDAL's errors: check after every few calls. */
#ifndef TIN_IO_WRITE_GDAL_OUTPUT_H
#define TIN_IO_WRITE_GDAL_OUTPUT_H

#include <gdal.h>

#include "io/gdal_scope.h"
#include "io/georef.h"
#include "io/write/output.h"

typedef struct {
    tin_output *output;
    GDALDatasetH dataset;
    OGRSpatialReferenceH crs; /* NULL without one */
    uint64_t feature_count;   /* for the caller to keep */
    tin_gdal_scope scope;
} tin_gdal_output;

typedef struct {
    const char *driver;
    int width, height; /* of one band of floats; 0 for a vector dataset */
    const char *const *options;
} tin_gdal_layout;

/* Needs closing even after a failure. */
tin_status tin_gdal_output_open(tin_output *output, const tin_gdal_layout *layout,
                                const tin_georef *georef, tin_gdal_output *file);

/* `succeeded` is what the last call itself said. */
tin_status tin_gdal_output_check(const tin_gdal_output *file, bool succeeded);

/* Returns `status` if that is a failure, else how writing went. */
tin_status tin_gdal_output_close(tin_gdal_output *file, tin_status status);

#endif
