/* Moves map coordinates, which are always east first, from one CRS to another. */
#ifndef TIN_IO_REPROJECT_H
#define TIN_IO_REPROJECT_H

#include "geom/point.h"

/* Changes x and y in place and leaves heights alone. Does nothing if either CRS is NULL or they are
 * the same. `path` names the points in the error for one that has no place in the target. */
tin_status tin_reproject(tin_context *context, const char *path, const char *from_wkt,
                         const char *to_wkt, tin_point *points, size_t count);

#endif
