#include "delaunay/voronoi.h"
#include "delaunay/delaunay.h"
#include "io/pair_map.h"
#include "pipeline/describe.h"
#include "pipeline/import.h"
#include "pipeline/layer_job.h"
#include "report/wording.h"
#include "tinsmith/commands.h"

/* Stands in while triangulating. Duplicates merge into the lowest, so a real height wins. */
static const double NO_HEIGHT = 1e300;

typedef struct {
    const char *input, *output;
    const tin_input_options *reading;
} voronoi_request;

typedef struct {
    tin_context *context;
    tin_import tin;
    const tin_georef *georef;
    const tin_reader *names; /* NULL unless the sites have some */
    tin_surface sites;
    tin_pair_map numbers; /* from a site's position to its first row in the input */
    tin_point_array ring; /* in map coordinates */
    tin_feature_consumer consumer;
    uint64_t cell_count;
} diagram;

static tin_status give_cell(void *data, uint32_t vertex, const tin_point *ring, size_t count)
{
    diagram *work = data;
    const tin_frame *frame = &work->sites.frame;
    TIN_TRY(TIN_ARRAY_RESERVE(work->context, &work->ring, count));
    const tin_point centre = work->sites.vertices.items[vertex];
    double twice_area = 0;
    for (size_t i = 0; i < count; i++) {
        const tin_point a = ring[i];
        const tin_point b = ring[(i + 1) % count];
        twice_area += (a.x - centre.x) * (b.y - centre.y) - (a.y - centre.y) * (b.x - centre.x);
        work->ring.items[i] = tin_frame_plan_to_map(frame, a);
    }
    const tin_point site = tin_frame_plan_to_map(frame, centre);
    const double area = twice_area / 2 * frame->plan_metres * frame->plan_metres;
    const uint64_t number = tin_pair_map_find(&work->numbers, tin_pair_of_point(centre));
    work->cell_count++;
    const tin_attribute values[] = {
        {.text = work->names ? tin_reader_point_name(work->names, number) : ""},
        {(double)number + 1},
        {site.x},
        {site.y},
        {site.z < NO_HEIGHT ? site.z : NAN},
        {area}};
    return work->consumer.take(work->consumer.data,
                               &(tin_feature){work->ring.items, count, values + !work->names});
}

static tin_status produce_cells(const tin_layer *layer, tin_feature_consumer consumer)
{
    diagram *work = layer->data;
    work->consumer = consumer;
    const tin_box extent = tin_box_of(work->sites.vertices.items, work->sites.vertices.count);
    return tin_voronoi_cells(work->context, &work->sites, &extent, give_cell, work);
}

static tin_status take_vertices(diagram *work)
{
    tin_surface *sites = &work->sites;
    tin_import_warn_of_degrees(work->context, &work->tin);
    TIN_TRY(tin_import_frame(work->context, &work->tin, &sites->frame));
    sites->vertices = work->tin.file.points;
    work->tin.file.points = (tin_point_array){0};
    for (size_t i = 0; i < sites->vertices.count; i++)
        sites->vertices.items[i] = tin_frame_map_to_plan(&sites->frame, sites->vertices.items[i]);
    work->georef = &work->tin.file.georef;
    return TIN_OK;
}

static tin_status read_points(tin_job *job, const voronoi_request *request, diagram *work)
{
    TIN_TRY(tin_job_open_places(job, request->input, request->reading,
                                "make a TIN of it first with 'tinsmith build'"));
    const tin_source_info *source = tin_reader_info(job->reader);
    tin_height_summary heights;
    TIN_TRY(tin_reader_summarize(job->context, job->reader, &heights));
    heights.valid = source->point_count;
    tin_describe_input(job->top, source, &heights, 0);
    work->sites =
        (tin_surface){.vertices = tin_reader_take_points(job->reader), .frame = source->frame};
    for (size_t i = 0; i < work->sites.vertices.count; i++)
        work->sites.vertices.items[i].z = fmin(work->sites.vertices.items[i].z, NO_HEIGHT);
    work->georef = &source->georef;
    work->names = source->longest_name > 0 ? job->reader : NULL;
    return TIN_OK;
}

/* Triangulating sorts the sites, and users join the cells to their points by number. */
static tin_status number_sites(diagram *work)
{
    const tin_point_array *sites = &work->sites.vertices;
    for (size_t i = 0; i < sites->count; i++)
        TIN_TRY(tin_pair_map_add(work->context, &work->numbers, tin_pair_of_point(sites->items[i]),
                                 &(uint64_t){i}));
    return TIN_OK;
}

static tin_status draw_cells(tin_job *job, const voronoi_request *request, diagram *work)
{
    const tin_status status = tin_import_read(job, request->input, request->reading, &work->tin);
    if (status != TIN_OK && !work->tin.file.has_no_faces)
        return status;
    TIN_TRY(status == TIN_OK ? take_vertices(work) : read_points(job, request, work));
    tin_layer_file file;
    TIN_TRY(tin_job_add_layer(job, request->output, TIN_SHAPE_POLYGON, &file));
    TIN_TRY(number_sites(work));
    size_t merged;
    TIN_TRY(tin_blame(job->context, request->input,
                      tin_delaunay(job->context, &work->sites, TIN_INSERT_BY_FLIPS, &merged)));
    const size_t count = work->sites.vertices.count;
    const int name_width = work->names ? (int)tin_reader_info(work->names)->longest_name : 0;
    const tin_field fields[] = {{"name", TIN_FIELD_TEXT, name_width, 0},
                                {"id", TIN_FIELD_INTEGER, 9, 0},
                                {"x", TIN_FIELD_REAL, 20, 9},
                                {"y", TIN_FIELD_REAL, 20, 9},
                                {"z", TIN_FIELD_REAL, 17, 8},
                                {"area", TIN_FIELD_REAL, 24, 9}};
    const tin_layer layer = {
        .shape = TIN_SHAPE_POLYGON,
        .fields = fields + !work->names,
        .has_users_text = work->names != NULL,
        .field_count = TIN_COUNT_OF(fields) - !work->names,
        .feature_count = count,
        .point_count = 3 * count,
        .georef = work->georef,
        .produce = produce_cells,
        .data = work,
    };
    TIN_TRY(tin_layer_file_write(&file, layer));

    tin_section_count(tin_section_group(job->top, "input"), "merged_points", merged);
    const tin_section output = tin_section_group(job->top, "output");
    tin_section_text(output, "path", request->output);
    tin_section_count(output, "cells", work->cell_count);
    tin_section_summary(job->top, "Output", "%s: %s cells", request->output,
                        tin_grouped(work->cell_count).text);
    if (merged > 0)
        tin_section_summary(job->top, "", "duplicates that share a cell: %s",
                            tin_grouped(merged).text);
    if (work->cell_count < count)
        tin_warn(job->context,
                 "%s: no cell for %s of its points, which only rounding sets apart from others",
                 request->input, tin_grouped(count - work->cell_count).text);
    return tin_job_commit(job, (tin_report_subject){0});
}

static tin_status own_diagram(tin_job *job, const void *request)
{
    diagram work = {.context = job->context};
    const tin_status status = draw_cells(job, request, &work);
    tin_import_free(&work.tin);
    tin_surface_free(&work.sites);
    tin_pair_map_free(&work.numbers);
    tin_free(work.ring.items);
    return status;
}

tin_status tin_run_voronoi(tin_context *context, const char *input, const char *output,
                           const tin_input_options *reading, const tin_output_options *writing,
                           tin_report **report)
{
    const voronoi_request request = {input, output, reading};
    return tin_job_run(context, "voronoi", writing, own_diagram, &request, report);
}
