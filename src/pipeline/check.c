#include "io/mesh/lattice.h"
#include "mesh/census.h"
#include "optimize/score.h"
#include "pipeline/describe.h"
#include "pipeline/import.h"
#include "pipeline/options.h"
#include "pipeline/stages.h"
#include "report/wording.h"
#include "tinsmith/commands.h"

typedef struct {
    const char *tin, *dem;
    const tin_input_options *reading, *reading_dem;
    const tin_build_options *scoring;
} check_request;

typedef struct {
    tin_job *job;
    tin_plan plan;
    tin_extras extras;
    double buffer_percent;
    tin_import tin; /* its surface is in the file's own frame, where faults are judged */
    /* The same triangles on the raster's lattice, where ties are exact and cells are scanned. */
    tin_surface placed;
    tin_faults placed_faults;
} inspection;

static void describe_area(tin_section top, const tin_census *census)
{
    const tin_section group = tin_section_group(top, "tin");
    tin_section_number(group, "plan_area", census->plan_area);
    tin_section_number(group, "surface_area", census->surface_area);
    tin_section_summary(top, "Area", "%s square metres in plan, %s on the surface",
                        tin_rounded(census->plan_area).text,
                        tin_rounded(census->surface_area).text);
}

static void describe_topology(tin_section top, const tin_import *tin, const tin_census *census)
{
    const tin_faults *faults = &tin->faults;
    const tin_section topology = tin_section_group(top, "topology");
    tin_section_flag(topology, "valid", faults->count == 0);
    tin_section_count(topology, "parts", census->parts);
    tin_section_count_if(topology, "holes", faults->count == 0, census->holes);
    tin_section_count(topology, "border_edges", census->border_edges);
    tin_section_count(topology, "unused_vertices", tin->file.unused_points);
    tin_section_count(topology, "fault_count", faults->count);
    if (faults->count == 0)
        tin_section_summary(top, "Topology", "valid; %s part%s, %s hole%s",
                            tin_grouped(census->parts).text, census->parts == 1 ? "" : "s",
                            tin_grouped(census->holes).text, census->holes == 1 ? "" : "s");
    else
        tin_section_summary(top, "Topology", "not valid; faults found: %s",
                            tin_grouped(faults->count).text);
    const tin_section list = tin_section_list(topology, "faults");
    for (uint64_t i = 0; i < faults->count && i < TIN_MAX_LISTED_FAULTS; i++) {
        tin_section_text(list, NULL, faults->lines[i]);
        tin_section_summary(top, "", "%s", faults->lines[i]);
    }
}

/* `score` is NULL for a TIN with faults. */
static void describe_criteria(tin_section top, const tin_score *score)
{
    const tin_section criteria = tin_section_group(top, "criteria");
    const char *label = "Criteria";
    const tin_criterion *criterion;
    for (size_t i = 0; i < TIN_MAX_CRITERIA && (criterion = tin_criterion_at(i)); i++) {
        if (!tin_criterion_is_scored(criterion))
            continue;
        const tin_section group = tin_section_group(criteria, criterion->name);
        tin_section_number(group, "max", score ? score->worst[i] : NAN);
        tin_section_number(group, "sum", score ? score->total[i] : NAN);
        if (!score || isnan(score->worst[i]))
            continue;
        tin_section_summary(top, label, "%-4s max %s%s%s, sum %s", criterion->name,
                            tin_rounded(score->worst[i]).text, *criterion->unit ? " " : "",
                            criterion->unit, tin_rounded(score->total[i]).text);
        label = "";
    }
}

static tin_status score_triangles(const inspection *work, tin_surface *surface)
{
    const tin_section top = work->job->top;
    const double buffer = work->buffer_percent;
    const bool is_valid = work->tin.faults.count == 0;
    tin_score score = {.shape = tin_measure_shape(surface, NULL)};
    TIN_TRY(tin_progress(top.context, "measure", 0));
    if (is_valid)
        TIN_TRY(tin_score_surface(top.context, surface, buffer, &score));

    tin_section_number(tin_section_group(top, "settings"), "boundary_buffer", buffer);
    const tin_section group = tin_section_group(top, "tin");
    tin_section_count_if(group, "order", is_valid, score.order);
    tin_section_number(group, "aspect_mean", score.shape.aspect_mean);
    tin_section_number(group, "aspect_max", score.shape.aspect_max);
    if (is_valid)
        tin_section_summary(top, "Order", "%s%s", tin_grouped(score.order).text,
                            score.order == 0 ? " (Delaunay)" : "");
    if (!isnan(score.shape.aspect_mean))
        tin_section_summary(top, "Aspect", "mean %s, max %s",
                            tin_rounded(score.shape.aspect_mean).text,
                            tin_rounded(score.shape.aspect_max).text);
    describe_criteria(top, is_valid ? &score : NULL);
    return TIN_OK;
}

/* Feet against metres: the bias is then most of the error, and a known share of the heights. */
static void warn_of_other_unit(const inspection *work, const tin_error_summary *error)
{
    const tin_point_array *vertices = &work->placed.vertices;
    double highest = -INFINITY;
    for (size_t i = 0; i < vertices->count; i++)
        highest = fmax(highest, vertices->items[i].z);
    const double ratio = highest / work->job->terrain->heights.highest;
    const bool is_foot_apart = fabs(fabs(log(ratio)) + log(0.3048)) < 0.1;
    if (is_foot_apart && error->mae > 0.1 * fabs(highest) * 0.3048)
        tin_warn(work->job->context,
                 "%s: its heights are %.2f times the DEM's, as if one were in feet and the other "
                 "in metres; give their units with --z-unit and --dem-z-unit",
                 work->tin.file.path, ratio);
}

static void describe_dem(const inspection *work, const tin_error_summary *error)
{
    const tin_section top = work->job->top;
    const tin_terrain *dem = work->job->terrain;
    if (!dem) {
        tin_section_null(top, "against");
        return;
    }
    const tin_section against = tin_section_group(top, "against");
    tin_section_text(against, "path", dem->source.path);
    tin_section_count(against, "valid_cells", dem->heights.valid);
    tin_section_text(against, "crs", dem->source.georef.label);
    tin_section_text(against, "z_unit", dem->source.georef.z_unit);
    tin_section_summary(top, "Against", "%s", dem->source.path);
    if (error->cells == 0)
        tin_warn(top.context, "%s: covers no valid cell of %s", work->tin.file.path,
                 dem->source.path);
    warn_of_other_unit(work, error);
}

/* By the stage that measures a build, so that both give the same figures. */
static tin_status score_heights(inspection *work, const tin_surface *surface)
{
    tin_job *job = work->job;
    const tin_terrain no_dem = {
        .source = {.georef = work->tin.file.georef, .frame = surface->frame}};
    const tin_terrain *terrain = job->terrain ? job->terrain : &no_dem;
    tin_accuracy accuracy = {0};
    if (surface->mesh.triangle_count > 0) {
        TIN_TRY(tin_plan_fit(job->context, &terrain->source, &work->plan));
        TIN_TRY(tin_stage_read_extras(job->context, &work->plan, &terrain->source, &work->extras));
        TIN_TRY(tin_stage_measure(job->context, &work->plan, terrain, &work->extras,
                                  &(tin_selected){.surface = *surface}, &accuracy));
    }
    /* Overlapping triangles count a cell twice. */
    if (accuracy.error.cells > terrain->heights.valid)
        accuracy.uncovered = 0;
    const char *unit = terrain->source.georef.z_unit;
    describe_dem(work, &accuracy.error);
    tin_describe_error(job->top, accuracy.has_error ? &accuracy.error : NULL, accuracy.uncovered,
                       unit, "cells");
    tin_describe_checkpoints(job->top, accuracy.has_checkpoints ? &accuracy.checkpoints : NULL,
                             accuracy.checkpoints_outside, unit);
    return TIN_OK;
}

/* Keeps the options that apply to a finished TIN. */
static tin_status choose_plan(inspection *work, const check_request *request)
{
    tin_context *context = work->job->context;
    tin_build_options given;
    TIN_TRY(tin_import_build_options(context, request->scoring, &given));
    if (given.checkpoints > 0 && !request->dem)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "random --checkpoints are cells of a DEM; name it with --against");
    if (given.boundary_buffer < 0 || given.boundary_buffer > 100)
        return tin_fail(context, TIN_ERROR_USAGE, "--boundary-buffer must be from 0 to 100");
    work->buffer_percent = fmax(given.boundary_buffer, 0);
    tin_build_options kept;
    tin_build_options_init(&kept, sizeof kept);
    kept.checkpoints = given.checkpoints;
    kept.checkpoint_file = given.checkpoint_file;
    kept.checkpoint_columns = given.checkpoint_columns;
    kept.seed = given.seed;
    TIN_TRY(tin_plan_create(context, &kept, &work->plan));
    return tin_transaction_protect(work->job->transaction, given.checkpoint_file);
}

static tin_status place(inspection *work, const check_request *request)
{
    tin_job *job = work->job;
    tin_frame frame = work->tin.surface.frame;
    if (request->dem) {
        TIN_TRY(tin_import_align(job, request->dem, request->reading_dem, &work->tin));
        frame = tin_reader_info(job->reader)->frame;
    } else {
        tin_import_warn_of_degrees(job->context, &work->tin);
        TIN_TRY(tin_recover_lattice(job->context, &work->tin.file.points, &frame));
    }
    TIN_TRY(tin_job_add_reports(job));
    if (request->dem)
        TIN_TRY(tin_job_load(job));
    if (!frame.is_lattice)
        return TIN_OK;
    return tin_assemble(job->context, &work->tin.file, &frame, &work->placed, &work->placed_faults);
}

static tin_status inspect(inspection *work, const check_request *request)
{
    tin_job *job = work->job;
    TIN_TRY(choose_plan(work, request));
    TIN_TRY(tin_import_read(job, request->tin, request->reading, &work->tin));
    TIN_TRY(tin_import_assemble(job, NULL, &work->tin));
    TIN_TRY(place(work, request));
    const bool is_placed = work->placed.mesh.triangle_count > 0 && work->placed_faults.count == 0;
    tin_surface *scored = is_placed ? &work->placed : &work->tin.surface;
    tin_census census;
    TIN_TRY(tin_surface_census(job->context, scored, &census));
    describe_topology(job->top, &work->tin, &census);
    describe_area(job->top, &census);
    TIN_TRY(score_triangles(work, scored));
    const tin_surface *surface = job->terrain ? &work->placed : &work->tin.surface;
    TIN_TRY(score_heights(work, surface));
    return tin_job_commit(job, (tin_report_subject){
                                   .surface = surface->mesh.triangle_count > 0 ? surface : NULL,
                                   .grid = job->terrain ? &job->terrain->grid : NULL,
                               });
}

static tin_status own_inspection(tin_job *job, const void *request)
{
    inspection work = {.job = job};
    const tin_status status = inspect(&work, request);
    tin_import_free(&work.tin);
    tin_surface_free(&work.placed);
    tin_extras_free(&work.extras);
    return status;
}

tin_status tin_run_check(tin_context *context, const char *tin, const char *dem,
                         const tin_input_options *reading, const tin_input_options *reading_dem,
                         const tin_build_options *scoring, const tin_output_options *writing,
                         tin_report **report)
{
    const check_request request = {tin, dem, reading, reading_dem, scoring};
    tin_report *made;
    tin_status status = tin_job_run(context, "check", writing, own_inspection, &request, &made);
    const char *fault = made ? tin_report_text(made, "topology.faults.0") : NULL;
    if (fault)
        status = tin_fail(context, TIN_ERROR_INPUT, "%s: not a valid TIN: %s", tin, fault);
    if (report)
        *report = made;
    else
        tin_report_free(made);
    return status;
}
