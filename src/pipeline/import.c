#include "pipeline/import.h"

#include <inttypes.h>

#include "io/crs.h"
#include "io/ground_scale.h"
#include "io/read/second_input.h"
#include "io/reproject.h"
#include "io/write/extent.h"
#include "pipeline/options.h"
#include "report/wording.h"

static void describe_file(tin_section top, const tin_mesh_file *file)
{
    const tin_georef *georef = &file->georef;
    const tin_section input = tin_section_group(top, "input");
    tin_section_text(input, "path", file->path);
    tin_section_text(input, "kind", "tin");
    tin_section_text(input, "format", file->format);
    tin_section_text(input, "layer", *file->layer ? file->layer : NULL);
    tin_section_text(input, "crs", georef->label);
    tin_section_text(input, "z_unit", georef->z_unit);
    tin_section_flag(input, "z_unit_assumed", georef->z_unit_assumed);
    tin_section_summary(top, "Input", "%s (%s; %s; heights %s %s)", file->path, file->format,
                        georef->label ? georef->label : "no CRS",
                        georef->z_unit_assumed ? "assumed in" : "in", georef->z_unit);
}

tin_status tin_import_read(tin_job *job, const char *path, const tin_input_options *options,
                           tin_import *tin)
{
    if (!path)
        return tin_fail(job->context, TIN_ERROR_USAGE, "the TIN's path is NULL");
    tin_read_options reading;
    TIN_TRY(tin_import_input_options(job->context, options, &reading));
    TIN_TRY(tin_mesh_file_read(job->context, path, &reading, &tin->file));
    describe_file(job->top, &tin->file);
    return tin_transaction_protect(job->transaction, tin->file.file);
}

void tin_import_warn_of_degrees(tin_context *context, const tin_import *tin)
{
    const tin_mesh_file *file = &tin->file;
    tin_extent extent = tin_extent_empty();
    tin_extent_add(&extent, file->points.items, file->points.count);
    const bool is_on_globe =
        extent.low.x >= -180 && extent.high.x <= 360 && extent.low.y >= -90 && extent.high.y <= 90;
    const double size = fmax(extent.high.x - extent.low.x, extent.high.y - extent.low.y);
    if (!file->georef.wkt && is_on_globe && extent.high.z - extent.low.z > 10 * size)
        tin_warn(context,
                 "%s: has no CRS, and x and y look like degrees but are taken as lengths; give the "
                 "CRS with --crs",
                 file->path);
}

tin_status tin_import_frame(tin_context *context, const tin_import *tin, tin_frame *frame)
{
    const tin_mesh_file *file = &tin->file;
    tin_ground_scale scale;
    TIN_TRY(tin_ground_scale_find(context, file->path, &file->georef,
                                  tin_box_of(file->points.items, file->points.count), &scale));
    *frame = tin_frame_of_points(scale.east, scale.north, scale.height);
    return TIN_OK;
}

tin_status tin_import_assemble(tin_job *job, const tin_frame *frame, tin_import *tin)
{
    tin_frame own;
    if (!frame)
        TIN_TRY(tin_import_frame(job->context, tin, &own));
    TIN_TRY(
        tin_assemble(job->context, &tin->file, frame ? frame : &own, &tin->surface, &tin->faults));
    const size_t vertices = tin->surface.vertices.count;
    const uint32_t triangles = tin->surface.mesh.triangle_count;
    const tin_section group = tin_section_group(job->top, "tin");
    tin_section_count(group, "vertices", vertices);
    tin_section_count(group, "triangles", triangles);
    tin_section_summary(job->top, "TIN", "%s vertices, %s triangles", tin_grouped(vertices).text,
                        tin_grouped(triangles).text);
    return TIN_OK;
}

tin_status tin_import_tolerate_faults(tin_context *context, const tin_import *tin)
{
    const tin_faults *faults = &tin->faults;
    if (tin->surface.mesh.triangle_count == 0)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: no triangle has any area seen from above; z must be the height",
                        tin->file.path);
    if (faults->flat_triangles > 0)
        tin_warn(context, "%s: triangles without area in plan are left out: %" PRIu64,
                 tin->file.path, faults->flat_triangles);
    if (faults->count > faults->flat_triangles)
        tin_warn(context, "%s: is not a valid TIN; 'tinsmith check' says where", tin->file.path);
    return TIN_OK;
}

tin_status tin_move_points(tin_context *context, const char *path, const tin_georef *from,
                           const tin_georef *to, tin_point_array *points)
{
    TIN_TRY(tin_reproject(context, path, from->wkt, to->wkt, points->items, points->count));
    const tin_unit *old_unit = tin_unit_named(from->z_unit);
    const tin_unit *new_unit = tin_unit_named(to->z_unit);
    if (!from->z_unit_assumed && old_unit && new_unit && old_unit != new_unit)
        for (size_t i = 0; i < points->count; i++)
            points->items[i].z *= old_unit->metres / new_unit->metres;
    return TIN_OK;
}

/* A TIN in other map units was made by a tool that may have converted the heights too. */
static bool lends_z_unit(const tin_georef *tin, const tin_georef *dem)
{
    return dem->z_unit_assumed && !tin->z_unit_assumed && strcmp(tin->z_unit, dem->z_unit) != 0 &&
           (!tin->wkt || !dem->wkt || fabs(tin->xy_metres - dem->xy_metres) < 1e-4);
}

static tin_status open_dem(tin_job *job, const char *path, const tin_input_options *options,
                           const tin_georef *tin)
{
    TIN_TRY(tin_job_open(job, path, options));
    const tin_source_info *dem = tin_reader_info(job->reader);
    if (!dem->is_raster)
        return tin_fail(job->context, TIN_ERROR_INPUT,
                        "%s: holds points, and a raster is needed here; check takes points with "
                        "--checkpoints",
                        path);
    const bool lends_crs = tin->wkt && !dem->georef.wkt;
    const bool lends_unit = lends_z_unit(tin, &dem->georef);
    if (!lends_crs && !lends_unit)
        return TIN_OK;
    tin_read_options reading;
    TIN_TRY(tin_import_input_options(job->context, options, &reading));
    reading.crs = lends_crs ? tin->wkt : reading.crs;
    reading.z_unit = lends_unit ? tin->z_unit : reading.z_unit;
    tin_reader_close(job->reader);
    return tin_reader_open(job->context, path, &reading, &job->reader);
}

tin_status tin_import_align(tin_job *job, const char *dem, const tin_input_options *options,
                            tin_import *tin)
{
    tin_mesh_file *file = &tin->file;
    const tin_second_input second = {TIN_SECOND_DEM, dem};
    tin_second_input_begin(job->context, &second);
    TIN_TRY(tin_second_input_end(job->context, open_dem(job, dem, options, &file->georef)));
    const tin_source_info *source = tin_reader_info(job->reader);
    TIN_TRY(
        tin_move_points(job->context, file->path, &file->georef, &source->georef, &file->points));
    tin_georef_free(&file->georef);
    TIN_TRY(tin_georef_copy(job->context, &source->georef, &file->georef));

    const tin_box bounds = tin_box_of(file->points.items, file->points.count);
    if (bounds.west > source->east || bounds.east < source->west || bounds.south > source->north ||
        bounds.north < source->south)
        return tin_fail(job->context, TIN_ERROR_INPUT,
                        "%s: lies near (%.10g, %.10g), outside %s; check that they belong "
                        "together, or give the TIN's CRS with --crs",
                        file->path, bounds.west, bounds.south, dem);
    return TIN_OK;
}

void tin_import_free(tin_import *tin)
{
    tin_mesh_file_free(&tin->file);
    tin_surface_free(&tin->surface);
}
