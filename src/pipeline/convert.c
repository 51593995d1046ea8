#include "io/write/format.h"
#include "pipeline/import.h"
#include "tinsmith/commands.h"

typedef struct {
    const char *input, *output, *like;
    const tin_input_options *reading, *reading_like;
} convert_request;

typedef struct {
    tin_job *job;
    tin_import tin;
    tin_grid window;
} conversion;

static tin_status read_window(void *data, int32_t column, int32_t row, int32_t width,
                              int32_t height, const tin_grid **grid)
{
    conversion *work = data;
    tin_grid_free(&work->window);
    *grid = &work->window;
    return tin_reader_read_window(work->job->context, work->job->reader,
                                  (tin_window){column, row, width, height}, &work->window);
}

static tin_status check_request(const tin_job *job, const convert_request *request)
{
    if (!request->output)
        return tin_fail(job->context, TIN_ERROR_USAGE, "the output's path is NULL");
    const tin_format *format;
    TIN_TRY(tin_format_for_tin(job->context, request->output, &format));
    if (request->like && !tin_format_is_raster(format))
        return tin_fail(job->context, TIN_ERROR_USAGE, "%s: --like is for a raster; write a .tif",
                        request->output);
    if (request->like && (!isnan(job->options.cell_size) || job->options.to_crs))
        return tin_fail(job->context, TIN_ERROR_USAGE,
                        "--like sets the cells and the CRS; leave out --cell-size and --to-crs");
    return TIN_OK;
}

static tin_status convert(tin_job *job, const convert_request *request, conversion *work)
{
    tin_import *tin = &work->tin;
    TIN_TRY(check_request(job, request));
    TIN_TRY(tin_import_read(job, request->input, request->reading, tin));
    const tin_frame *frame = NULL;
    if (request->like) {
        TIN_TRY(tin_import_align(job, request->like, request->reading_like, tin));
        const tin_source_info *dem = tin_reader_info(job->reader);
        job->like = (tin_grid_source){dem->width, dem->height, read_window, work};
        frame = &dem->frame;
    }
    tin_import_warn_of_degrees(job->context, tin);
    TIN_TRY(tin_job_add_tin(job, request->output));
    TIN_TRY(tin_job_add_reports(job));
    TIN_TRY(tin_import_assemble(job, frame, tin));
    TIN_TRY(tin_import_tolerate_faults(job->context, tin));
    TIN_TRY(tin_writer_write(job->writer, &tin->surface, &tin->file.georef));
    tin_section_text(tin_section_group(job->top, "output"), "path", request->output);
    tin_section_summary(job->top, "Output", "%s", request->output);
    return tin_job_commit(job, (tin_report_subject){.surface = &tin->surface});
}

static tin_status own_conversion(tin_job *job, const void *request)
{
    conversion work = {.job = job};
    const tin_status status = convert(job, request, &work);
    tin_import_free(&work.tin);
    tin_grid_free(&work.window);
    return status;
}

tin_status tin_run_convert(tin_context *context, const char *tin, const char *output,
                           const char *like, const tin_input_options *reading,
                           const tin_input_options *reading_like, const tin_output_options *writing,
                           tin_report **report)
{
    const convert_request request = {tin, output, like, reading, reading_like};
    return tin_job_run(context, "convert", writing, own_conversion, &request, report);
}
