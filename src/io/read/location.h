/* From the path a user gives to the one GDAL opens: layers, compressed files and archives. */
#ifndef TIN_IO_READ_LOCATION_H
#define TIN_IO_READ_LOCATION_H

#include <gdal.h>

#include "base/memory.h"

/* All zeros is an empty one. */
typedef struct {
    char *file;   /* the path without its "|layername=" */
    char *source; /* for GDAL's virtual files, such as "/vsizip/{a.zip}/a.dem" */
    char *member; /* of an archive, or NULL */
    char *layer;  /* asked for and still to be found inside the source, or NULL */
} tin_location;

/* In an archive, finds the one dataset that is of `kinds` (GDAL_OF_RASTER, GDAL_OF_VECTOR), unless
 * `layer` names a member. Needs a GDAL scope; `location` needs freeing even after a failure. */
tin_status tin_location_find(tin_context *context, const char *path, const char *layer,
                             unsigned kinds, tin_location *location);
/* The source as it lies in its folder or archive: of a gzipped file, the .gz itself. */
const char *tin_location_packed_source(const tin_location *location);

void tin_location_free(tin_location *location);

typedef enum { TIN_SOURCE_ABSENT, TIN_SOURCE_FILE, TIN_SOURCE_FOLDER } tin_source_kind;

/* Of a path for GDAL's virtual files. */
tin_source_kind tin_source_kind_of(const char *source);

/* The name that tells the format: the source's, without ".gz". */
bool tin_location_has_extension(const tin_location *location, const char *list);

/* Names for a message, "a, b, c", ending in "..." when there is no more room. */
typedef struct {
    char text[600];
    int count;
} tin_name_list;

void tin_name_list_add(tin_name_list *list, const char *name);

#endif
