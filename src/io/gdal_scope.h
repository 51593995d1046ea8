/* Every use of GDAL lies between a begin and an end, on one thread. Scopes nest. */
#ifndef TIN_IO_GDAL_SCOPE_H
#define TIN_IO_GDAL_SCOPE_H

#include "base/context.h"

enum { TIN_GDAL_MESSAGE_SIZE = 512 };

/* The first error and the first warning that GDAL raised, or empty strings. */
typedef struct {
    bool failed;
    char error[TIN_GDAL_MESSAGE_SIZE];
    char warning[TIN_GDAL_MESSAGE_SIZE];
    bool set_options; /* this is the outermost scope */
} tin_gdal_scope;

/* Until the end, GDAL's messages on this thread go to `scope` and are not printed. */
void tin_gdal_begin(tin_gdal_scope *scope);
void tin_gdal_end(tin_gdal_scope *scope);

/* Registers the drivers, once. Call it before opening or creating a dataset. */
void tin_gdal_register(void);

/* Forgets the messages so far, after an attempt that was allowed to fail. */
void tin_gdal_clear(tin_gdal_scope *scope);

/* The error, else the warning, else `fallback`: the cause to give to tin_fail. */
const char *tin_gdal_reason(const tin_gdal_scope *scope, const char *fallback);

#endif
