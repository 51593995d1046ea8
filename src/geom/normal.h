#ifndef TIN_GEOM_NORMAL_H
#define TIN_GEOM_NORMAL_H

#include "geom/point.h"

/* Twice as long as the triangle is large, with each axis scaled; upward if counter-clockwise. */
static inline tin_point tin_normal_of(const tin_point corners[3], tin_point scale)
{
    tin_point sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = (tin_point){(corners[i + 1].x - corners[0].x) * scale.x,
                               (corners[i + 1].y - corners[0].y) * scale.y,
                               (corners[i + 1].z - corners[0].z) * scale.z};
    return (tin_point){sides[0].y * sides[1].z - sides[0].z * sides[1].y,
                       sides[0].z * sides[1].x - sides[0].x * sides[1].z,
                       sides[0].x * sides[1].y - sides[0].y * sides[1].x};
}

#endif
