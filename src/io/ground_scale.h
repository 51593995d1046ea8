/* How many metres a map unit spans on the ground, from PROJ's geodesics. */
#ifndef TIN_IO_GROUND_SCALE_H
#define TIN_IO_GROUND_SCALE_H

#include "geom/box.h"
#include "geom/frame.h"
#include "io/georef.h"

/* Metres in one unit of x, y and z. */
typedef struct {
    double east, north, height;
} tin_ground_scale;

/* The scales at the centre of `bounds`, with a warning if they vary by more than 5% across them.
 * A projection counts as true to scale unless it is more than 2% off there, as Web Mercator is. */
tin_status tin_ground_scale_find(tin_context *context, const char *path, const tin_georef *georef,
                                 tin_box bounds, tin_ground_scale *scale);

/* Finds the frame of points in map coordinates, and turns them into plan coordinates. */
tin_status tin_frame_fit_points(tin_context *context, const char *path, const tin_georef *georef,
                                tin_point *points, size_t count, tin_frame *frame);

#endif
