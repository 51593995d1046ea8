#include "pipeline/compare_study.h"

#include <time.h>

#include "base/parallel.h"
#include "base/random.h"
#include "measure/checkpoints.h"
#include "pipeline/clipped.h"
#include "report/wording.h"

enum { MOST_HELD_OUT = 900, HELD_OUT_ONE_IN = 10 };

/* Each point is taken with the chance that is left, so both parts stay in their spatial order. */
static tin_status hold_out(tin_context *context, const tin_build_options *options, tin_testbed *bed)
{
    const tin_point_array all = bed->terrain.points;
    const size_t share = all.count / HELD_OUT_ONE_IN;
    const size_t usual = share < MOST_HELD_OUT ? share : MOST_HELD_OUT;
    const size_t wanted = options->checkpoints >= 0 ? (size_t)options->checkpoints : usual;
    if (wanted > all.count / 2)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "%s has %s points, and --checkpoints may hold out half of them at most",
                        bed->terrain.source.path, tin_grouped(all.count).text);
    tin_random random = {options->seed};
    for (size_t index = 0; index < all.count; index++) {
        const bool is_held =
            tin_random_below(&random, all.count - index) < wanted - bed->held_out.count;
        tin_point_array *part = is_held ? &bed->held_out : &bed->kept;
        TIN_TRY(TIN_ARRAY_PUSH(context, part, all.items[index]));
    }
    bed->terrain.points = bed->kept;
    bed->terrain.heights.valid = bed->kept.count;
    return TIN_OK;
}

tin_status tin_testbed_create(tin_context *context, const tin_comparison *comparison,
                              const tin_plan *plan, const tin_terrain *terrain, tin_testbed *bed)
{
    memcpy(&bed->terrain, terrain, sizeof *terrain);
    TIN_TRY(tin_stage_read_extras(context, plan, &terrain->source, &bed->extras));
    if (terrain->source.is_raster || plan->given.checkpoint_file)
        return TIN_OK;
    return hold_out(context, &comparison->shared, bed);
}

void tin_testbed_free(tin_testbed *bed)
{
    tin_extras_free(&bed->extras);
    tin_free(bed->kept.items);
    tin_free(bed->held_out.items);
    memset(bed, 0, sizeof *bed);
}

typedef struct {
    tin_context *context;
    const tin_testbed *bed;
    tin_plan plan;
    tin_selected start;
    tin_point_array drawn;
    const tin_point_array *checkpoints;
    tin_outcome *outcome;
} study_run;

/* Keeps the RMSE and the largest error right, and nothing else. */
static void add_errors(tin_error_summary *total, const tin_error_summary *more)
{
    if (total->cells == 0) {
        *total = *more;
    } else if (more->cells > 0) {
        const double share = (double)more->cells / (double)(total->cells + more->cells);
        total->rmse = hypot(sqrt(1 - share) * total->rmse, sqrt(share) * more->rmse);
        total->max = fmax(total->max, more->max);
    }
}

static tin_status score(const study_run *run, const tin_surface *surface, tin_scores *scores)
{
    const tin_grid *grid = tin_terrain_grid(&run->bed->terrain);
    const tin_point_array *dropped = &run->start.dropped;
    tin_error_summary checked;
    tin_error_summary error;
    TIN_TRY(tin_measure_checkpoints(run->context, surface, run->checkpoints->items,
                                    run->checkpoints->count, &checked));
    TIN_TRY(grid ? tin_measure_error(run->context, surface, grid, false, &error)
                 : tin_measure_checkpoints(run->context, surface, dropped->items, dropped->count,
                                           &error));
    if (run->bed->held_out.count > 0)
        add_errors(&error, &checked);
    *scores = (tin_scores){error.rmse, error.max, checked.rmse, checked.cells,
                           grid || checked.cells == 0 ? error.rmse : checked.rmse};
    return TIN_OK;
}

/* Rows run side by side, each on one thread, so the wall clock would show their neighbours too. */
static double thread_seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static tin_status fill_row(const study_run *run, tin_selected *copy, tin_row *row)
{
    tin_plan plan = run->plan;
    plan.optimize = row->method;
    TIN_TRY(tin_surface_copy(run->context, &run->start.surface, &copy->surface));
    const double started = thread_seconds();
    TIN_TRY(tin_stage_optimize(run->context, &plan, &run->bed->terrain, copy, &row->optimized));
    row->seconds = thread_seconds() - started;
    row->scores = run->outcome->unflipped;
    return row->optimized.flips > 0 ? score(run, &copy->surface, &row->scores) : TIN_OK;
}

static tin_status run_row(void *data, size_t index, int worker)
{
    (void)worker;
    const study_run *run = data;
    tin_selected copy = {.dropped = run->start.dropped};
    const tin_status status = fill_row(run, &copy, &run->outcome->rows[index]);
    tin_surface_free(&copy.surface);
    atomic_fetch_add(&run->outcome->rows_done, 1);
    return status;
}

/* The protocol's 1% may not even hold a ragged outline. Both its shares then come on top. */
static tin_status make_room_for_outline(study_run *run, double outline_percent)
{
    const tin_terrain *terrain = &run->bed->terrain;
    uint64_t kept;
    TIN_TRY(tin_count_kept(run->context, &run->bed->extras.clip, terrain, &kept));
    const uint64_t budget = tin_plan_budget(&run->plan, kept);
    tin_domain_settings settings = tin_plan_domain(&run->plan, &run->bed->extras, budget);
    settings.budget_is_a_guide = true;
    tin_surface domain = {0};
    const tin_status status =
        terrain->source.is_raster
            ? tin_domain_of_grid(run->context, &terrain->grid, &settings, &domain)
            : tin_domain_of_points(run->context, &terrain->points, &terrain->source.frame,
                                   &settings, &domain);
    const uint64_t outline = domain.vertices.count;
    tin_surface_free(&domain);
    if (status != TIN_OK || (double)outline < (double)kept * outline_percent / 100)
        return tin_blame(run->context, terrain->source.path, status);
    tin_warn(run->context,
             "%s: the outline alone needs %s vertices, so %s%% (%s) is added to those",
             terrain->source.path, tin_grouped(outline).text,
             tin_rounded(run->plan.given.vertex_percent).text, tin_grouped(budget).text);
    run->plan.given.vertices = (int64_t)(outline + budget);
    run->plan.given.vertex_percent = NAN;
    return TIN_OK;
}

static tin_status choose_checkpoints(study_run *run)
{
    const tin_testbed *bed = run->bed;
    run->checkpoints = run->plan.given.checkpoint_file ? &bed->extras.checkpoints : &bed->held_out;
    if (run->plan.checkpoints == 0)
        return TIN_OK;
    run->checkpoints = &run->drawn;
    return tin_draw_checkpoints(run->context, &run->start.surface, &bed->terrain.grid,
                                run->plan.checkpoints, run->plan.given.seed, &run->drawn);
}

static tin_status run_study(study_run *run, const tin_comparison *comparison, tin_study *study)
{
    tin_context *context = run->context;
    tin_outcome *outcome = run->outcome;
    if (!isnan(study->outline_percent))
        TIN_TRY(make_room_for_outline(run, study->outline_percent));
    TIN_TRY(
        tin_stage_select(context, &run->plan, &run->bed->terrain, &run->bed->extras, &run->start));
    study->vertices = run->start.surface.vertices.count;
    outcome->triangles = run->start.surface.mesh.triangle_count;
    TIN_TRY(choose_checkpoints(run));
    TIN_TRY(score(run, &run->start.surface, &outcome->unflipped));
    const char *survey = run->plan.given.checkpoint_file;
    if (survey && outcome->unflipped.checkpoints < run->checkpoints->count)
        tin_warn(context, "%s: only %s of its %s checkpoints lie on the TIN of %s", survey,
                 tin_grouped(outcome->unflipped.checkpoints).text,
                 tin_grouped(run->checkpoints->count).text, run->bed->terrain.source.path);

    outcome->row_count = tin_study_row_count(comparison, study);
    outcome->rows = tin_alloc_zeroed(context, outcome->row_count, sizeof *outcome->rows);
    if (!outcome->rows)
        return TIN_ERROR_MEMORY;
    const bool is_refined = study->plan.selection == TIN_SELECT_REFINE;
    for (size_t row = 0; row < outcome->row_count; row++)
        outcome->rows[row].method =
            is_refined ? run->plan.optimize : comparison->methods.items[row];
    return tin_parallel_for(context, outcome->row_count, run_row, run);
}

tin_status tin_study_run(tin_context *context, const tin_comparison *comparison,
                         const tin_testbed *bed, tin_study *study, tin_outcome *outcome)
{
    study_run run = {.context = context, .bed = bed, .plan = study->plan, .outcome = outcome};
    const tin_status status = run_study(&run, comparison, study);
    tin_selected_free(&run.start);
    tin_free(run.drawn.items);
    return status;
}
