#include "pipeline/tiles/build.h"

#include "pipeline/tiles/assemble.h"
#include "pipeline/tiles/goals.h"
#include "pipeline/tiles/survey.h"
#include "report/wording.h"

/* ---- The fingerprint: whatever changes a record, but for the cells ---- */

static uint64_t digest_text(uint64_t digest, const char *text)
{
    return tin_digest_bytes(digest, text, strlen(text));
}

static uint64_t digest_points(uint64_t digest, const tin_point_array *points)
{
    return tin_digest_bytes(digest, points->items, points->count * sizeof *points->items);
}

static uint64_t digest_lines(uint64_t digest, const tin_line_set *set)
{
    for (size_t i = 0; i < set->lines.count; i++) {
        const tin_line *line = &set->lines.items[i];
        digest = tin_digest_word(digest, 2 * line->count + line->is_hole);
    }
    return digest_points(digest, &set->points);
}

static uint64_t digest_options(const tin_tiled *run)
{
    const tin_plan *plan = run->plan;
    const tin_optimize_options *optimize = &plan->optimize;
    const tin_frame *frame = &run->source->frame;
    const double numbers[] = {run->tiling.width,
                              run->tiling.height,
                              run->tiling.columns,
                              run->tiling.rows,
                              frame->column_step,
                              frame->row_skew,
                              frame->row_step,
                              frame->plan_metres,
                              frame->height_metres,
                              plan->selection,
                              (double)plan->given.vertices,
                              plan->given.vertex_percent,
                              plan->max_error,
                              plan->rmse,
                              plan->refine.max_aspect,
                              plan->refine.high_effort,
                              plan->refine.fit_heights,
                              optimize->objective,
                              optimize->solver,
                              optimize->order,
                              optimize->buffer_percent,
                              plan->insertion,
                              plan->bridge_voids,
                              plan->given.clip != NULL,
                              (double)plan->checkpoints};
    uint64_t digest = TIN_DIGEST(plan->given.seed, &numbers);
    digest = digest_text(digest_text(digest, tin_version()), optimize->criterion->name);
    digest = digest_lines(digest_lines(digest, &run->extras.breaklines), &run->extras.clip);
    return digest_points(digest, &run->extras.checkpoints);
}

/* ---- The report ---- */

static void warn_of_results(const tin_tiled *run, tin_build_figures *figures)
{
    const tin_plan *plan = run->plan;
    if (plan->given.checkpoint_file)
        tin_note_checkpoints_outside(run->context, plan->given.checkpoint_file,
                                     run->extras.checkpoints.count, &figures->accuracy);
    if (figures->optimized.not_type_o > 0)
        tin_warn(run->context,
                 "%s vertices are not type-O: each swap that would mend them crosses a seam or a "
                 "breakline, or breaks --max-error",
                 tin_grouped(figures->optimized.not_type_o).text);
    if (tin_plan_has_criterion(plan) && figures->optimized.shape.triangles == 0)
        tin_warn(run->context, "the boundary buffer covers the whole TIN, so nothing was "
                               "optimised; use --boundary-buffer 0");
    tin_warn_of_missed_targets(run->context, plan, &run->heights, figures->vertices, run->budget,
                               &figures->accuracy.error);
}

static tin_status describe_part(tin_job *job, const tin_tiled *run, const tin_tile_figures *tiles)
{
    tin_describe_tiles(job->top, tiles);
    if (run->plan->given.shard_count > 0)
        tin_section_summary(job->top, "Output",
                            "none yet: once all shards are done, run the same without --shard");
    return tin_report_finish(job->top);
}

/* ---- The build ---- */

static tin_status check_writer(tin_job *job, const tin_tiled *run, uint64_t triangles)
{
    return job->writer ? tin_writer_check(job->writer, &run->source->georef, triangles) : TIN_OK;
}

/* So that a TIN too large for its format is refused before it is made. A lattice square has two
 * triangles. */
static uint64_t least_triangles(const tin_tiled *run)
{
    const tin_frame *frame = &run->source->frame;
    if (run->plan->selection == TIN_SELECT_ALL && !run->plan->given.clip)
        return (uint64_t)(2 * run->area / (frame->column_step * frame->row_step));
    return 0;
}

static tin_status prepare(tin_job *job, tin_tiled *run, const char *output)
{
    job->like = (tin_grid_source){.width = run->tiling.width, .height = run->tiling.height};
    TIN_TRY(check_writer(job, run, 0));
    TIN_TRY(tin_stage_read_extras(run->context, run->plan, run->source, &run->extras));
    run->cell_digests = tin_alloc_zeroed(run->context, run->tiling.count, sizeof(uint64_t));
    if (!run->cell_digests)
        return TIN_ERROR_MEMORY;
    run->options_digest = digest_options(run);
    TIN_TRY(tin_crew_agree(run, run->options_digest));
    return tin_store_open(run->context, run->plan->given.work, output, &run->store);
}

static tin_status survey_and_mesh(tin_job *job, tin_tiled *run, tin_meshing *meshing,
                                  double *surveyed)
{
    TIN_TRY(tin_survey_tiles(run));
    TIN_TRY(check_writer(job, run, least_triangles(run)));
    *surveyed = tin_seconds();
    return tin_mesh_tiles(run, meshing);
}

/* A shard that has trusted a stale survey starts again, and then reads every tile itself. */
static tin_status make_tiles(tin_job *job, tin_tiled *run, tin_meshing *meshing, double *surveyed)
{
    const tin_status status = survey_and_mesh(job, run, meshing, surveyed);
    if (status != TIN_ERROR_INPUT || run->plan->given.shard_count == 0 || !run->has_stale_surveys)
        return status;
    tin_meshing_free(meshing);
    memset(run->cell_digests, 0, run->tiling.count * sizeof *run->cell_digests);
    return survey_and_mesh(job, run, meshing, surveyed);
}

static tin_status build(tin_job *job, tin_tiled *run, const char *output, tin_meshing *meshing)
{
    double surveyed = 0;
    TIN_TRY(prepare(job, run, output));
    TIN_TRY(make_tiles(job, run, meshing, &surveyed));
    /* The leader must not go on to remove tiles that others still read. */
    TIN_TRY(tin_crew_agree(run, run->options_digest));
    const double meshed = tin_seconds();

    tin_build_figures *figures = &meshing->figures;
    if (figures->tiles.replaced > 0 && !run->store.is_scratch)
        tin_warn(run->context,
                 "%s: %s of its tiles were damaged, or made from other input or options, and have "
                 "been made again",
                 run->store.folder, tin_grouped(figures->tiles.replaced).text);
    if (!tin_plan_writes_output(run->plan))
        return describe_part(job, run, &figures->tiles);

    figures->source = run->source;
    figures->heights = run->heights;
    figures->kept = run->kept;
    figures->budget = run->budget;
    figures->outline = run->outline;
    figures->seconds.read = surveyed - job->started;
    figures->seconds.select = meshed - surveyed;
    figures->seconds.triangulate = figures->seconds.optimize = figures->seconds.measure = NAN;
    warn_of_results(run, figures);
    tin_describe_build(job->top, run->plan, figures);
    TIN_TRY(tin_write_tiles(run, &meshing->pass, job));
    tin_describe_writing(job->top, output, &job->options, job->started, meshed);
    return tin_job_commit(job, (tin_report_subject){0});
}

tin_status tin_build_in_tiles(tin_job *job, const tin_plan *plan, const tin_tiling *tiling,
                              const char *output)
{
    tin_tiled run = {.context = job->context,
                     .plan = plan,
                     .source = tin_reader_info(job->reader),
                     .tiling = *tiling};
    tin_cell_source_open(job->reader, &run.tiling, &run.cells);
    tin_meshing meshing = {0};
    const tin_status status = build(job, &run, output, &meshing);
    tin_meshing_free(&meshing);
    tin_store_close(&run.store,
                    tin_plan_writes_output(plan) && (status == TIN_OK || run.store.is_scratch));
    tin_cell_source_close(&run.cells);
    tin_extras_free(&run.extras);
    tin_free(run.cell_digests);
    return status;
}
