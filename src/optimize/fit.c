#include "optimize/fit.h"

#include "mesh/locate.h"

/* The corners of a quadrilateral's two triangles after a flip: the edge's, then the twin's. */
static const int FLIPPED_CORNERS[2][3] = {{1, 2, 3}, {3, 0, 1}};

static void chain(tin_fit *fit, uint32_t point, uint32_t triangle)
{
    fit->next_point[point] = fit->first_point[triangle];
    fit->first_point[triangle] = point;
}

static tin_status chain_points(tin_context *context, tin_locator *locator, size_t count,
                               tin_fit *fit)
{
    const uint32_t triangles = fit->surface->mesh.triangle_count;
    fit->first_point = tin_alloc(context, triangles, sizeof *fit->first_point);
    fit->next_point = tin_alloc(context, count, sizeof *fit->next_point);
    if (!fit->first_point || !fit->next_point)
        return TIN_ERROR_MEMORY;
    memset(fit->first_point, 0xff, triangles * sizeof *fit->first_point);
    TIN_TRY(tin_locator_create(context, fit->surface, locator));
    for (uint32_t point = 0; point < count; point++) {
        TIN_TRY(tin_check_cancel(context));
        const uint32_t triangle = tin_locate(locator, &fit->points[point]);
        if (triangle != TIN_NONE)
            chain(fit, point, triangle);
    }
    return TIN_OK;
}

tin_status tin_fit_create(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                          const tin_point_array *points, tin_fit *fit)
{
    fit->surface = surface;
    if (grid) {
        fit->scanner = tin_scanner_for(context, grid);
        return TIN_OK;
    }
    fit->points = points->items;
    tin_locator locator = {0};
    const tin_status status = chain_points(context, &locator, points->count, fit);
    tin_locator_free(&locator);
    return status;
}

void tin_fit_free(tin_fit *fit)
{
    tin_free(fit->first_point);
    tin_free(fit->next_point);
    *fit = (tin_fit){0};
}

/* Starts from the lowest corner, so that a triangle gives the same bits however it is stored. */
static tin_scan_sums scan(const tin_fit *fit, const tin_point *const corners[3], unsigned closed)
{
    int first = tin_position_precedes(corners[1], corners[0]);
    if (tin_position_precedes(corners[2], corners[first]))
        first = 2;
    return tin_scan_triangle(&fit->scanner, corners[first], corners[(first + 1) % 3],
                             corners[(first + 2) % 3],
                             (closed >> first | closed << (3 - first)) & TIN_SCAN_CLOSED);
}

static void add_point(tin_scan_sums *sums, const tin_point *const corners[3],
                      const tin_point *point)
{
    /* A surface of its own, since the triangle may not be in the mesh yet. */
    tin_point vertices[] = {*corners[0], *corners[1], *corners[2]};
    const tin_surface single = {.mesh.origin = (uint32_t[]){0, 1, 2}, .vertices.items = vertices};
    const double error = tin_triangle_height(&single, 0, point) - point->z;
    sums->square_sum += error * error;
    sums->max = fmax(sums->max, fabs(error));
}

/* Border edges are closed, since no other triangle would count their cells. */
static tin_scan_sums measure(const tin_fit *fit, uint32_t triangle)
{
    unsigned closed = TIN_SCAN_OPEN;
    const tin_point *corners[3];
    for (uint32_t side = 0; side < 3; side++) {
        corners[side] = tin_surface_corner(fit->surface, triangle, side);
        closed |= (unsigned)tin_mesh_is_border(&fit->surface->mesh, 3 * triangle + side) << side;
    }
    if (!fit->points)
        return scan(fit, corners, closed);
    tin_scan_sums sums = {0};
    for (uint32_t point = fit->first_point[triangle]; point != TIN_NONE;
         point = fit->next_point[point])
        add_point(&sums, corners, &fit->points[point]);
    return sums;
}

/* Which of the triangles after a flip holds a point of the quadrilateral. */
static int flipped_half(const tin_quad *quad, const tin_point *point)
{
    return tin_orientation(quad->points[1], quad->points[3], point) > 0;
}

static void measure_flipped(const tin_fit *fit, const tin_quad *quad, unsigned closed,
                            tin_scan_sums sums[2])
{
    const tin_point *corners[2][3];
    for (int half = 0; half < 2; half++) {
        unsigned border = 0;
        for (int side = 0; side < 3; side++) {
            const int corner = FLIPPED_CORNERS[half][side];
            corners[half][side] = quad->points[corner];
            if (side < 2 && tin_mesh_is_border(&fit->surface->mesh, quad->sides[corner]))
                border |= 1U << side;
        }
        sums[half] = fit->points ? (tin_scan_sums){0} : scan(fit, corners[half], closed | border);
    }
    const uint32_t triangles[] = {quad->edge / 3, quad->twin / 3};
    for (int old = 0; fit->points && old < 2; old++) {
        for (uint32_t point = fit->first_point[triangles[old]]; point != TIN_NONE;
             point = fit->next_point[point]) {
            const int half = flipped_half(quad, &fit->points[point]);
            add_point(&sums[half], corners[half], &fit->points[point]);
        }
    }
}

double tin_fit_squared_error(const tin_fit *fit, uint32_t triangle)
{
    return measure(fit, triangle).square_sum;
}

void tin_fit_flipped_squared_errors(const tin_fit *fit, const tin_quad *quad, double errors[2])
{
    tin_scan_sums sums[2];
    measure_flipped(fit, quad, TIN_SCAN_OPEN, sums);
    errors[0] = sums[0].square_sum;
    errors[1] = sums[1].square_sum;
}

typedef struct {
    const tin_fit *fit;
    const tin_quad *quad;
    double largest;
} inner_error;

/* No flip changes the error on the quadrilateral's sides, where a surveyed line may make it large.
 */
static void note_if_inside(inner_error *inner, const tin_point *point, double error)
{
    if (!(fabs(error) > inner->largest))
        return;
    const tin_point *const *corners = inner->quad->points;
    for (int side = 0; side < 4; side++)
        if (tin_orientation(corners[side], corners[(side + 1) % 4], point) == 0)
            return;
    inner->largest = fabs(error);
}

static void note_cells(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    inner_error *inner = data;
    for (int32_t i = 0; i < count; i++) {
        const tin_point centre = tin_grid_plan(inner->fit->scanner.grid, column + i, row, 0);
        note_if_inside(inner, &centre, errors[i]);
    }
}

/* With the diagonal that leaves corner `from`. */
static double largest_inner_error(const tin_fit *fit, const tin_quad *quad, int from)
{
    inner_error inner = {fit, quad, 0};
    const tin_point *const *p = quad->points;
    const tin_point *const halves[2][3] = {{p[from], p[from + 1], p[from + 2]},
                                           {p[from + 2], p[(from + 3) % 4], p[from]}};
    const uint32_t triangles[] = {quad->edge / 3, quad->twin / 3};
    for (int i = 0; i < 2; i++) {
        if (!fit->points) {
            tin_scan_visit(fit->scanner.grid, halves[i][0], halves[i][1], halves[i][2],
                           TIN_SCAN_CLOSED, note_cells, &inner);
            continue;
        }
        for (uint32_t at = fit->first_point[triangles[i]]; at != TIN_NONE;
             at = fit->next_point[at]) {
            const tin_point *point = &fit->points[at];
            tin_scan_sums sums = {0};
            add_point(&sums, halves[tin_orientation(p[from], p[from + 2], point) > 0], point);
            note_if_inside(&inner, point, sums.max);
        }
    }
    return inner.largest;
}

bool tin_fit_allows_flip(const tin_fit *fit, const tin_quad *quad, double max_error)
{
    tin_scan_sums sums[2];
    measure_flipped(fit, quad, TIN_SCAN_CLOSED, sums);
    return fmax(sums[0].max, sums[1].max) <= max_error ||
           largest_inner_error(fit, quad, 1) <= fmax(max_error, largest_inner_error(fit, quad, 0));
}

void tin_fit_follow_flip(tin_fit *fit, const tin_quad *quad)
{
    if (!fit->points)
        return;
    const uint32_t triangles[] = {quad->edge / 3, quad->twin / 3};
    const uint32_t chains[] = {fit->first_point[triangles[0]], fit->first_point[triangles[1]]};
    fit->first_point[triangles[0]] = fit->first_point[triangles[1]] = TIN_NONE;
    for (int old = 0; old < 2; old++) {
        for (uint32_t point = chains[old], next; point != TIN_NONE; point = next) {
            next = fit->next_point[point];
            chain(fit, point, triangles[flipped_half(quad, &fit->points[point])]);
        }
    }
}
