#include "pipeline/describe.h"
#include "pipeline/job.h"
#include "report/wording.h"
#include "tinsmith/commands.h"

typedef struct {
    const char *input;
    const tin_input_options *reading;
} info_request;

static void describe_raster(tin_section top, const tin_source_info *source, uint64_t valid)
{
    const uint64_t cells = (uint64_t)source->width * (uint64_t)source->height;
    tin_section_summary(top, "Band", "%d of %d, %s", source->band, source->band_count,
                        source->data_type);
    if (source->scale != 1 || source->offset != 0)
        tin_section_summary(top, "", "height = value * %.10g + %.10g", source->scale,
                            source->offset);
    tin_section_summary(top, "Nodata", "%s%s; %s cells have no height",
                        source->has_nodata ? tin_exact(source->nodata).text : "no value declared",
                        source->has_mask ? ", and a mask" : "", tin_grouped(cells - valid).text);
    if (valid == 0)
        tin_warn(top.context, "%s: no cell has a height; check --band and --nodata", source->path);
}

static void describe(tin_section top, const tin_source_info *source,
                     const tin_height_summary *heights, size_t merged_points)
{
    tin_describe_input(top, source, heights, merged_points);
    if (*source->layer)
        tin_section_summary(top, "Layer", "%s", source->layer);
    if (*source->dialect)
        tin_section_summary(top, "Text", "%s", source->dialect);
    if (source->is_raster)
        describe_raster(top, source, heights->valid);
    tin_section_summary(top, "Extent", "x from %.10g to %.10g, y from %.10g to %.10g%s",
                        source->west, source->east, source->south, source->north,
                        source->georef.is_geographic ? " (longitude and latitude)" : "");
}

static tin_status inspect(tin_job *job, const void *data)
{
    const info_request *request = data;
    TIN_TRY(tin_job_open(job, request->input, request->reading));
    TIN_TRY(tin_job_add_reports(job));
    /* A raster may not fit in memory; points must, and loading them finds the duplicates. */
    if (tin_reader_info(job->reader)->is_raster) {
        tin_height_summary heights;
        TIN_TRY(tin_reader_summarize(job->context, job->reader, &heights));
        describe(job->top, tin_reader_info(job->reader), &heights, 0);
    } else {
        TIN_TRY(tin_job_load(job));
        const tin_terrain *terrain = job->terrain;
        describe(job->top, &terrain->source, &terrain->heights, terrain->merged_points);
    }
    return tin_job_commit(job, (tin_report_subject){0});
}

tin_status tin_run_info(tin_context *context, const char *input, const tin_input_options *reading,
                        const tin_output_options *writing, tin_report **report)
{
    return tin_job_run(context, "info", writing, inspect, &(info_request){input, reading}, report);
}
