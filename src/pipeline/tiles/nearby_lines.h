/* The part of a county's lines that matters to one tile. Within the box, `nearby` is the same as
 * `all`. It must be empty, and needs freeing even after a failure. */
#ifndef TIN_PIPELINE_TILES_NEARBY_LINES_H
#define TIN_PIPELINE_TILES_NEARBY_LINES_H

#include "geom/box.h"

tin_status tin_nearby_lines(tin_context *context, const tin_line_set *all, const tin_box *box,
                            tin_line_set *nearby);

/* The same for the area that rings enclose. */
tin_status tin_nearby_rings(tin_context *context, const tin_line_set *all, const tin_box *box,
                            tin_line_set *nearby);

#endif
