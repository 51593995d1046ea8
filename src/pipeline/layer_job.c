#include "pipeline/layer_job.h"

#include "pipeline/options.h"

tin_status tin_job_open_places(tin_job *job, const char *path, const tin_input_options *options,
                               const char *remedy)
{
    if (!path)
        return tin_fail(job->context, TIN_ERROR_USAGE, "the points' path is NULL");
    tin_read_options reading;
    TIN_TRY(tin_import_input_options(job->context, options, &reading));
    reading.heights_optional = true;
    TIN_TRY(tin_reader_open(job->context, path, &reading, &job->reader));
    if (tin_reader_info(job->reader)->is_raster)
        return tin_fail(job->context, TIN_ERROR_INPUT, "%s: is a raster; %s", path, remedy);
    for (const char *const *file = tin_reader_files(job->reader); *file; file++)
        TIN_TRY(tin_transaction_protect(job->transaction, *file));
    return TIN_OK;
}

tin_status tin_job_add_layer(tin_job *job, const char *path, tin_shape_kind shape,
                             tin_layer_file *file)
{
    const tin_output_options *options = &job->options;
    if (options->to_crs || options->layers || options->values || !isnan(options->cell_size))
        return tin_fail(job->context, TIN_ERROR_USAGE,
                        "--to-crs, --layers, --values and --cell-size are for writing a TIN");
    TIN_TRY(tin_layer_file_add(job->context, job->transaction, path, shape, file));
    return tin_job_add_reports(job);
}
