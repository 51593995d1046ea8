#include "select/vip.h"

#include "base/parallel.h"
#include "geom/segment.h"
#include "mesh/regions.h"
#include "terrain/cells.h"

enum { LINES = 4, ROWS_PER_TASK = 32, RUN = 256 };

/* Half of each line through a cell, in columns and rows. */
static const int32_t LINE_STEPS[LINES][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};

typedef struct {
    tin_context *context;
    const tin_grid *grid;
    float lengths[LINES]; /* from neighbour to neighbour, in height units */
    float *significance;
} rating;

/* A run of a row with one more cell at each end, and NaN beyond the grid. */
static void read_run(const tin_grid *grid, int32_t column, int32_t row, int32_t count,
                     double heights[RUN + 2])
{
    heights[0] = tin_grid_height(grid, column - 1, row);
    heights[count + 1] = tin_grid_height(grid, column + count, row);
    const bool is_inside = row >= 0 && row < grid->height;
    const size_t first = is_inside ? tin_grid_index(grid, column, row) : 0;
    for (int32_t i = 0; i < count; i++)
        heights[i + 1] = is_inside ? tin_grid_height_at(grid, first + i) : NAN;
}

static void rate_run(const rating *rate, int32_t column, int32_t row, int32_t count)
{
    double heights[3][RUN + 2];
    for (int32_t i = 0; i < 3; i++)
        read_run(rate->grid, column, row + i - 1, count, heights[i]);
    float sums[RUN] = {0};
    float lines[RUN] = {0};
    for (int line = 0; line < LINES; line++) {
        const double *behind = &heights[1 - LINE_STEPS[line][1]][1 - LINE_STEPS[line][0]];
        const double *ahead = &heights[1 + LINE_STEPS[line][1]][1 + LINE_STEPS[line][0]];
        const float per_length = 1 / rate->lengths[line];
        for (int32_t i = 0; i < count; i++) {
            const float sag = (float)(heights[1][i + 1] - (behind[i] + ahead[i]) / 2);
            const float slope = (float)(ahead[i] - behind[i]) * per_length;
            const float distance = fabsf(sag) / sqrtf(1 + slope * slope);
            sums[i] += isnan(distance) ? 0 : distance;
            lines[i] += isnan(distance) ? 0 : 1;
        }
    }
    float *significance = rate->significance + tin_grid_index(rate->grid, column, row);
    const float metres = (float)rate->grid->frame.height_metres;
    for (int32_t i = 0; i < count; i++)
        significance[i] += metres * sums[i] / (lines[i] + (lines[i] == 0 ? 1.0F : 0.0F));
}

static tin_status rate_rows(void *data, size_t task, int worker)
{
    (void)worker;
    const rating *rate = data;
    const int32_t width = rate->grid->width;
    const int32_t first = (int32_t)task * ROWS_PER_TASK;
    for (int32_t row = first; row < first + ROWS_PER_TASK && row < rate->grid->height; row++)
        for (int32_t column = 0; column < width; column += RUN)
            rate_run(rate, column, row, width - column < RUN ? width - column : RUN);
    return tin_progress(rate->context, "select", (double)first / rate->grid->height);
}

tin_status tin_vip_significance(tin_context *context, const tin_grid *grid,
                                const tin_surface *surface, float **significance)
{
    TIN_TRY(tin_mark_free_cells(context, grid, surface, significance));
    rating rate = {context, grid, {0}, *significance};
    const tin_frame *frame = &grid->frame;
    for (int line = 0; line < LINES; line++) {
        const tin_point step = tin_frame_source_to_plan(
            frame, (tin_point){LINE_STEPS[line][0], LINE_STEPS[line][1], 0});
        rate.lengths[line] =
            (float)(2 * hypot(step.x, step.y) * frame->plan_metres / frame->height_metres);
    }
    const size_t tasks = ((size_t)grid->height + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
    return tin_parallel_for(context, tasks, rate_rows, &rate);
}

static tin_status sample_edges(tin_context *context, const tin_grid *grid, double spacing,
                               tin_surface *surface, tin_point_array *cells)
{
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_is_free(mesh, edge) || mesh->link[edge] & TIN_LINK_SEALED ||
            tin_mesh_twin(mesh, edge) < edge)
            continue;
        const tin_point *from = tin_surface_origin(surface, edge);
        const tin_point *to = tin_surface_origin(surface, tin_edge_next(edge));
        const double wanted = round(tin_plan_distance(from, to) / spacing);
        if (wanted < 2)
            continue;
        TIN_TRY(tin_cells_near_segment(context, grid, from, to, 0, cells));
        const size_t gaps = cells->count + 1;
        const size_t pieces = wanted < (double)gaps ? (size_t)wanted : gaps;
        for (size_t i = 1; i < pieces; i++)
            TIN_TRY(TIN_ARRAY_PUSH(context, &surface->vertices,
                                   cells->items[(i * gaps + pieces / 2) / pieces - 1]));
    }
    return TIN_OK;
}

tin_status tin_vip_sample_outline(tin_context *context, const tin_grid *grid, double spacing,
                                  tin_surface *surface)
{
    tin_point_array cells = {0};
    const tin_status status = sample_edges(context, grid, spacing, surface, &cells);
    tin_free(cells.items);
    return status;
}

/* At the TIN's mean spacing, or wider if that would take over half of what the corners leave. */
static tin_status sample_outline_within(tin_context *context, const tin_grid *grid, uint32_t budget,
                                        tin_surface *surface)
{
    const size_t corners = surface->vertices.count;
    double spacing = sqrt(tin_surface_plan_area(surface) / budget);
    do {
        surface->vertices.count = corners;
        TIN_TRY(tin_vip_sample_outline(context, grid, spacing, surface));
        spacing *= 1.25;
    } while (surface->vertices.count - corners > (budget - corners) / 2);
    return TIN_OK;
}

static tin_status take_most_significant(tin_context *context, const tin_grid *grid,
                                        const float *significance, uint64_t count,
                                        tin_point_array *vertices)
{
    uint64_t *tally = tin_alloc(context, TIN_VIP_TALLY_SIZE, sizeof *tally);
    if (!tally)
        return TIN_ERROR_MEMORY;
    tin_vip_threshold threshold = {.wanted = count};
    do {
        memset(tally, 0, TIN_VIP_TALLY_SIZE * sizeof *tally);
        tin_vip_tally(grid, significance, &threshold, tally);
    } while (!tin_vip_narrow(&threshold, tally));
    tin_free(tally);
    return tin_vip_take(context, grid, significance, &threshold, vertices);
}

tin_status tin_select_vip(tin_context *context, const tin_grid *grid, uint32_t budget,
                          tin_surface *surface)
{
    if (budget <= surface->vertices.count || surface->mesh.triangle_count == 0)
        return TIN_OK;
    TIN_TRY(sample_outline_within(context, grid, budget, surface));
    float *significance = NULL;
    tin_status status = tin_vip_significance(context, grid, surface, &significance);
    if (status == TIN_OK)
        status = take_most_significant(context, grid, significance,
                                       budget - surface->vertices.count, &surface->vertices);
    tin_free(significance);
    return status;
}

tin_status tin_select_all_cells(tin_context *context, const tin_grid *grid, tin_surface *surface)
{
    float *marks = NULL;
    tin_status status = tin_mark_free_cells(context, grid, surface, &marks);
    if (status == TIN_OK)
        status = tin_vip_take(context, grid, marks, &(tin_vip_threshold){0}, &surface->vertices);
    tin_free(marks);
    return status;
}
