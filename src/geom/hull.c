/* Andrew's monotone chain, on the few points that Akl and Toussaint's octagon leaves. */
#include "geom/hull.h"

#include <stdlib.h>

#include "geom/box.h"
#include "geom/predicates.h"

enum { DIRECTIONS = 8, BLOCK = 64 };

typedef struct {
    const tin_point *corners[DIRECTIONS + 1]; /* the first one again at the end */
    int sides;
} octagon;

/* Rounding may pick points that are not quite extreme. That is harmless: whatever is left of every
 * side of any closed chain of the points is inside their hull. */
static octagon find_octagon(const tin_point *points, size_t count)
{
    size_t extreme[DIRECTIONS] = {0};
    double farthest[DIRECTIONS];
    for (int d = 0; d < DIRECTIONS; d++)
        farthest[d] = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double x = points[i].x;
        const double y = points[i].y;
        const double reach[DIRECTIONS] = {x, x + y, y, y - x, -x, -x - y, -y, x - y};
        for (int d = 0; d < DIRECTIONS; d++) {
            if (__builtin_expect(reach[d] > farthest[d], 0)) {
                farthest[d] = reach[d];
                extreme[d] = i;
            }
        }
    }
    octagon shape = {{&points[extreme[0]]}, 0};
    for (int d = 1; d <= DIRECTIONS; d++) {
        const tin_point *corner = &points[extreme[d % DIRECTIONS]];
        if (!tin_same_position(corner, shape.corners[shape.sides]))
            shape.corners[++shape.sides] = corner;
    }
    return shape;
}

static bool encloses(const octagon *shape, const tin_point *point)
{
    for (int side = 0; side < shape->sides; side++)
        if (tin_orientation(shape->corners[side], shape->corners[side + 1], point) <= 0)
            return false;
    return shape->sides > 0;
}

/* Spatially sorted points can be dismissed a block at a time. */
static bool encloses_all(const octagon *shape, const tin_point *points, size_t count)
{
    const tin_box box = tin_box_of(points, count);
    for (int corner = 0; corner < 4; corner++) {
        const tin_point point = tin_box_corner(&box, corner);
        if (!encloses(shape, &point))
            return false;
    }
    return true;
}

/* A candidate's z is its index. */
static tin_status find_candidates(tin_context *context, const tin_point *points, size_t count,
                                  tin_point_array *candidates)
{
    const octagon shape = find_octagon(points, count);
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t end = first + BLOCK < count ? first + BLOCK : count;
        if (encloses_all(&shape, points + first, end - first))
            continue;
        for (size_t i = first; i < end; i++)
            if (!encloses(&shape, &points[i]))
                TIN_TRY(TIN_ARRAY_PUSH(context, candidates,
                                       (tin_point){points[i].x, points[i].y, (double)i}));
    }
    return TIN_OK;
}

static int compare_positions(const void *a, const void *b)
{
    return tin_position_precedes(b, a) - tin_position_precedes(a, b);
}

/* Adds a point to the chain that starts at `base`, dropping the corners it hides. */
static void extend_chain(const tin_point *points, tin_index_array *chain, size_t base,
                         const tin_point *candidate)
{
    while (chain->count >= base + 2 &&
           tin_orientation(&points[chain->items[chain->count - 2]],
                           &points[chain->items[chain->count - 1]], candidate) <= 0)
        chain->count--;
    chain->items[chain->count++] = (uint32_t)candidate->z;
}

static tin_status wrap(tin_context *context, const tin_point *points, tin_point_array *candidates,
                       tin_index_array *corners)
{
    if (candidates->count == 0)
        return TIN_OK;
    TIN_TRY(TIN_ARRAY_RESERVE(context, corners, 2 * candidates->count));
    qsort(candidates->items, candidates->count, sizeof(tin_point), compare_positions);
    for (size_t i = 0; i < candidates->count; i++)
        extend_chain(points, corners, 0, &candidates->items[i]);
    const size_t last = corners->count - 1;
    for (size_t i = candidates->count - 1; i-- > 0;)
        extend_chain(points, corners, last, &candidates->items[i]);
    corners->count -= corners->count > 1;
    return TIN_OK;
}

tin_status tin_convex_hull(tin_context *context, const tin_point *points, size_t count,
                           tin_index_array *corners)
{
    if (count == 0)
        return TIN_OK;
    tin_point_array candidates = {0};
    tin_status status = find_candidates(context, points, count, &candidates);
    if (status == TIN_OK)
        status = wrap(context, points, &candidates, corners);
    tin_free(candidates.items);
    return status;
}
