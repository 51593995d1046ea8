#include "tinsmith/model.h"

#include "pipeline/make.h"

struct tin_model {
    tin_terrain *terrain;
    tin_selected made;
    tin_report *report;
};

static tin_status fill(tin_context *context, const tin_build_options *options, tin_model *model)
{
    tin_plan plan;
    TIN_TRY(tin_plan_create(context, options, &plan));
    TIN_TRY(tin_plan_require_whole(context, &plan));
    TIN_TRY(tin_plan_fit(context, &model->terrain->source, &plan));
    for (size_t i = 0; i < model->terrain->warnings.count; i++)
        tin_recall_warning(context, model->terrain->warnings.items[i]);
    const tin_section top = tin_report_create(context, "build", &model->report);
    TIN_TRY(tin_make(top, &plan, model->terrain, &model->made));
    return tin_report_finish(top);
}

static tin_status create(tin_context *context, const tin_terrain *terrain,
                         const tin_build_options *options, tin_model **model)
{
    if (model)
        *model = NULL;
    if (!terrain || !model)
        return tin_fail(context, TIN_ERROR_USAGE, "the terrain or the place for the model is NULL");
    tin_model *built = tin_alloc_zeroed(context, 1, sizeof *built);
    if (!built)
        return TIN_ERROR_MEMORY;
    built->terrain = tin_terrain_share(terrain);
    const tin_status status = fill(context, options, built);
    if (status == TIN_OK)
        *model = built;
    else
        tin_model_free(built);
    return status;
}

tin_status tin_build(tin_context *context, const tin_terrain *terrain,
                     const tin_build_options *options, tin_model **model)
{
    tin_context_begin(context);
    return tin_context_end(context, create(context, terrain, options, model));
}

size_t tin_model_vertex_count(const tin_model *model)
{
    return model->made.surface.vertices.count;
}

size_t tin_model_triangle_count(const tin_model *model)
{
    return model->made.surface.mesh.triangle_count;
}

void tin_model_get_vertices(const tin_model *model, double *xyz)
{
    const tin_surface *surface = &model->made.surface;
    for (size_t i = 0; i < surface->vertices.count; i++) {
        const tin_point point = tin_frame_plan_to_map(&surface->frame, surface->vertices.items[i]);
        *xyz++ = point.x;
        *xyz++ = point.y;
        *xyz++ = point.z;
    }
}

void tin_model_get_triangles(const tin_model *model, uint32_t *corners)
{
    const tin_mesh *mesh = &model->made.surface.mesh;
    memcpy(corners, mesh->origin, tin_mesh_edge_count(mesh) * sizeof *corners);
}

const tin_report *tin_model_report(const tin_model *model)
{
    return model->report;
}

typedef struct {
    const tin_model *model;
    const char *path;
} write_request;

static tin_status protect_inputs(tin_transaction *transaction, const tin_model *model)
{
    static const char *const other_inputs[] = {"settings.breaklines", "settings.clip",
                                               "settings.checkpoint_file"};
    for (size_t i = 0; i < model->terrain->files.count; i++)
        TIN_TRY(tin_transaction_protect(transaction, model->terrain->files.items[i]));
    for (size_t i = 0; i < TIN_COUNT_OF(other_inputs); i++)
        TIN_TRY(
            tin_transaction_protect(transaction, tin_report_text(model->report, other_inputs[i])));
    return TIN_OK;
}

static tin_status write_model(tin_job *job, const void *data)
{
    const write_request *request = data;
    const tin_model *model = request->model;
    if (!model)
        return tin_fail(job->context, TIN_ERROR_USAGE, "the model is NULL");
    const tin_terrain *terrain = model->terrain;
    if (terrain->source.is_raster)
        job->like = tin_grid_source_of(&terrain->grid);
    TIN_TRY(protect_inputs(job->transaction, model));
    TIN_TRY(tin_job_add_tin(job, request->path));
    TIN_TRY(tin_job_add_reports(job));
    TIN_TRY(tin_writer_write(job->writer, &model->made.surface, &terrain->source.georef));
    tin_report_subject subject = tin_subject_of(terrain, &model->made);
    subject.report = model->report;
    return tin_job_commit(job, subject);
}

tin_status tin_model_write(tin_context *context, const tin_model *model, const char *path,
                           const tin_output_options *options)
{
    return tin_job_run(context, "build", options, write_model, &(write_request){model, path}, NULL);
}

void tin_model_free(tin_model *model)
{
    if (!model)
        return;
    tin_report_free(model->report);
    tin_selected_free(&model->made);
    tin_terrain_free(model->terrain);
    tin_free(model);
}
