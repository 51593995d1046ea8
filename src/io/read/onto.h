/* Brings another file's points into a terrain's CRS, height unit and plan coordinates. */
#ifndef TIN_IO_READ_ONTO_H
#define TIN_IO_READ_ONTO_H

#include "geom/frame.h"
#include "io/georef.h"

/* The points are in the map coordinates of `from`. What it does not name is the terrain's. */
tin_status tin_move_onto(tin_context *context, const char *path, const tin_georef *from,
                         const tin_georef *terrain, const tin_frame *frame,
                         tin_point_array *points);

#endif
