/* What the readers of OGR's point, line and polygon layers share. All need a GDAL scope. */
#ifndef TIN_IO_READ_VECTOR_H
#define TIN_IO_READ_VECTOR_H

#include <gdal.h>
#include <ogr_api.h>

#include "geom/box.h"
#include "io/crs.h"
#include "io/gdal_scope.h"

typedef struct {
    tin_context *context;
    const char *path;
    tin_gdal_scope *gdal;
    GDALDatasetH dataset;
    OGRLayerH layer;
    const char *cad_layer; /* of a drawing, whose layers OGR gives as one; NULL for all */
    bool is_drawing;
} tin_vector;

/* How well a layer of this flat geometry type serves; 0 is not at all. */
typedef int (*tin_layer_rank)(OGRwkbGeometryType type);

/* Sets the layer: the one named, else the only one of the best rank. `contents` is what the caller
 * looks for. */
tin_status tin_vector_choose_layer(tin_vector *vector, const char *name, tin_layer_rank rank,
                                   const char *contents);

/* Visits each feature of the layer but a drawing's texts, and fails if some cannot be read. */
tin_status tin_vector_each_feature(tin_vector *vector,
                                   tin_status (*visit)(void *data, OGRFeatureH feature),
                                   void *data);

/* The CRS that a layer names, or NULL for none or a GeoPackage's placeholder. */
OGRSpatialReferenceH tin_layer_crs(OGRLayerH layer);

/* The layer's CRS, or NULL if it has none that points with these bounds can be in. */
OGRSpatialReferenceH tin_vector_crs(const tin_vector *vector, tin_box bounds);

/* The foot that a DXF says it is drawn in, else NULL. */
const tin_unit *tin_drawing_feet(GDALDatasetH dataset);

/* Whether the format writes a height of zero where there is none. */
bool tin_vector_pads_heights(const tin_vector *vector);

#endif
