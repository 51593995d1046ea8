/* Upright boxes, in the plan or on the map. */
#ifndef TIN_GEOM_BOX_H
#define TIN_GEOM_BOX_H

#include <math.h>

#include "geom/point.h"

typedef struct {
    double west, south, east, north;
} tin_box;

static inline tin_box tin_box_empty(void)
{
    return (tin_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
}

static inline void tin_box_add(tin_box *box, const tin_point *point)
{
    box->west = point->x < box->west ? point->x : box->west;
    box->east = point->x > box->east ? point->x : box->east;
    box->south = point->y < box->south ? point->y : box->south;
    box->north = point->y > box->north ? point->y : box->north;
}

static inline tin_box tin_box_of(const tin_point *points, size_t count)
{
    tin_box box = tin_box_empty();
    for (size_t i = 0; i < count; i++)
        tin_box_add(&box, &points[i]);
    return box;
}

static inline tin_box tin_box_grown(tin_box box, double margin)
{
    return (tin_box){box.west - margin, box.south - margin, box.east + margin, box.north + margin};
}

/* The longer side. */
static inline double tin_box_size(const tin_box *box)
{
    return fmax(box->east - box->west, box->north - box->south);
}

static inline bool tin_box_holds(const tin_box *box, const tin_point *point)
{
    return point->x >= box->west && point->x <= box->east && point->y >= box->south &&
           point->y <= box->north;
}

static inline bool tin_boxes_meet(const tin_box *a, const tin_box *b)
{
    return a->west <= b->east && b->west <= a->east && a->south <= b->north && b->south <= a->north;
}

static inline tin_point tin_box_clamp(const tin_box *box, tin_point point)
{
    return (tin_point){fmin(fmax(point.x, box->west), box->east),
                       fmin(fmax(point.y, box->south), box->north), point.z};
}

/* Narrows the range of t for which start + t (x, y) is in the box. False if nothing is left. */
static inline bool tin_box_clip_line(const tin_box *box, const tin_point *start, double x, double y,
                                     double *enter, double *leave)
{
    for (int axis = 0; axis < 2; axis++) {
        const double step = axis ? y : x;
        const double low = axis ? box->south - start->y : box->west - start->x;
        const double high = axis ? box->north - start->y : box->east - start->x;
        if (step != 0) {
            *enter = fmax(*enter, (step > 0 ? low : high) / step);
            *leave = fmin(*leave, (step > 0 ? high : low) / step);
        } else if (low > 0 || high < 0) {
            return false;
        }
    }
    return *enter <= *leave;
}

/* Counter-clockwise from the south-west. */
static inline tin_point tin_box_corner(const tin_box *box, int corner)
{
    return (tin_point){corner == 1 || corner == 2 ? box->east : box->west,
                       corner >= 2 ? box->north : box->south, 0};
}

#endif
