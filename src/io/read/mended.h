/* A copy of the input in memory, put right so that it can be read. */
#ifndef TIN_IO_READ_MENDED_H
#define TIN_IO_READ_MENDED_H

#include "base/memory.h"

/* All zeros is none. It must outlive the dataset that reads it. */
typedef struct {
    TIN_ARRAY(char) bytes;
    char folder[48], name[64]; /* in GDAL's virtual files; empty until it is shown */
} tin_mended_file;

/* Appends `length` bytes of `text`, then spaces up to `width`. */
tin_status tin_mended_append(tin_context *context, tin_mended_file *file, const char *text,
                             size_t length, size_t width);

/* Shows the bytes to GDAL, with a copy of `prj` unless that is NULL. Returns their name. */
const char *tin_mended_show(tin_mended_file *file, const char *prj);

void tin_mended_free(tin_mended_file *file);

#endif
