/* A table of features, as the GIS formats see everything they write. */
#ifndef TIN_IO_WRITE_LAYER_H
#define TIN_IO_WRITE_LAYER_H

#include "geom/point.h"
#include "io/georef.h"
#include "io/write/output.h"

typedef enum { TIN_SHAPE_POINT, TIN_SHAPE_LINE, TIN_SHAPE_POLYGON } tin_shape_kind;

typedef enum { TIN_FIELD_INTEGER, TIN_FIELD_REAL, TIN_FIELD_TEXT } tin_field_type;

typedef struct {
    const char *name; /* at most ten letters */
    tin_field_type type;
    int width, decimals; /* in a shapefile */
} tin_field;

typedef union {
    double number; /* NaN is null */
    const char *text;
} tin_attribute;

typedef struct {
    const tin_point *points; /* map coordinates; a ring is counter-clockwise and not closed */
    size_t point_count;
    const tin_attribute *values; /* one for each field */
} tin_feature;

typedef struct {
    tin_status (*take)(void *data, const tin_feature *feature);
    void *data;
} tin_feature_consumer;

typedef struct tin_layer {
    const char *name;
    tin_shape_kind shape;
    bool has_heights;
    bool has_users_text; /* which may be any UTF-8, where ours is ASCII */
    const tin_field *fields;
    size_t field_count;
    uint64_t feature_count, point_count; /* at least */
    const tin_georef *georef;
    const char *z_unit; /* for formats with notes on a layer; NULL if only assumed */
    /* Hands every feature to the consumer, in order. */
    tin_status (*produce)(const struct tin_layer *layer, tin_feature_consumer consumer);
    void *data;
} tin_layer;

#endif
