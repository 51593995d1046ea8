#include "io/read/second_input.h"
#include "mesh/locate.h"
#include "pipeline/import.h"
#include "pipeline/layer_job.h"
#include "report/wording.h"
#include "tinsmith/commands.h"

enum { PROGRESS_STEP = 1 << 14 };

/* A point on the border must not fall off it by the rounding of its coordinates. */
static const double REACH_METRES = 1e-6;

typedef struct {
    const char *tin, *points, *output;
    const tin_input_options *reading, *reading_points;
} sample_request;

typedef struct {
    tin_context *context;
    const tin_reader *reader;
    tin_import tin;
    tin_locator locator;
    tin_point_array given; /* as the file has them */
    tin_point_array moved; /* in the TIN's CRS and height unit */
    size_t outside;
} sampling;

static tin_status produce_points(const tin_layer *layer, tin_feature_consumer consumer)
{
    sampling *work = layer->data;
    const tin_frame *frame = &work->tin.surface.frame;
    for (size_t i = 0; i < work->given.count; i++) {
        if (i % PROGRESS_STEP == 0)
            TIN_TRY(tin_progress(work->context, "write", (double)i / (double)work->given.count));
        const tin_point *given = &work->given.items[i];
        const tin_point plan = tin_frame_map_to_plan(frame, work->moved.items[i]);
        const double z =
            tin_locator_height(&work->locator, &plan, REACH_METRES / frame->plan_metres);
        work->outside += isnan(z) != 0;
        const tin_attribute values[] = {{.text = tin_reader_point_name(work->reader, i)},
                                        {(double)i + 1},
                                        {given->x},
                                        {given->y},
                                        {z},
                                        {plan.z},
                                        {z - plan.z}};
        TIN_TRY(consumer.take(consumer.data,
                              &(tin_feature){given, 1, values + !layer->has_users_text}));
    }
    return TIN_OK;
}

static tin_status read_points(tin_job *job, const sample_request *request, sampling *work)
{
    const tin_second_input second = {TIN_SECOND_POINTS, request->points};
    tin_second_input_begin(job->context, &second);
    const tin_status status =
        tin_job_open_places(job, request->points, request->reading_points,
                            "'tinsmith convert --like' gives heights at its cells");
    TIN_TRY(tin_second_input_end(job->context, status));
    const tin_source_info *source = tin_reader_info(job->reader);
    work->reader = job->reader;
    work->given = tin_reader_take_points(job->reader);
    TIN_TRY(TIN_ARRAY_RESERVE(job->context, &work->moved, work->given.count));
    for (size_t i = 0; i < work->given.count; i++) {
        work->given.items[i] = tin_frame_plan_to_map(&source->frame, work->given.items[i]);
        work->moved.items[work->moved.count++] = work->given.items[i];
    }
    return tin_move_points(job->context, request->points, &source->georef, &work->tin.file.georef,
                           &work->moved);
}

static void describe(tin_section top, const sample_request *request, const sampling *work)
{
    const tin_section points = tin_section_group(top, "points");
    tin_section_text(points, "path", request->points);
    tin_section_count(points, "count", work->given.count);
    tin_section_count(points, "outside", work->outside);
    tin_section_text(tin_section_group(top, "output"), "path", request->output);
    tin_section_summary(top, "Points", "%s, of which %s outside the TIN",
                        tin_grouped(work->given.count).text, tin_grouped(work->outside).text);
    tin_section_summary(top, "Output", "%s", request->output);
    if (work->outside == work->given.count)
        tin_warn(top.context, "%s: no point lies on the TIN; check --columns and --points-crs",
                 request->points);
}

static tin_status sample(tin_job *job, const sample_request *request, sampling *work)
{
    TIN_TRY(tin_import_read(job, request->tin, request->reading, &work->tin));
    TIN_TRY(read_points(job, request, work));
    tin_layer_file file;
    TIN_TRY(tin_job_add_layer(job, request->output, TIN_SHAPE_POINT, &file));
    TIN_TRY(tin_import_assemble(job, NULL, &work->tin));
    TIN_TRY(tin_import_tolerate_faults(job->context, &work->tin));
    TIN_TRY(tin_locator_create(job->context, &work->tin.surface, &work->locator));

    bool has_heights = false;
    for (size_t i = 0; i < work->given.count; i++)
        has_heights |= !isnan(work->given.items[i].z);
    const tin_georef *georef = &tin_reader_info(job->reader)->georef;
    const int name_width = (int)tin_reader_info(job->reader)->longest_name;
    const bool has_names = name_width > 0;
    /* The first is written only if the points came with names, and the last two with heights. */
    const tin_field fields[] = {{"name", TIN_FIELD_TEXT, name_width, 0},
                                {"id", TIN_FIELD_INTEGER, 9, 0},
                                {"x", TIN_FIELD_REAL, 20, 9},
                                {"y", TIN_FIELD_REAL, 20, 9},
                                {"z", TIN_FIELD_REAL, 17, 8},
                                {"z_input", TIN_FIELD_REAL, 17, 8},
                                {"error", TIN_FIELD_REAL, 17, 8}};
    const tin_layer layer = {
        .shape = TIN_SHAPE_POINT,
        .fields = fields + !has_names,
        .has_users_text = has_names,
        .field_count = TIN_COUNT_OF(fields) - !has_names - (has_heights ? 0 : 2),
        .feature_count = work->given.count,
        .georef = georef->wkt ? georef : &work->tin.file.georef,
        .produce = produce_points,
        .data = work,
    };
    TIN_TRY(tin_layer_file_write(&file, layer));
    describe(job->top, request, work);
    return tin_job_commit(job, (tin_report_subject){.surface = &work->tin.surface});
}

static tin_status own_sampling(tin_job *job, const void *request)
{
    sampling work = {.context = job->context};
    const tin_status status = sample(job, request, &work);
    tin_locator_free(&work.locator);
    tin_import_free(&work.tin);
    tin_free(work.given.items);
    tin_free(work.moved.items);
    return status;
}

tin_status tin_run_sample(tin_context *context, const char *tin, const char *points,
                          const char *output, const tin_input_options *reading,
                          const tin_input_options *reading_points,
                          const tin_output_options *writing, tin_report **report)
{
    const sample_request request = {tin, points, output, reading, reading_points};
    return tin_job_run(context, "sample", writing, own_sampling, &request, report);
}
