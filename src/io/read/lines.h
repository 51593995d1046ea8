/* Breaklines and clip polygons, from any source that OGR opens. */
#ifndef TIN_IO_READ_LINES_H
#define TIN_IO_READ_LINES_H

#include "geom/frame.h"
#include "io/georef.h"

typedef enum {
    TIN_LINES_BREAKLINES, /* lines, and polygons' rings; z is NaN where they have no heights */
    TIN_LINES_CLIP        /* polygons with their holes, or closed lines; z is always NaN */
} tin_lines_role;

/* Reads into the terrain's CRS, height unit and plan coordinates. "FILE|layername=NAME" picks a
 * layer. `lines` must be empty, and needs freeing even after a failure. */
tin_status tin_read_lines(tin_context *context, const char *path, tin_lines_role role,
                          const tin_georef *georef, const tin_frame *frame, tin_line_set *lines);

#endif
