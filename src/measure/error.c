#include "measure/error.h"

#include "base/parallel.h"
#include "measure/percentile.h"
#include "measure/sweep.h"

tin_status tin_visit_errors(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                            tin_cell_visitor visitor, void *data)
{
    for (size_t part = 0; part < tin_part_count(surface); part++) {
        TIN_TRY(tin_check_cancel(context));
        const uint32_t end = tin_part_end(part, surface->mesh.triangle_count);
        for (uint32_t t = tin_part_start(part); t < end; t++)
            tin_visit_triangle(surface, grid, t, visitor, data);
        tin_visit_vertices(surface, grid, part, visitor, data);
    }
    return TIN_OK;
}

typedef struct {
    const tin_surface *surface;
    tin_scanner scanner;
    uint32_t *order;      /* of the triangles; NULL for the mesh's own */
    tin_scan_sums *parts; /* added up in order, so that threads do not change the rounding */
    float *maxima;        /* of each triangle, rounded up; NULL if LE95 is not wanted */
} sum_job;

static void add_sums(tin_scan_sums *total, tin_scan_sums more)
{
    total->cells += more.cells;
    total->sum += more.sum;
    total->absolute_sum += more.absolute_sum;
    total->square_sum += more.square_sum;
    total->max = more.max > total->max ? more.max : total->max;
}

static void sum_cells(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    (void)column, (void)row;
    for (const double *error = errors; error < errors + count; error++)
        if (!isnan(*error))
            add_sums(data, (tin_scan_sums){1, *error, fabs(*error), *error * *error, fabs(*error)});
}

static tin_status sum_part(void *data, size_t part, int worker)
{
    (void)worker;
    const sum_job *job = data;
    const tin_surface *surface = job->surface;
    tin_scan_sums sums = {0};
    const uint32_t end = tin_part_end(part, surface->mesh.triangle_count);
    for (uint32_t i = tin_part_start(part); i < end; i++) {
        const uint32_t t = job->order ? job->order[i] : i;
        const tin_scan_sums own = tin_scan_triangle(
            &job->scanner, tin_surface_corner(surface, t, 0), tin_surface_corner(surface, t, 1),
            tin_surface_corner(surface, t, 2), tin_part_rule(&surface->mesh, t));
        add_sums(&sums, own);
        if (job->maxima)
            job->maxima[t] = (float)(own.max * (1 + 1e-6));
    }
    tin_visit_vertices(surface, job->scanner.grid, part, sum_cells, &sums);
    job->parts[part] = sums;
    return TIN_OK;
}

static tin_status plan_sweep(tin_context *context, sum_job *job)
{
    TIN_TRY(
        tin_resize(context, &job->order, job->surface->mesh.triangle_count, sizeof *job->order));
    job->scanner.goes_east = true;
    return tin_sweep_order(context, job->surface, job->scanner.grid, job->order);
}

static tin_status summarize(tin_context *context, sum_job *job, tin_error_summary *summary)
{
    const size_t part_count = tin_part_count(job->surface);
    TIN_TRY(tin_parallel_for(context, part_count, sum_part, job));
    tin_scan_sums total = {0};
    for (size_t part = 0; part < part_count; part++)
        add_sums(&total, job->parts[part]);
    *summary = (tin_error_summary){total.cells, NAN, NAN, NAN, NAN, NAN};
    if (total.cells == 0)
        return TIN_OK;
    if (!isfinite(total.square_sum))
        return tin_fail(context, TIN_ERROR_INPUT, "heights are too large to measure errors");
    const double cells = (double)total.cells;
    summary->rmse = sqrt(total.square_sum / cells);
    summary->mae = total.absolute_sum / cells;
    summary->bias = total.sum / cells;
    summary->max = total.max;
    if (!job->maxima)
        return TIN_OK;
    TIN_TRY(tin_find_le95(context, job->surface, job->scanner.grid, job->maxima, total.cells,
                          &summary->le95));
    summary->le95 = fmin(summary->le95, summary->max);
    return TIN_OK;
}

tin_status tin_measure_error(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                             bool with_le95, tin_error_summary *summary)
{
    sum_job job = {.surface = surface, .scanner = tin_scanner_for(context, grid)};
    tin_status status = tin_resize(context, &job.parts, tin_part_count(surface), sizeof *job.parts);
    if (status == TIN_OK && with_le95)
        status = tin_resize(context, &job.maxima, surface->mesh.triangle_count, sizeof *job.maxima);
    if (status == TIN_OK && tin_is_worth_sweeping(surface, grid))
        status = plan_sweep(context, &job);
    if (status == TIN_OK)
        status = summarize(context, &job, summary);
    tin_free(job.order);
    tin_free(job.parts);
    tin_free(job.maxima);
    return status;
}
