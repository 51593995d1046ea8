/* The estimating kernels, written once over lane operations. Each instruction set defines those and
 * ESTIMATORS, then includes this file, so all of them round alike. */
#ifndef TIN_TERRAIN_SCAN_ESTIMATE_H
#define TIN_TERRAIN_SCAN_ESTIMATE_H

static const float LANE_NUMBERS[8] = {0, 1, 2, 3, 4, 5, 6, 7};

/* Constant wherever it is inlined, so each combination compiles to its own loop. */
typedef struct {
    bool wide;   /* the grid holds doubles */
    bool locate; /* find the worst cell */
} variant;

/* Rows lie too far apart for the processor to foresee. */
LANES_INLINE void prefetch_span(const tin_grid *grid, bool wide, const tin_span_batch *batch,
                                int32_t i)
{
    enum { ROWS_AHEAD = 6, LINE = 64, MAX_BYTES = 8 * LINE };
    if (i + ROWS_AHEAD >= batch->row_count)
        return;
    const tin_span span = batch->spans[i + ROWS_AHEAD];
    const size_t index = tin_grid_index(grid, span.column, batch->first_row + i + ROWS_AHEAD);
    const char *start =
        wide ? (const char *)(grid->doubles + index) : (const char *)(grid->floats + index);
    const int32_t bytes = span.count * (wide ? 8 : 4);
    for (int32_t offset = 0; offset < bytes && offset < MAX_BYTES; offset += LINE)
        __builtin_prefetch(start + offset);
}

typedef struct {
    float8 cost, max_square;
    float8 column, row; /* of each lane's worst cell */
} lane_estimate;

LANES_INLINE float8 load_heights(const tin_grid *grid, variant kind, size_t index)
{
    return kind.wide ? f8_load_doubles(grid->doubles + index) : f8_load(grid->floats + index);
}

LANES_INLINE void add_squares(lane_estimate *lanes, variant kind, float8 errors,
                              float8 negative_outside, float8 columns, float8 rows)
{
    const float8 zero = f8_all(0);
    const float8 squares =
        f8_max(f8_where_negative(negative_outside, zero, f8_mul(errors, errors)), zero);
    if (kind.locate) {
        const float8 lead = f8_sub(lanes->max_square, squares);
        lanes->column = f8_where_negative(lead, columns, lanes->column);
        lanes->row = f8_where_negative(lead, rows, lanes->row);
    }
    lanes->max_square = f8_max(squares, lanes->max_square);
    lanes->cost = f8_add(lanes->cost, squares);
}

LANES_INLINE tin_estimate finish_estimate(const lane_estimate *lanes, variant kind, tin_cell origin,
                                          tin_cell *worst)
{
    const tin_estimate estimate = {f8_total(lanes->cost), f8_largest(lanes->max_square)};
    if (kind.locate) {
        /* Of the lanes that tie, the one with the last column: no two lanes share both it and a
         * row. */
        const float8 none = f8_all(-1);
        const float8 behind = f8_sub(lanes->max_square, f8_all(estimate.max_square));
        const float8 columns = f8_where_negative(behind, none, lanes->column);
        const float column = f8_largest(columns);
        const float row =
            f8_largest(f8_where_negative(f8_sub(columns, f8_all(column)), none, lanes->row));
        *worst = (tin_cell){origin.column + (int32_t)column, origin.row + (int32_t)row};
    }
    return estimate;
}

LANES_INLINE tin_estimate estimate_as(const tin_scanner *scanner, variant kind, tin_span_walk *walk,
                                      const tin_scan_plane *plane, tin_cell *worst)
{
    const tin_grid *grid = scanner->grid;
    const double per_column = plane->per_column / plane->area;
    const double per_row = plane->per_row / plane->area;
    const float base = (float)plane->z;
    const float8 zero = f8_all(0);
    const float8 numbers = f8_load(LANE_NUMBERS);
    const float8 slope = f8_all((float)per_column);
    lane_estimate lanes = {zero, zero, zero, zero};
    tin_span_batch batch;
    while (tin_span_walk_next(walk, &batch)) {
        for (int32_t i = 0; i < batch.row_count; i++) {
            prefetch_span(grid, kind.wide, &batch, i);
            const tin_span span = batch.spans[i];
            const int32_t row = batch.first_row + i;
            const float8 start = f8_all(
                (float)(per_column * (span.column - plane->column) + per_row * (row - plane->row)));
            const float8 end = f8_all((float)span.count - 0.5F);
            const float8 first_column = f8_all((float)span.column);
            const size_t index = tin_grid_index(grid, span.column, row);
            float8 steps = numbers;
            for (int32_t done = 0; done < span.count; done += 8) {
                const float8 heights = load_heights(grid, kind, index + (size_t)done);
                const float8 errors =
                    f8_sub(f8_add(start, f8_mul(slope, steps)), f8_sub(heights, f8_all(base)));
                add_squares(&lanes, kind, errors, f8_sub(end, steps), f8_add(first_column, steps),
                            f8_all((float)row));
                steps = f8_add(steps, f8_all(8));
            }
        }
    }
    return finish_estimate(&lanes, kind, (tin_cell){0, 0}, worst);
}

LANES_INLINE int32_t least_of(int32_t a, int32_t b, int32_t c)
{
    const int32_t least = a < b ? a : b;
    return least < c ? least : c;
}

LANES_INLINE int32_t most_of(int32_t a, int32_t b, int32_t c)
{
    const int32_t most = a > b ? a : b;
    return most > c ? most : c;
}

/* A linear function of the cells in a strip eight columns wide. */
typedef struct {
    float8 at_first_row, per_strip, per_row;
} lane_ramp;

LANES_INLINE lane_ramp ramp_of(float at_origin, float per_column, float per_row)
{
    const float8 slope = f8_all(per_column);
    return (lane_ramp){f8_add(f8_all(at_origin), f8_mul(slope, f8_load(LANE_NUMBERS))),
                       f8_mul(slope, f8_all(8)), f8_all(per_row)};
}

/* Positive at the cells that the edge lets in, and never zero. */
LANES_INLINE lane_ramp edge_ramp(const tin_node *from, const tin_node *to, tin_cell origin,
                                 bool closed)
{
    const int32_t east = to->column - from->column;
    const int32_t north = to->row - from->row;
    const int32_t area = east * (origin.row - from->row) - north * (origin.column - from->column);
    const bool claimed = closed | (north * 1024 < east);
    return ramp_of((float)(area + claimed) - 0.5F, (float)-north, (float)east);
}

/* Sweeps the whole bounding box and masks the cells outside: for a small triangle that is cheaper
 * than finding its spans. */
LANES_INLINE tin_estimate estimate_small_as(const tin_scanner *scanner, variant kind,
                                            const tin_node *a, const tin_node *b, const tin_node *c,
                                            bool closed, tin_cell *worst)
{
    enum { MAX_WIDTH = 32, MAX_HEIGHT = 128 };
    const tin_cell origin = {least_of(a->column, b->column, c->column),
                             least_of(a->row, b->row, c->row)};
    const int32_t width = most_of(a->column, b->column, c->column) - origin.column + closed;
    const int32_t height = most_of(a->row, b->row, c->row) - origin.row + closed;
    if (width > MAX_WIDTH || height > MAX_HEIGHT)
        return tin_scan_estimate_large(scanner, a, b, c, closed, worst);

    const float u[3] = {(float)(b->column - a->column), (float)(b->row - a->row), b->z - a->z};
    const float v[3] = {(float)(c->column - a->column), (float)(c->row - a->row), c->z - a->z};
    const float per_area = 1 / (u[0] * v[1] - u[1] * v[0]);
    const float per_column = (u[2] * v[1] - v[2] * u[1]) * per_area;
    const float per_row = (v[2] * u[0] - u[2] * v[0]) * per_area;
    const float at_origin =
        per_column * (float)(origin.column - a->column) + per_row * (float)(origin.row - a->row);
    lane_ramp ramps[4] = {edge_ramp(a, b, origin, closed), edge_ramp(b, c, origin, closed),
                          edge_ramp(c, a, origin, closed), ramp_of(at_origin, per_column, per_row)};

    const tin_grid *grid = scanner->grid;
    const float8 zero = f8_all(0);
    const float8 base = f8_all(a->z);
    lane_estimate lanes = {zero, zero, zero, zero};
    float8 columns = f8_load(LANE_NUMBERS);
    for (int32_t strip = 0; strip < width; strip += 8) {
        float8 at[4];
        for (int i = 0; i < 4; i++) {
            at[i] = ramps[i].at_first_row;
            ramps[i].at_first_row = f8_add(at[i], ramps[i].per_strip);
        }
        float8 rows = zero;
        size_t index = tin_grid_index(grid, origin.column + strip, origin.row);
        for (int32_t row = 0; row < height; row++, index += (size_t)grid->width) {
            const float8 errors = f8_sub(at[3], f8_sub(load_heights(grid, kind, index), base));
            const float8 outside = f8_either_negative(f8_either_negative(at[0], at[1]), at[2]);
            add_squares(&lanes, kind, errors, outside, columns, rows);
            for (int i = 0; i < 4; i++)
                at[i] = f8_add(at[i], ramps[i].per_row);
            rows = f8_add(rows, f8_all(1));
        }
        columns = f8_add(columns, f8_all(8));
    }
    return finish_estimate(&lanes, kind, origin, worst);
}

#define FOR_WIDTH(kernel, locate, ...)                                              \
    (scanner->grid->doubles ? kernel(scanner, (variant){true, locate}, __VA_ARGS__) \
                            : kernel(scanner, (variant){false, locate}, __VA_ARGS__))

static LANES_TARGET tin_estimate estimate(const tin_scanner *scanner, tin_span_walk *walk,
                                          const tin_scan_plane *plane, tin_cell *worst)
{
    if (worst)
        return FOR_WIDTH(estimate_as, true, walk, plane, worst);
    return FOR_WIDTH(estimate_as, false, walk, plane, worst);
}

static LANES_TARGET tin_estimate estimate_small(const tin_scanner *scanner, const tin_node *a,
                                                const tin_node *b, const tin_node *c, bool closed,
                                                tin_cell *worst)
{
    if (worst)
        return FOR_WIDTH(estimate_small_as, true, a, b, c, closed, worst);
    return FOR_WIDTH(estimate_small_as, false, a, b, c, closed, worst);
}

const tin_scan_estimators ESTIMATORS = {estimate, estimate_small};

#endif
