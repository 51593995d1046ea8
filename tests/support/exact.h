/* The plane predicates in GMP's rationals: slow, and beyond doubt. */
#ifndef TIN_TESTS_EXACT_H
#define TIN_TESTS_EXACT_H

#include "geom/point.h"

/* 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are collinear. */
int rational_orientation(const tin_point *a, const tin_point *b, const tin_point *c);

/* Twice the signed area, rounded once. */
double rational_area(const tin_point *a, const tin_point *b, const tin_point *c);

/* 1 if d is inside the circle through the counter-clockwise a, b, c; 0 on it; -1 outside. */
int rational_circle(const tin_point *a, const tin_point *b, const tin_point *c, const tin_point *d);

#endif
