#include "pipeline/tiles/build.h"
#include "pipeline/build_report.h"
#include "pipeline/make.h"
#include "tinsmith/commands.h"

typedef struct {
    const char *input, *output;
    const tin_input_options *reading;
    const tin_build_options *building;
} build_request;

/* Whatever can be refused without reading the cells is refused here. */
static tin_status prepare(tin_job *job, const build_request *request, tin_plan *plan)
{
    TIN_TRY(tin_plan_create(job->context, request->building, plan));
    TIN_TRY(tin_job_open(job, request->input, request->reading));
    TIN_TRY(tin_transaction_protect(job->transaction, plan->given.breaklines));
    TIN_TRY(tin_transaction_protect(job->transaction, plan->given.clip));
    TIN_TRY(tin_transaction_protect(job->transaction, plan->given.checkpoint_file));
    TIN_TRY(tin_plan_fit(job->context, tin_reader_info(job->reader), plan));
    if (!tin_plan_writes_output(plan) && request->output)
        return TIN_OK;
    TIN_TRY(tin_job_add_tin(job, request->output));
    return tin_job_add_reports(job);
}

static uint64_t count_whole_squares(const tin_grid *grid)
{
    uint64_t squares = 0;
    for (int32_t row = 1; row < grid->height; row++) {
        bool west_is_valid = false;
        for (int32_t column = 0; column < grid->width; column++) {
            const bool is_valid = !isnan(tin_grid_height(grid, column, row - 1)) &&
                                  !isnan(tin_grid_height(grid, column, row));
            squares += west_is_valid && is_valid;
            west_is_valid = is_valid;
        }
    }
    return squares;
}

/* A lower bound, so that a TIN too large for its format is refused before it is made. */
static uint64_t least_triangles(const tin_plan *plan, const tin_terrain *terrain)
{
    if (plan->selection != TIN_SELECT_ALL || plan->given.clip)
        return 0;
    if (terrain->source.is_raster)
        return 2 * count_whole_squares(&terrain->grid);
    return terrain->points.count > 2 ? terrain->points.count - 2 : 0;
}

static tin_status make_and_write(tin_job *job, const tin_plan *plan, const char *output,
                                 tin_selected *made)
{
    TIN_TRY(tin_job_load(job));
    const tin_georef *georef = &job->terrain->source.georef;
    TIN_TRY(tin_writer_check(job->writer, georef, least_triangles(plan, job->terrain)));
    TIN_TRY(tin_make(job->top, plan, job->terrain, made));

    const double started = tin_seconds();
    TIN_TRY(tin_writer_write(job->writer, &made->surface, georef));
    tin_describe_writing(job->top, output, &job->options, job->started, started);
    return tin_job_commit(job, tin_subject_of(job->terrain, made));
}

static tin_status build(tin_job *job, const void *data)
{
    const build_request *request = data;
    tin_plan plan;
    TIN_TRY(prepare(job, request, &plan));
    tin_tiling tiling;
    TIN_TRY(tin_choose_tiling(job->context, &plan, tin_reader_info(job->reader), &tiling));
    if (tiling.count > 0)
        return tin_build_in_tiles(job, &plan, &tiling, request->output);
    tin_selected made = {0};
    const tin_status status = make_and_write(job, &plan, request->output, &made);
    tin_selected_free(&made);
    return status;
}

tin_status tin_run_build(tin_context *context, const char *input, const char *output,
                         const tin_input_options *reading, const tin_build_options *building,
                         const tin_output_options *writing, tin_report **report)
{
    const build_request request = {input, output, reading, building};
    return tin_job_run(context, "build", writing, build, &request, report);
}
