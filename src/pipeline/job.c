#include "pipeline/job.h"

#include "pipeline/options.h"

static tin_status start(tin_job *job, const tin_output_options *options)
{
    if (!job->top.report)
        return TIN_ERROR_MEMORY;
    TIN_TRY(job->top.report->status);
    TIN_TRY(tin_import_output_options(job->context, options, &job->options));
    TIN_TRY(tin_check_cancel(job->context));
    return tin_transaction_create(job->context, job->options.overwrite != 0, &job->transaction);
}

tin_status tin_job_run(tin_context *context, const char *command, const tin_output_options *options,
                       tin_status (*work)(tin_job *job, const void *request), const void *request,
                       tin_report **report)
{
    tin_context_begin(context);
    tin_report *made;
    tin_job job = {.context = context, .started = tin_seconds()};
    job.top = tin_report_create(context, command, &made);
    tin_status status = start(&job, options);
    if (status == TIN_OK)
        status = work(&job, request);
    /* A signal also makes the system call it interrupts fail. */
    if (status != TIN_OK && tin_check_cancel(context) != TIN_OK)
        status = TIN_CANCELLED;

    tin_writer_free(job.writer);
    tin_transaction_free(job.transaction);
    tin_free(job.report_files.items);
    tin_reader_close(job.reader);
    tin_terrain_free(job.terrain);
    if (report)
        *report = status == TIN_OK ? made : NULL;
    if (!report || status != TIN_OK)
        tin_report_free(made);
    return tin_context_end(context, status);
}

tin_status tin_job_open(tin_job *job, const char *path, const tin_input_options *options)
{
    if (!path)
        return tin_fail(job->context, TIN_ERROR_USAGE, "the input's path is NULL");
    tin_read_options reading;
    TIN_TRY(tin_import_input_options(job->context, options, &reading));
    TIN_TRY(tin_reader_open(job->context, path, &reading, &job->reader));
    for (const char *const *file = tin_reader_files(job->reader); *file; file++)
        TIN_TRY(tin_transaction_protect(job->transaction, *file));
    return TIN_OK;
}

tin_status tin_job_load(tin_job *job)
{
    TIN_TRY(tin_terrain_load(job->context, job->reader, job->started, &job->terrain));
    tin_reader_close(job->reader);
    job->reader = NULL;
    if (job->terrain->source.is_raster && !job->like.fetch)
        job->like = tin_grid_source_of(&job->terrain->grid);
    return TIN_OK;
}

tin_status tin_job_add_tin(tin_job *job, const char *path)
{
    if (!path)
        return tin_fail(job->context, TIN_ERROR_USAGE, "the output's path is NULL");
    const double cell_size = job->options.cell_size;
    if (cell_size <= 0 || isinf(cell_size))
        return tin_fail(job->context, TIN_ERROR_USAGE, "--cell-size must be finite and above 0");
    const tin_write_options options = {
        .to_crs = job->options.to_crs,
        .layers = job->options.layers,
        .values = job->options.values,
        .cell_size = isnan(cell_size) ? 0 : cell_size,
        .like = &job->like,
    };
    return tin_writer_create(job->context, job->transaction, path, &options, &job->writer);
}

tin_status tin_job_add_reports(tin_job *job)
{
    for (const char *const *path = job->options.reports; path && *path; path++) {
        tin_report_file file;
        TIN_TRY(tin_report_format_for(job->context, *path, &file.format));
        TIN_TRY(tin_transaction_add(job->transaction, *path, NULL, &file.output));
        TIN_TRY(TIN_ARRAY_PUSH(job->context, &job->report_files, file));
    }
    return TIN_OK;
}

static tin_status write_report(tin_context *context, const tin_report_file *file,
                               const tin_report_subject *subject)
{
    char *text;
    TIN_TRY(tin_report_print(context, file->format->print, subject, &text));
    const tin_status status = tin_output_write(file->output, text, strlen(text));
    tin_text_free(text);
    return status;
}

tin_status tin_job_commit(tin_job *job, tin_report_subject subject)
{
    if (!subject.report) {
        TIN_TRY(tin_report_finish(job->top));
        subject.report = job->top.report;
    }
    for (size_t i = 0; i < job->report_files.count; i++)
        TIN_TRY(write_report(job->context, &job->report_files.items[i], &subject));
    TIN_TRY(tin_check_cancel(job->context));
    return tin_transaction_commit(job->transaction);
}
