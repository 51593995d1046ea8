/* Tells whether points are the cells of a raster, in any order. */
#include "geom/box.h"
#include "io/read/points.h"

/* Fewer are better kept whole, as points are, than thinned as a raster is. */
enum { LEAST_CELLS = 1000 };

/* Of a cell: room for coordinates that were rounded when they were printed. */
static const double TOLERANCE = 0.005;

typedef struct {
    double first, step;
    size_t count;
} lattice_axis;

/* The step is the distance from the lowest value to the next that is not the same. */
static lattice_axis find_axis(const tin_point_array *points, bool is_x, double low, double high)
{
    const double noise = (high - low) * 1e-7;
    double next = high;
    for (size_t i = 0; i < points->count; i++) {
        const double value = is_x ? points->items[i].x : points->items[i].y;
        next = value - low > noise && value < next ? value : next;
    }
    size_t in_first = 0;
    for (size_t i = 0; i < points->count; i++)
        in_first += (is_x ? points->items[i].x : points->items[i].y) - low < (next - low) / 2;
    const size_t count = in_first > 0 ? points->count / in_first : 0;
    return (lattice_axis){low, count > 1 ? (high - low) / (double)(count - 1) : 0, count};
}

static bool find_index(lattice_axis axis, double value, size_t *index)
{
    const double place = (value - axis.first) / axis.step;
    *index = (size_t)(place + 0.5);
    return fabs(place - (double)*index) <= TOLERANCE && *index < axis.count;
}

/* `heights` has a cell for each point, so none is left empty unless two points share one. */
static bool fill_cells(const tin_point_array *points, lattice_axis x, lattice_axis y,
                       double *heights)
{
    for (size_t i = 0; i < points->count; i++)
        heights[i] = INFINITY;
    for (size_t i = 0; i < points->count; i++) {
        size_t column;
        size_t row;
        if (!find_index(x, points->items[i].x, &column) ||
            !find_index(y, points->items[i].y, &row) || !isinf(heights[row * x.count + column]))
            return false;
        heights[row * x.count + column] = points->items[i].z;
    }
    return true;
}

tin_status tin_points_adopt_lattice(tin_opening *opening)
{
    tin_reader *reader = opening->reader;
    const tin_point_array *points = &reader->points;
    if (points->count < LEAST_CELLS)
        return TIN_OK;
    const tin_box bounds = tin_box_of(points->items, points->count);
    const lattice_axis x = find_axis(points, true, bounds.west, bounds.east);
    const lattice_axis y = find_axis(points, false, bounds.south, bounds.north);
    if (!(x.step > 0 && y.step > 0) || x.count * y.count != points->count)
        return TIN_OK;
    reader->lattice = tin_alloc(opening->context, points->count, sizeof(double));
    if (!reader->lattice)
        return TIN_ERROR_MEMORY;
    if (!fill_cells(points, x, y, reader->lattice)) {
        tin_free(reader->lattice);
        reader->lattice = NULL;
        return TIN_OK;
    }
    tin_free(tin_reader_take_points(reader).items);
    TIN_SET_TEXT(reader->info.format, "XYZ grid");
    const double corners[6] = {x.first - x.step / 2, x.step, 0, y.first - y.step / 2, 0, y.step};
    return tin_raster_wrap(opening, reader->lattice, x.count, y.count, corners);
}
