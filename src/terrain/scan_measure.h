/* The measuring kernel, written once over lane operations. Each instruction set defines those and
 * MEASURE, then includes this file, so all of them round alike. */
#ifndef TIN_TERRAIN_SCAN_MEASURE_H
#define TIN_TERRAIN_SCAN_MEASURE_H

static const double LANE_COLUMNS[8] = {0, 1, 2, 3, 4, 5, 6, 7};

/* Of errors that are scaled by the plane's area. */
typedef struct {
    double8 sum, absolute_sum, square_sum, max;
    double8 void_cells;
} lane_sums;

/* Constant wherever it is inlined, so each combination compiles to its own loop. */
typedef struct {
    bool wide;  /* the grid holds doubles */
    bool exact; /* a height times the area does not round, so the lift can hold the plane's z */
    bool voids; /* look for nodata */
} measure_variant;

/* A place in a span. */
typedef struct {
    const char *heights;
    double8 columns, row_lift, lift;
} lane_cursor;

LANES_INLINE ptrdiff_t cell_bytes(measure_variant kind)
{
    return kind.wide ? sizeof(double) : sizeof(float);
}

/* Adds the first `count` of the next eight cells, and moves past them. */
LANES_INLINE void add_cells(measure_variant kind, const tin_scan_plane *plane, lane_cursor *at,
                            int32_t count, lane_sums *sums)
{
    const void *from = at->heights;
    const double8 heights = kind.wide ? d8_load(from) : d8_load_floats(from);
    const double8 area = d8_all(plane->area);
    double8 error = kind.exact ? d8_sub_exact_product(at->lift, heights, area)
                               : d8_sub(at->lift, d8_mul(d8_sub(heights, d8_all(plane->z)), area));
    if (!__builtin_constant_p(count) || count != 8)
        error = d8_first(error, count);
    if (kind.voids) {
        const double8 one = d8_all(1);
        sums->void_cells = d8_add(sums->void_cells, d8_sub(one, d8_where_number(error, one)));
        error = d8_where_number(error, error);
    }
    const double8 absolute = d8_abs(error);
    sums->sum = d8_add(sums->sum, error);
    sums->absolute_sum = d8_add(sums->absolute_sum, absolute);
    sums->square_sum = d8_add(sums->square_sum, d8_mul(error, error));
    sums->max = d8_max(absolute, sums->max);

    at->heights += 8 * cell_bytes(kind);
    at->columns = d8_add(at->columns, d8_all(8));
    at->lift = kind.exact ? d8_add(at->lift, d8_all(8 * plane->per_column))
                          : d8_add(d8_mul(d8_all(plane->per_column), at->columns), at->row_lift);
}

/* The bytes from a cell to two that will soon be read: the processor cannot foresee either. */
typedef struct {
    ptrdiff_t north, east;
} look_ahead;

LANES_INLINE void prefetch_ahead(const lane_cursor *at, look_ahead ahead)
{
    __builtin_prefetch(at->heights + ahead.north);
    __builtin_prefetch(at->heights + ahead.east);
}

/* Sixteen cells at a time, since the branch that ends a span is then more often foreseen. */
LANES_INLINE void measure_span(measure_variant kind, const tin_scan_plane *plane, lane_cursor at,
                               int32_t count, look_ahead ahead, lane_sums *sums)
{
    if (count <= 8) {
        prefetch_ahead(&at, ahead);
        add_cells(kind, plane, &at, count, sums);
        return;
    }
    for (; count > 16; count -= 16) {
        prefetch_ahead(&at, ahead);
        add_cells(kind, plane, &at, 8, sums);
        add_cells(kind, plane, &at, 8, sums);
    }
    prefetch_ahead(&at, ahead);
    add_cells(kind, plane, &at, count, sums);
    add_cells(kind, plane, &at, count - 8, sums);
}

/* Returns the number of cells, nodata included. */
LANES_INLINE uint64_t measure_batch(const tin_scanner *scanner, measure_variant kind,
                                    const tin_scan_plane *plane, const tin_span_batch *batch,
                                    lane_sums *sums)
{
    enum { ROWS_AHEAD = 8, COLUMNS_AHEAD = 160 };
    const tin_grid *grid = scanner->grid;
    const ptrdiff_t row_bytes = grid->width * cell_bytes(kind);
    const bool looks_east = scanner->goes_east && grid->width > COLUMNS_AHEAD;
    const look_ahead ahead = {ROWS_AHEAD * row_bytes,
                              looks_east ? COLUMNS_AHEAD * cell_bytes(kind) : 0};
    const char *first = kind.wide ? (const char *)grid->doubles : (const char *)grid->floats;
    const double level = kind.exact ? plane->z * plane->area : 0;
    uint64_t cells = 0;
    for (int32_t i = 0; i < batch->row_count; i++) {
        const tin_span span = batch->spans[i];
        if (span.count <= 0)
            continue;
        cells += (uint64_t)span.count;
        const int32_t row = batch->first_row + i;
        lane_cursor at = {.heights = first + row * row_bytes + span.column * cell_bytes(kind),
                          .columns =
                              d8_add(d8_load(LANE_COLUMNS), d8_all(span.column - plane->column)),
                          .row_lift = d8_all(plane->per_row * (row - plane->row) + level)};
        at.lift = d8_add(d8_mul(d8_all(plane->per_column), at.columns), at.row_lift);
        measure_span(kind, plane, at, span.count,
                     row + ROWS_AHEAD < grid->height ? ahead : (look_ahead){0}, sums);
    }
    return cells;
}

LANES_INLINE tin_scan_sums measure_as(const tin_scanner *scanner, measure_variant kind,
                                      tin_span_walk *walk, tin_scan_plane plane)
{
    const double8 zero = d8_all(0);
    lane_sums sums = {zero, zero, zero, zero, zero};
    uint64_t cells = 0;
    tin_span_batch batch;
    while (tin_span_walk_next(walk, &batch)) {
        /* Nodata under a triangle is rare, and shows in the sum. */
        const lane_sums before = sums;
        cells += measure_batch(scanner, kind, &plane, &batch, &sums);
        if (d8_has_nan(sums.absolute_sum)) {
            sums = before;
            measure_batch(scanner, (measure_variant){kind.wide, kind.exact, true}, &plane, &batch,
                          &sums);
        }
    }
    return (tin_scan_sums){
        .cells = cells - (uint64_t)d8_total(sums.void_cells),
        .sum = d8_total(sums.sum) / plane.area,
        .absolute_sum = d8_total(sums.absolute_sum) / plane.area,
        .square_sum = d8_total(sums.square_sum) / (plane.area * plane.area),
        .max = d8_largest(sums.max) / plane.area,
    };
}

LANES_TARGET tin_scan_sums MEASURE(const tin_scanner *scanner, tin_span_walk *walk,
                                   const tin_scan_plane *plane)
{
    if (scanner->grid->doubles)
        return measure_as(scanner, (measure_variant){.wide = true}, walk, *plane);
    /* On cell centres the area is a whole number, and a float has 24 of a double's 53 bits. */
    if (walk->steps_exactly && plane->area < 0x1p29)
        return measure_as(scanner, (measure_variant){.exact = true}, walk, *plane);
    return measure_as(scanner, (measure_variant){0}, walk, *plane);
}

#endif
