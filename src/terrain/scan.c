#include "terrain/scan.h"

tin_simd tin_simd_of_processor(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return TIN_SIMD_AVX512;
    if (__builtin_cpu_supports("avx2"))
        return TIN_SIMD_AVX2;
#endif
    return TIN_SIMD_NONE;
}

tin_scanner tin_scanner_with(const tin_grid *grid, tin_simd simd)
{
#ifdef __x86_64__
    if (simd != TIN_SIMD_NONE)
        return (tin_scanner){
            grid, simd == TIN_SIMD_AVX512 ? tin_scan_measure_avx512 : tin_scan_measure_avx2,
            &tin_scan_estimators_avx2, false};
#else
    (void)simd;
#endif
    return (tin_scanner){grid, tin_scan_measure_plain, &tin_scan_estimators_plain, false};
}

tin_scanner tin_scanner_for(const tin_context *context, const tin_grid *grid)
{
    return tin_scanner_with(grid, context->plain_kernels ? TIN_SIMD_NONE : tin_simd_of_processor());
}

static bool comes_first(const tin_point *a, const tin_point *b)
{
    return a->y < b->y || (a->y == b->y && a->x < b->x);
}

/* A triangle too thin for its area to survive rounding is taken as its longest edge. */
static tin_scan_plane plane_along_longest_edge(const tin_point corners[3])
{
    tin_scan_plane plane = {corners[0].x, corners[0].y, corners[0].z, 0, 0, 0x1p-100};
    for (int side = 0; side < 3; side++) {
        const tin_point *from = &corners[side];
        const tin_point *to = &corners[(side + 1) % 3];
        const tin_point run = {to->x - from->x, to->y - from->y, to->z - from->z};
        const double square = run.x * run.x + run.y * run.y;
        if (square > plane.area)
            plane =
                (tin_scan_plane){from->x, from->y, from->z, run.x * run.z, run.y * run.z, square};
    }
    return plane;
}

static tin_scan_plane plane_of(const tin_span_walk *walk)
{
    /* From the southern corner, so that rounding does not depend on which corner came first. */
    const tin_point *p = walk->positions;
    int first = comes_first(&p[1], &p[0]);
    first = comes_first(&p[2], &p[first]) ? 2 : first;
    const tin_point *a = &p[first];
    const tin_point *b = &p[(first + 1) % 3];
    const tin_point *c = &p[(first + 2) % 3];
    const tin_point u = {b->x - a->x, b->y - a->y, b->z - a->z};
    const tin_point v = {c->x - a->x, c->y - a->y, c->z - a->z};
    const double area = u.x * v.y - u.y * v.x;
    if (area < 1e-9 * (fabs(u.x) + fabs(u.y) + fabs(v.x) + fabs(v.y) + 1))
        return plane_along_longest_edge(p);
    return (tin_scan_plane){a->x, a->y, a->z, u.z * v.y - v.z * u.y, v.z * u.x - u.z * v.x, area};
}

tin_scan_sums tin_scan_triangle(const tin_scanner *scanner, const tin_point *a, const tin_point *b,
                                const tin_point *c, unsigned rule)
{
    tin_span_walk walk;
    tin_span_walk_start(&walk, scanner->grid, a, b, c, rule);
    const tin_scan_plane plane = plane_of(&walk);
    return scanner->measure(scanner, &walk, &plane);
}

tin_estimate tin_scan_estimate(const tin_scanner *scanner, const tin_point *a, const tin_point *b,
                               const tin_point *c, unsigned rule, tin_cell *worst)
{
    tin_span_walk walk;
    tin_span_walk_start(&walk, scanner->grid, a, b, c, rule);
    const tin_scan_plane plane = plane_of(&walk);
    return scanner->estimators->estimate(scanner, &walk, &plane, worst);
}

tin_estimate tin_scan_estimate_large(const tin_scanner *scanner, const tin_node *a,
                                     const tin_node *b, const tin_node *c, bool closed,
                                     tin_cell *worst)
{
    const tin_point positions[3] = {
        {a->column, a->row, a->z}, {b->column, b->row, b->z}, {c->column, c->row, c->z}};
    tin_span_walk walk;
    tin_span_walk_start_on_cells(&walk, scanner->grid, positions,
                                 closed ? TIN_SCAN_CLOSED : TIN_SCAN_OPEN);
    const tin_scan_plane plane = plane_of(&walk);
    return scanner->estimators->estimate(scanner, &walk, &plane, worst);
}

static double larger_size(double a, double b)
{
    return fabs(a) > fabs(b) ? fabs(a) : fabs(b);
}

/* Heights round once each. The plane takes under 150 roundings, of values no larger than its rise
 * across the bounding box. Both terms have a factor of two or more to spare. */
double tin_scan_estimate_doubt(const tin_node *a, const tin_node *b, const tin_node *c,
                               double error)
{
    const tin_point u = {b->column - a->column, b->row - a->row, (double)b->z - a->z};
    const tin_point v = {c->column - a->column, c->row - a->row, (double)c->z - a->z};
    const double width = larger_size(larger_size(u.x, v.x), u.x - v.x) + 1;
    const double height = larger_size(larger_size(u.y, v.y), u.y - v.y) + 1;
    const double relief = larger_size(larger_size(u.z, v.z), u.z - v.z);
    const double rise = 4 * relief * width * height / (u.x * v.y - u.y * v.x);
    return 0x1p-21 * (fabsf(a->z) + relief + error) + 0x1p-15 * rise;
}

static void visit_span(const tin_grid *grid, const tin_scan_plane *plane, tin_span span,
                       int32_t row, tin_cell_visitor visitor, void *data)
{
    enum { RUN = TIN_SCAN_LONGEST_RUN };
    double errors[RUN];
    const double rise = plane->per_row * (row - plane->row);
    for (int32_t done = 0; done < span.count; done += RUN) {
        const int32_t column = span.column + done;
        const int32_t count = span.count - done < RUN ? span.count - done : RUN;
        const size_t index = tin_grid_index(grid, column, row);
        for (int32_t i = 0; i < count; i++)
            errors[i] = tin_grid_height_at(grid, index + (size_t)i);
        for (int32_t i = 0; i < count; i++) {
            const double drop = plane->z - errors[i];
            const double lift = plane->per_column * (column + i - plane->column) + rise;
            errors[i] = (drop * plane->area + lift) / plane->area;
        }
        visitor(data, column, row, count, errors);
    }
}

void tin_scan_visit(const tin_grid *grid, const tin_point *a, const tin_point *b,
                    const tin_point *c, unsigned rule, tin_cell_visitor visitor, void *data)
{
    tin_span_walk walk;
    tin_span_walk_start(&walk, grid, a, b, c, rule);
    const tin_scan_plane plane = plane_of(&walk);
    tin_span_batch batch;
    while (tin_span_walk_next(&walk, &batch))
        for (int32_t i = 0; i < batch.row_count; i++)
            visit_span(grid, &plane, batch.spans[i], batch.first_row + i, visitor, data);
}
