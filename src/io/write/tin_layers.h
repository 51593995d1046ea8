/* A TIN's triangles, vertices and edges as GIS layers. */
#ifndef TIN_IO_WRITE_TIN_LAYERS_H
#define TIN_IO_WRITE_TIN_LAYERS_H

#include "io/write/layer.h"
#include "io/write/stream.h"

typedef enum {
    TIN_LAYER_TRIANGLES,
    TIN_LAYER_VERTICES,
    TIN_LAYER_EDGES,
    TIN_LAYER_KINDS
} tin_layer_kind;

const char *tin_layer_kind_name(tin_layer_kind kind);

/* The stream must have been surveyed. It and the name must outlive the layer. */
tin_layer tin_layer_of_stream(tin_stream *stream, tin_layer_kind kind, const char *name);

#endif
