/* An output that is one layer and not a TIN: Voronoi cells, or sampled points. */
#ifndef TIN_IO_WRITE_LAYER_FILE_H
#define TIN_IO_WRITE_LAYER_FILE_H

#include "io/write/layer.h"

typedef struct {
    const struct tin_format *format;
    tin_output *output;
} tin_layer_file;

/* Checks the extension, and adds the format's files to the transaction. */
tin_status tin_layer_file_add(tin_context *context, tin_transaction *transaction, const char *path,
                              tin_shape_kind shape, tin_layer_file *file);

/* The layer takes its name from the file. */
tin_status tin_layer_file_write(const tin_layer_file *file, tin_layer layer);

#endif
