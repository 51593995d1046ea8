#include "delaunay/overlay.h"
#include "geom/predicates.h"
#include "geom/segment.h"
#include "terrain/cells.h"
#include "terrain/ground.h"

static double bilinear_height(const void *terrain, const tin_point *point)
{
    const tin_grid *grid = terrain;
    const tin_point at = tin_grid_position(grid, *point);
    if (!(at.x > -1 && at.x < grid->width && at.y > -1 && at.y < grid->height))
        return NAN;
    const int32_t column = (int32_t)floor(at.x);
    const int32_t row = (int32_t)floor(at.y);
    double heights[4];
    for (int i = 0; i < 4; i++)
        heights[i] = tin_grid_height(grid, column + (i & 1), row + (i >> 1));
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < 4; i++) {
        /* A half-square is a plane: its missing corner follows from the other three. */
        const double height =
            isnan(heights[i]) ? heights[i ^ 1] + heights[i ^ 2] - heights[i ^ 3] : heights[i];
        const double weight =
            (1 - fabs(at.x - (column + (i & 1)))) * (1 - fabs(at.y - (row + (i >> 1))));
        if (!isnan(height)) {
            sum += weight * height;
            weights += weight;
        }
    }
    return weights > 0 ? sum / weights : NAN;
}

/* Over a void: the first valid cells in eight directions, weighted by inverse distance, which is
 * right for a plane wherever opposite directions both find one. */
static double height_across_voids(const void *terrain, const tin_point *point)
{
    const tin_grid *grid = terrain;
    const double height = bilinear_height(grid, point);
    if (!isnan(height))
        return height;
    const tin_point at = tin_grid_position(grid, *point);
    const int32_t longest = grid->width > grid->height ? grid->width : grid->height;
    double sum = 0;
    double weights = 0;
    for (int32_t direction = 0; direction < 9; direction++) {
        for (int32_t steps = 1; direction != 4 && steps < longest; steps++) {
            const tin_point cell =
                tin_grid_point(grid, (int32_t)lround(at.x) + steps * (direction % 3 - 1),
                               (int32_t)lround(at.y) + steps * (direction / 3 - 1));
            if (isnan(cell.z))
                continue;
            sum += cell.z / tin_plan_distance(&cell, point);
            weights += 1 / tin_plan_distance(&cell, point);
            break;
        }
    }
    return weights > 0 ? sum / weights : NAN;
}

/* Where the line crosses the columns and the rows of centres. */
static tin_status add_lattice_crossings(tin_context *context, const void *terrain,
                                        const tin_segment *line, tin_profile *profile)
{
    const tin_point from = tin_grid_position(terrain, line->from);
    const tin_point to = tin_grid_position(terrain, line->to);
    for (int axis = 0; axis < 2; axis++) {
        const double start = axis ? from.y : from.x;
        const double end = axis ? to.y : to.x;
        const int64_t stop = (int64_t)ceil(fmax(start, end));
        for (int64_t at = (int64_t)floor(fmin(start, end)) + 1; at < stop; at++) {
            const double share = ((double)at - start) / (end - start);
            const tin_point point = tin_segment_point(&line->from, &line->to, share);
            TIN_TRY(TIN_ARRAY_PUSH(context, profile,
                                   (tin_station){share, bilinear_height(terrain, &point)}));
        }
    }
    return TIN_OK;
}

/* The first and the last are enough: between two centres, an edge runs exactly through the rest. */
static tin_status add_missed_cells(tin_context *context, const void *terrain,
                                   const tin_segment *edge, double tolerance,
                                   tin_point_array *anchors)
{
    tin_point_array cells = {0};
    tin_status status = tin_cells_near_segment(context, terrain, &edge->from, &edge->to,
                                               tolerance * TIN_OVERLAY_FINE_SHARE, &cells);
    bool is_exact = true;
    for (size_t i = 0; i < cells.count; i++)
        is_exact = is_exact && tin_orientation(&edge->from, &edge->to, &cells.items[i]) == 0;
    for (size_t end = 0; end < 2 && !is_exact && status == TIN_OK; end++) {
        const tin_point *cell = &cells.items[end * (cells.count - 1)];
        status = TIN_ARRAY_PUSH(context, anchors, (tin_point){cell->x, cell->y, NAN});
    }
    tin_free(cells.items);
    return status;
}

tin_ground tin_ground_of_grid(const tin_grid *grid)
{
    return (tin_ground){grid, bilinear_height, height_across_voids, add_lattice_crossings,
                        add_missed_cells};
}
