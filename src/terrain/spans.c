#include "terrain/spans.h"

#include "geom/predicates.h"

/* Within this many rows and columns, a stepped edge drifts by less than NUDGE, and an edge that
 * misses a centre misses it by at least twice NUDGE, so stepping is exact. */
enum { MAX_STEPPED_SIZE = 1 << 15 };
static const int64_t ONE = (int64_t)1 << 32;
static const int64_t NUDGE = (int64_t)1 << 16;

static double least(double a, double b)
{
    return a < b ? a : b;
}

static double most(double a, double b)
{
    return a > b ? a : b;
}

static bool is_centre(const tin_grid *grid, const tin_point *plan, const tin_point *position)
{
    if (!(position->x >= 0 && position->x < grid->width && position->y >= 0 &&
          position->y < grid->height))
        return false;
    const tin_point exact = tin_grid_plan(grid, (int32_t)position->x, (int32_t)position->y, 0);
    return exact.x == plan->x && exact.y == plan->y;
}

bool tin_grid_cell_of(const tin_grid *grid, const tin_point *plan, int32_t *column, int32_t *row)
{
    const tin_point position = tin_grid_position(grid, *plan);
    if (!is_centre(grid, plan, &position))
        return false;
    *column = (int32_t)position.x;
    *row = (int32_t)position.y;
    return true;
}

static bool claims_edge(const tin_span_walk *walk, int side)
{
    const tin_point *from = &walk->plan[side];
    const tin_point *to = &walk->plan[(side + 1) % 3];
    return (walk->rule >> side & 1) || to->y < from->y || (to->y == from->y && to->x > from->x);
}

static void start_stepping(tin_span_walk *walk)
{
    int wests = 0;
    int easts = 0;
    for (int side = 0; side < 3; side++) {
        const tin_point *from = &walk->positions[side];
        const tin_point *to = &walk->positions[(side + 1) % 3];
        const bool claimed = claims_edge(walk, side);
        if (from->y == to->y) {
            walk->end_row -= !claimed;
            continue;
        }
        const bool is_east = to->y > from->y;
        const int64_t step = (int64_t)((to->x - from->x) * (double)ONE / (to->y - from->y));
        /* Biased so that dropping the fraction gives the first column in, or the first past. */
        const int64_t column = (int64_t)from->x * ONE + step * (walk->row - (int64_t)from->y) +
                               ONE + (is_east && claimed ? NUDGE : -NUDGE);
        *(is_east ? &walk->east[easts++] : &walk->west[wests++]) = (tin_span_edge){column, step};
    }
    if (wests == 0 || easts == 0) {
        walk->end_row = walk->row;
        return;
    }
    walk->west[1] = walk->west[wests - 1];
    walk->east[1] = walk->east[easts - 1];
}

static void start_rows(tin_span_walk *walk, bool on_centres)
{
    const tin_point *p = walk->positions;
    const double south = least(least(p[0].y, p[1].y), p[2].y);
    const double north = most(most(p[0].y, p[1].y), p[2].y);
    const double width = most(most(p[0].x, p[1].x), p[2].x) - least(least(p[0].x, p[1].x), p[2].x);
    walk->row = tin_clamp_position(south, walk->grid->height);
    walk->steps_exactly = on_centres && most(width, north - south) < MAX_STEPPED_SIZE;
    walk->end_row = tin_clamp_position(north + (walk->steps_exactly ? 1 : 2), walk->grid->height);
    if (walk->steps_exactly)
        start_stepping(walk);
}

void tin_span_walk_start(tin_span_walk *walk, const tin_grid *grid, const tin_point *a,
                         const tin_point *b, const tin_point *c, unsigned rule)
{
    walk->grid = grid;
    walk->rule = rule;
    const tin_point *corners[3] = {a, b, c};
    bool on_centres = true;
    for (int i = 0; i < 3; i++) {
        const tin_point position = tin_grid_position(grid, *corners[i]);
        on_centres &= is_centre(grid, corners[i], &position);
        walk->plan[i] = *corners[i];
        walk->positions[i] = position;
    }
    start_rows(walk, on_centres);
}

void tin_span_walk_start_on_cells(tin_span_walk *walk, const tin_grid *grid,
                                  const tin_point positions[3], unsigned rule)
{
    walk->grid = grid;
    walk->rule = rule;
    for (int i = 0; i < 3; i++) {
        walk->positions[i] = positions[i];
        walk->plan[i] = tin_grid_plan(grid, (int32_t)positions[i].x, (int32_t)positions[i].y, 0);
    }
    start_rows(walk, true);
}

static void step_rows(tin_span_walk *walk, tin_span_batch *batch)
{
    tin_span_edge edges[4] = {walk->west[0], walk->west[1], walk->east[0], walk->east[1]};
    for (int32_t i = 0; i < batch->row_count; i++) {
        const int64_t west = edges[0].column > edges[1].column ? edges[0].column : edges[1].column;
        const int64_t east = edges[2].column < edges[3].column ? edges[2].column : edges[3].column;
        const int32_t first = (int32_t)(west >> 32);
        batch->spans[i] = (tin_span){first, (int32_t)(east >> 32) - first};
        for (int e = 0; e < 4; e++)
            edges[e].column += edges[e].step;
    }
    memcpy(walk->west, edges, sizeof walk->west);
    memcpy(walk->east, edges + 2, sizeof walk->east);
}

static bool is_inside_edge(const tin_span_walk *walk, int side, int32_t column, int32_t row)
{
    const tin_point point = tin_grid_plan(walk->grid, column, row, 0);
    const int turn = tin_orientation(&walk->plan[side], &walk->plan[(side + 1) % 3], &point);
    return turn > 0 || (turn == 0 && claims_edge(walk, side));
}

/* The first column at which being inside the edge equals `inside`; the grid's width if none. */
static int32_t settle_crossing(const tin_span_walk *walk, int side, int32_t row, bool inside)
{
    const tin_point *from = &walk->positions[side];
    const tin_point *to = &walk->positions[(side + 1) % 3];
    const double guess = from->x + (to->x - from->x) * (row - from->y) / (to->y - from->y);
    int32_t column = tin_clamp_position(guess, walk->grid->width);
    while (column > 0 && is_inside_edge(walk, side, column - 1, row) == inside)
        column--;
    while (column < walk->grid->width && is_inside_edge(walk, side, column, row) != inside)
        column++;
    return column;
}

static tin_span settle_row(const tin_span_walk *walk, int32_t row)
{
    int32_t first = 0;
    int32_t end = walk->grid->width;
    for (int side = 0; side < 3; side++) {
        const double rise = walk->plan[(side + 1) % 3].y - walk->plan[side].y;
        if (rise == 0) {
            end = is_inside_edge(walk, side, 0, row) ? end : 0;
            continue;
        }
        const int32_t crossing = settle_crossing(walk, side, row, rise < 0);
        if (rise < 0 && crossing > first)
            first = crossing;
        if (rise > 0 && crossing < end)
            end = crossing;
    }
    return first < end ? (tin_span){first, end - first} : (tin_span){0, 0};
}

static void trim_corners(const tin_span_walk *walk, tin_span_batch *batch)
{
    for (int i = 0; i < 3; i++) {
        const tin_point *corner = &walk->positions[i];
        if (!walk->steps_exactly && !is_centre(walk->grid, &walk->plan[i], corner))
            continue;
        const int32_t row = (int32_t)corner->y - batch->first_row;
        if (row < 0 || row >= batch->row_count)
            continue;
        tin_span *span = &batch->spans[row];
        const int32_t offset = (int32_t)corner->x - span->column;
        const bool is_in_span = offset >= 0 && offset < span->count;
        span->column += is_in_span && offset == 0;
        span->count -= is_in_span;
    }
}

bool tin_span_walk_next(tin_span_walk *walk, tin_span_batch *batch)
{
    const int32_t left = walk->end_row - walk->row;
    if (left <= 0)
        return false;
    batch->first_row = walk->row;
    batch->row_count = left < TIN_SPAN_BATCH ? left : TIN_SPAN_BATCH;
    if (walk->steps_exactly) {
        step_rows(walk, batch);
    } else {
        for (int32_t i = 0; i < batch->row_count; i++)
            batch->spans[i] = settle_row(walk, walk->row + i);
    }
    if (walk->rule & TIN_SCAN_WITHOUT_CORNERS)
        trim_corners(walk, batch);
    walk->row += batch->row_count;
    return true;
}
