#include "measure/error.h"

#include <stdlib.h>

#include "base/parallel.h"

/* Cells at vertices are taken apart from the triangles, since a border vertex may belong to none of
 * its triangles by the scanner's rule, or to several. A part is a run of triangles and the run of
 * vertices with the same numbers. */
enum { PART_SIZE = 256 };

typedef struct {
    const tin_surface *surface;
    tin_scanner scanner;
} error_source;

static size_t part_count(const tin_surface *surface)
{
    const size_t triangles = surface->mesh.triangle_count;
    const size_t longer = triangles > surface->vertices.count ? triangles : surface->vertices.count;
    return (longer + PART_SIZE - 1) / PART_SIZE;
}

static size_t part_end(size_t part, size_t count)
{
    return (part + 1) * PART_SIZE < count ? (part + 1) * PART_SIZE : count;
}

static unsigned scan_rule(const tin_mesh *mesh, uint32_t triangle)
{
    unsigned rule = TIN_SCAN_WITHOUT_CORNERS;
    for (uint32_t side = 0; side < 3; side++)
        rule |= (unsigned)tin_mesh_is_border(mesh, 3 * triangle + side) << side;
    return rule;
}

static void visit_vertices(const error_source *source, size_t part, tin_cell_visitor visitor,
                           void *data)
{
    const tin_point_array *vertices = &source->surface->vertices;
    const tin_grid *grid = source->scanner.grid;
    for (size_t vertex = part * PART_SIZE; vertex < part_end(part, vertices->count); vertex++) {
        tin_cell cell;
        if (!tin_grid_cell_of(grid, &vertices->items[vertex], &cell.column, &cell.row))
            continue;
        const double error =
            vertices->items[vertex].z - tin_grid_height(grid, cell.column, cell.row);
        visitor(data, cell.column, cell.row, 1, &error);
    }
}

static void visit_part(const error_source *source, size_t part, tin_cell_visitor visitor,
                       void *data)
{
    const tin_surface *surface = source->surface;
    const size_t end = part_end(part, surface->mesh.triangle_count);
    for (uint32_t t = (uint32_t)(part * PART_SIZE); t < end; t++)
        tin_scan_visit(source->scanner.grid, tin_surface_corner(surface, t, 0),
                       tin_surface_corner(surface, t, 1), tin_surface_corner(surface, t, 2),
                       scan_rule(&surface->mesh, t), visitor, data);
    visit_vertices(source, part, visitor, data);
}

tin_status tin_visit_errors(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                            tin_cell_visitor visitor, void *data)
{
    const error_source source = {surface, tin_scanner_for(context, grid)};
    for (size_t part = 0; part < part_count(surface); part++) {
        TIN_TRY(tin_check_cancel(context));
        visit_part(&source, part, visitor, data);
    }
    return TIN_OK;
}

/* ---- Sums ---- */

typedef struct {
    error_source source;
    tin_scan_sums *parts;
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
    const tin_surface *surface = job->source.surface;
    tin_scan_sums sums = {0};
    const size_t end = part_end(part, surface->mesh.triangle_count);
    for (uint32_t t = (uint32_t)(part * PART_SIZE); t < end; t++)
        add_sums(&sums, tin_scan_triangle(&job->source.scanner, tin_surface_corner(surface, t, 0),
                                          tin_surface_corner(surface, t, 1),
                                          tin_surface_corner(surface, t, 2),
                                          scan_rule(&surface->mesh, t)));
    visit_vertices(&job->source, part, sum_cells, &sums);
    job->parts[part] = sums;
    return TIN_OK;
}

static tin_status sum_errors(tin_context *context, const error_source *source, tin_scan_sums *total)
{
    const size_t count = part_count(source->surface);
    sum_job job = {*source, tin_alloc(context, count, sizeof *job.parts)};
    if (!job.parts)
        return TIN_ERROR_MEMORY;
    const tin_status status = tin_parallel_for(context, count, sum_part, &job);
    for (size_t part = 0; status == TIN_OK && part < count; part++)
        add_sums(total, job.parts[part]);
    tin_free(job.parts);
    return status;
}

/* ---- The 95th percentile ----
 * Holding every error would double the memory. So one pass counts them into bins, and a second
 * keeps only those in the bin that holds the answer. */

enum { BIN_COUNT = 4096 };

typedef struct rank_job rank_job;

typedef struct {
    const rank_job *job;
    tin_status status;
    TIN_ARRAY(double) kept;
    uint64_t counts[BIN_COUNT];
} rank_worker;

struct rank_job {
    tin_context *context;
    error_source source;
    double bins_per_unit;
    int kept_bin;
    tin_cell_visitor visitor;
    rank_worker *workers;
    int worker_count;
};

/* Bin 0 is for exact zeros, which flat terrain is full of. */
static int bin_of(const rank_job *job, double absolute)
{
    const double bin = absolute * job->bins_per_unit;
    return bin < BIN_COUNT - 2 ? (int)bin + (absolute > 0) : BIN_COUNT - 1;
}

static void count_cells(void *data, int32_t column, int32_t row, int32_t count,
                        const double *errors)
{
    (void)column, (void)row;
    rank_worker *worker = data;
    for (int32_t i = 0; i < count; i++)
        worker->counts[bin_of(worker->job, fabs(errors[i]))] += !isnan(errors[i]);
}

static void keep_cells(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    (void)column, (void)row;
    rank_worker *worker = data;
    const rank_job *job = worker->job;
    for (int32_t i = 0; i < count; i++)
        if (bin_of(job, fabs(errors[i])) == job->kept_bin && !isnan(errors[i]) &&
            worker->status == TIN_OK)
            worker->status = TIN_ARRAY_PUSH(job->context, &worker->kept, fabs(errors[i]));
}

static tin_status rank_part(void *data, size_t part, int worker)
{
    const rank_job *job = data;
    visit_part(&job->source, part, job->visitor, &job->workers[worker]);
    return job->workers[worker].status;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The absolute error that has `rank` others before it. */
static tin_status find_rank(rank_job *job, uint64_t rank, double *error)
{
    const size_t parts = part_count(job->source.surface);
    job->visitor = count_cells;
    TIN_TRY(tin_parallel_for(job->context, parts, rank_part, job));
    for (; job->kept_bin < BIN_COUNT - 1; job->kept_bin++) {
        uint64_t in_bin = 0;
        for (int w = 0; w < job->worker_count; w++)
            in_bin += job->workers[w].counts[job->kept_bin];
        if (rank < in_bin)
            break;
        rank -= in_bin;
    }
    *error = 0;
    if (job->kept_bin == 0)
        return TIN_OK;

    job->visitor = keep_cells;
    TIN_TRY(tin_parallel_for(job->context, parts, rank_part, job));
    rank_worker *all = &job->workers[0];
    for (int w = 1; w < job->worker_count; w++)
        for (size_t i = 0; i < job->workers[w].kept.count; i++)
            TIN_TRY(TIN_ARRAY_PUSH(job->context, &all->kept, job->workers[w].kept.items[i]));
    if (rank >= all->kept.count)
        return tin_fail(job->context, TIN_ERROR_INPUT, "heights are too large to measure errors");
    qsort(all->kept.items, all->kept.count, sizeof(double), compare_doubles);
    *error = all->kept.items[rank];
    return TIN_OK;
}

static tin_status find_le95(tin_context *context, const error_source *source,
                            tin_error_summary *summary)
{
    /* By Markov's inequality the answer is at most 20 times the mean. */
    const double bound = fmin(summary->max, 20 * summary->mae);
    summary->le95 = 0;
    if (bound == 0)
        return TIN_OK;
    rank_job job = {.context = context,
                    .source = *source,
                    .bins_per_unit = (BIN_COUNT - 3) / bound,
                    .worker_count = tin_thread_count(context)};
    job.workers = tin_alloc_zeroed(context, (size_t)job.worker_count, sizeof *job.workers);
    if (!job.workers)
        return TIN_ERROR_MEMORY;
    for (int w = 0; w < job.worker_count; w++)
        job.workers[w].job = &job;
    const tin_status status = find_rank(&job, (summary->cells * 95 + 99) / 100 - 1, &summary->le95);
    for (int w = 0; w < job.worker_count; w++)
        tin_free(job.workers[w].kept.items);
    tin_free(job.workers);
    return status;
}

tin_status tin_measure_error(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                             bool with_le95, tin_error_summary *summary)
{
    const error_source source = {surface, tin_scanner_for(context, grid)};
    tin_scan_sums total = {0};
    TIN_TRY(sum_errors(context, &source, &total));
    *summary = (tin_error_summary){total.cells, NAN, NAN, NAN, NAN, NAN};
    if (total.cells == 0)
        return TIN_OK;
    const double cells = (double)total.cells;
    summary->rmse = sqrt(total.square_sum / cells);
    summary->mae = total.absolute_sum / cells;
    summary->bias = total.sum / cells;
    summary->max = total.max;
    return with_le95 ? find_le95(context, &source, summary) : TIN_OK;
}
