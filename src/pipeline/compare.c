#include "tinsmith/compare.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/write/names.h"
#include "pipeline/compare_report.h"
#include "pipeline/job.h"
#include "report/wording.h"

enum { FILE_COUNT = 3 };

static const char *const FILE_NAMES[FILE_COUNT] = {"results.csv", "results.json", "report.html"};

typedef struct {
    tin_reader *reader; /* until its turn comes */
    tin_study_array studies;
} compared_input;

typedef struct {
    const char *const *paths;
    const char *folder;
    const char *const *lists;
    const tin_input_options *reading;
    const tin_build_options *building;

    tin_comparison comparison;
    TIN_ARRAY(compared_input) inputs;
    TIN_ARRAY(char *) made_folders; /* outermost first */
    char *files[FILE_COUNT + 1];
    tin_testbed bed;
    tin_outcome outcome;

    size_t row_count, rows_reported, studies_reported;
    tin_progress_callback on_progress; /* the caller's */
    void *progress_data;
} compare_run;

/* Stands in for the callback, so that hundreds of short stages make one bar. */
static int show_rows_done(void *data, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    compare_run *run = data;
    const size_t done = run->rows_reported + atomic_load(&run->outcome.rows_done);
    return run->on_progress(run->progress_data, "compare",
                            run->row_count > 0 ? (double)done / (double)run->row_count : 0);
}

static tin_status open_input(tin_job *job, compare_run *run, const char *path)
{
    TIN_TRY(tin_job_open(job, path, run->reading));
    TIN_TRY(TIN_ARRAY_PUSH(job->context, &run->inputs, (compared_input){.reader = job->reader}));
    job->reader = NULL;
    compared_input *input = &run->inputs.items[run->inputs.count - 1];
    TIN_TRY(tin_comparison_studies(job->context, &run->comparison, tin_reader_info(input->reader),
                                   &input->studies));
    for (size_t index = 0; index < input->studies.count; index++)
        run->row_count += tin_study_row_count(&run->comparison, &input->studies.items[index]);
    return TIN_OK;
}

/* Makes the folder that the first `length` bytes name, if it is missing, and remembers it. */
static tin_status make_folder(tin_context *context, compare_run *run, size_t length)
{
    TIN_TRY(TIN_ARRAY_RESERVE(context, &run->made_folders, run->made_folders.count + 1));
    char *path = tin_format_string(context, "%.*s", (int)length, run->folder);
    if (!path)
        return TIN_ERROR_MEMORY;
    if (mkdir(path, 0777) == 0) {
        run->made_folders.items[run->made_folders.count++] = path;
        return TIN_OK;
    }
    const int error = errno;
    struct stat found;
    tin_status status = TIN_OK;
    if (stat(path, &found) != 0 || !S_ISDIR(found.st_mode))
        status = tin_fail(context, TIN_ERROR_OUTPUT, "%s: %s; give --out another folder", path,
                          error == EEXIST ? "is not a folder" : strerror(error));
    tin_free(path);
    return status;
}

static tin_status add_outputs(tin_job *job, compare_run *run)
{
    const size_t length = strlen(run->folder);
    for (size_t end = 1; end <= length; end++) {
        if (end == length || run->folder[end] == '/')
            TIN_TRY(make_folder(job->context, run, end));
    }
    const char *slash = run->folder[length - 1] == '/' ? "" : "/";
    for (int file = 0; file < FILE_COUNT; file++) {
        run->files[file] =
            tin_format_string(job->context, "%s%s%s", run->folder, slash, FILE_NAMES[file]);
        if (!run->files[file])
            return TIN_ERROR_MEMORY;
    }
    TIN_TRY(tin_job_add_reports(job));
    job->options.reports = (const char *const *)run->files;
    return tin_job_add_reports(job);
}

/* Whatever can be refused without reading the cells is refused here. */
static tin_status prepare(tin_job *job, compare_run *run)
{
    if (!run->paths || !run->paths[0])
        return tin_fail(job->context, TIN_ERROR_USAGE, "compare needs one or more inputs");
    if (!run->folder || !*run->folder)
        return tin_fail(job->context, TIN_ERROR_USAGE,
                        "compare needs a folder for its results; add --out DIR");
    TIN_TRY(tin_comparison_create(job->context, run->lists, run->building, &run->comparison));
    for (const char *const *path = run->paths; *path; path++)
        TIN_TRY(open_input(job, run, *path));
    const tin_build_options *shared = &run->comparison.shared;
    const char *const extras[] = {shared->breaklines, shared->clip, shared->checkpoint_file};
    for (size_t index = 0; index < TIN_COUNT_OF(extras); index++)
        TIN_TRY(tin_transaction_protect(job->transaction, extras[index]));
    return add_outputs(job, run);
}

/* The whole path, if another input's file has the same name. */
static const char *short_name(const char *const *paths, size_t index)
{
    const char *name = tin_path_name(paths[index]);
    for (size_t other = 0; paths[other]; other++) {
        if (other != index && strcmp(tin_path_name(paths[other]), name) == 0)
            return paths[index];
    }
    return *name ? name : paths[index];
}

static tin_status compare_on(tin_job *job, compare_run *run, size_t input_index)
{
    compared_input *input = &run->inputs.items[input_index];
    tin_testbed_free(&run->bed);
    tin_terrain_free(job->terrain);
    job->terrain = NULL;
    job->reader = input->reader;
    input->reader = NULL;
    TIN_TRY(tin_job_load(job));
    run->bed.name = short_name(run->paths, input_index);
    TIN_TRY(tin_testbed_create(job->context, &run->comparison, &input->studies.items->plan,
                               job->terrain, &run->bed));
    tin_describe_testbed(job->top, &run->bed);
    for (size_t index = 0; index < input->studies.count; index++) {
        tin_study *study = &input->studies.items[index];
        TIN_TRY(tin_study_run(job->context, &run->comparison, &run->bed, study, &run->outcome));
        study->number = ++run->studies_reported;
        tin_describe_study(job->top, &run->bed, study, &run->outcome);
        run->rows_reported += run->outcome.row_count;
        tin_free(run->outcome.rows);
        memset(&run->outcome, 0, sizeof run->outcome);
    }
    tin_describe_selections(job->top, &run->bed, &input->studies);
    return TIN_OK;
}

static tin_status compare(tin_job *job, const void *request)
{
    compare_run *run = *(compare_run *const *)request;
    TIN_TRY(prepare(job, run));
    tin_describe_comparison(job->top, &run->comparison);
    for (size_t index = 0; index < run->inputs.count; index++)
        TIN_TRY(compare_on(job, run, index));
    TIN_TRY(tin_progress(job->context, "compare", 1));
    const double seconds = tin_seconds() - job->started;
    tin_section_number(tin_section_group(job->top, "seconds"), "total", seconds);
    tin_section_summary(job->top, "Output", "%s %s in %.2f s; %s, %s and %s are in %s",
                        tin_grouped(run->row_count).text, run->row_count == 1 ? "row" : "rows",
                        seconds, FILE_NAMES[0], FILE_NAMES[1], FILE_NAMES[2], run->folder);
    return tin_job_commit(job, (tin_report_subject){0});
}

static void clean_up(compare_run *run, bool has_failed)
{
    for (size_t index = 0; index < run->inputs.count; index++) {
        tin_reader_close(run->inputs.items[index].reader);
        tin_free(run->inputs.items[index].studies.items);
    }
    for (size_t index = run->made_folders.count; index-- > 0;) {
        if (has_failed)
            (void)rmdir(run->made_folders.items[index]);
        tin_free(run->made_folders.items[index]);
    }
    for (int file = 0; file < FILE_COUNT; file++)
        tin_free(run->files[file]);
    tin_free(run->inputs.items);
    tin_free(run->made_folders.items);
    tin_free(run->outcome.rows);
    tin_testbed_free(&run->bed);
    tin_comparison_free(&run->comparison);
}

tin_status tin_run_compare(tin_context *context, const char *const *inputs, const char *folder,
                           const char *const *lists, const tin_input_options *reading,
                           const tin_build_options *building, const tin_output_options *writing,
                           tin_report **report)
{
    compare_run run = {.paths = inputs,
                       .folder = folder,
                       .lists = lists,
                       .reading = reading,
                       .building = building,
                       .on_progress = context->on_progress,
                       .progress_data = context->progress_data};
    if (run.on_progress)
        tin_context_set_progress_callback(context, show_rows_done, &run);
    const tin_status status =
        tin_job_run(context, "compare", writing, compare, &(compare_run *){&run}, report);
    tin_context_set_progress_callback(context, run.on_progress, run.progress_data);
    clean_up(&run, status != TIN_OK);
    return status;
}
