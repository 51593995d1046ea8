#include "measure/shape.h"

#include <math.h>

static const double EQUILATERAL_RATIO = 1.1547005383792515; /* 2 / sqrt(3) */

static double larger(double a, double b)
{
    return a > b ? a : b;
}

static double squared_length(const tin_point *a, const tin_point *b)
{
    return (b->x - a->x) * (b->x - a->x) + (b->y - a->y) * (b->y - a->y);
}

double tin_aspect(const tin_point *a, const tin_point *b, const tin_point *c)
{
    const double twice_area = fabs((b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x));
    if (twice_area == 0)
        return INFINITY;
    const double longest =
        larger(squared_length(a, b), larger(squared_length(b, c), squared_length(c, a)));
    return larger(longest / twice_area - EQUILATERAL_RATIO, 0);
}

static double aspect_of(const tin_surface *surface, uint32_t triangle)
{
    return tin_aspect(tin_surface_corner(surface, triangle, 0),
                      tin_surface_corner(surface, triangle, 1),
                      tin_surface_corner(surface, triangle, 2));
}

tin_shape tin_measure_shape(const tin_surface *surface, const bool *left_out)
{
    double sum = 0;
    double max = 0;
    uint32_t count = 0;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        if (left_out && left_out[triangle])
            continue;
        const double aspect = aspect_of(surface, triangle);
        sum += aspect;
        max = larger(max, aspect);
        count++;
    }
    return count > 0 ? (tin_shape){sum / count, max, count} : (tin_shape){NAN, NAN, 0};
}

uint64_t tin_count_slivers(const tin_surface *surface, double max_aspect)
{
    uint64_t count = 0;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++)
        count += aspect_of(surface, triangle) > max_aspect;
    return count;
}
