#include "pipeline/describe.h"

#include "report/wording.h"

static const tin_error_summary not_measured = {0, NAN, NAN, NAN, NAN, NAN};

void tin_section_count_if(tin_section section, const char *key, bool applies, uint64_t count)
{
    if (applies)
        tin_section_count(section, key, count);
    else
        tin_section_null(section, key);
}

static const char *unless_empty(const char *text)
{
    return *text ? text : NULL;
}

/* A cell's sides on the ground, in metres. */
static tin_point cell_metres(const tin_source_info *source)
{
    const tin_frame *frame = &source->frame;
    if (!source->is_raster)
        return (tin_point){NAN, NAN, 0};
    return (tin_point){frame->column_step * frame->plan_metres,
                       hypot(frame->row_skew, frame->row_step) * frame->plan_metres, 0};
}

static void add_raster_keys(tin_section input, const tin_source_info *source, uint64_t valid)
{
    const bool is_raster = source->is_raster;
    tin_section_count_if(input, "width", is_raster, (uint64_t)source->width);
    tin_section_count_if(input, "height", is_raster, (uint64_t)source->height);
    tin_section_count_if(input, "valid_cells", is_raster, valid);
    tin_section_number(input, "cell_width", is_raster ? source->cell_width : NAN);
    tin_section_number(input, "cell_height", is_raster ? source->cell_height : NAN);
    tin_section_count_if(input, "band", is_raster, (uint64_t)source->band);
    tin_section_number(input, "nodata", source->has_nodata ? source->nodata : NAN);
}

static void add_input_keys(tin_section input, const tin_source_info *source,
                           const tin_height_summary *heights, size_t merged_points)
{
    const bool is_points = !source->is_raster;
    tin_section_text(input, "path", source->path);
    tin_section_text(input, "kind", is_points ? "points" : "raster");
    tin_section_text(input, "format", unless_empty(source->format));
    tin_section_text(input, "layer", unless_empty(source->layer));
    add_raster_keys(input, source, heights->valid);
    tin_section_count_if(input, "points", is_points, heights->valid);
    tin_section_count_if(input, "merged_points", is_points, merged_points);
    tin_section_count_if(input, "skipped_points", is_points, source->skipped_points);
    tin_section_text(input, "columns", unless_empty(source->columns));
    tin_section_text(input, "crs", source->georef.label);
    tin_section_text(input, "z_unit", source->georef.z_unit);
    tin_section_flag(input, "z_unit_assumed", source->georef.z_unit_assumed);
    tin_section_number(input, "west", source->west);
    tin_section_number(input, "south", source->south);
    tin_section_number(input, "east", source->east);
    tin_section_number(input, "north", source->north);
    tin_section_number(input, "z_min", heights->lowest);
    tin_section_number(input, "z_max", heights->highest);
}

static void summarize_size(tin_section top, const tin_source_info *source, uint64_t valid,
                           size_t merged_points)
{
    if (source->is_raster) {
        const tin_point cell = cell_metres(source);
        tin_section_summary(top, "", "%d x %d cells of %s x %s m, %s valid", source->width,
                            source->height, tin_rounded(cell.x).text, tin_rounded(cell.y).text,
                            tin_grouped(valid).text);
        return;
    }
    tin_section_summary(top, "", "%s points%s%s", tin_grouped(valid).text,
                        *source->columns ? "; " : "", source->columns);
    if (merged_points > 0 || source->skipped_points > 0)
        tin_section_summary(top, "", "duplicates merged: %s; skipped for want of a height: %s",
                            tin_grouped(merged_points).text,
                            tin_grouped(source->skipped_points).text);
}

void tin_describe_input(tin_section top, const tin_source_info *source,
                        const tin_height_summary *heights, size_t merged_points)
{
    add_input_keys(tin_section_group(top, "input"), source, heights, merged_points);

    const tin_georef *georef = &source->georef;
    tin_section_summary(top, "Input", "%s", source->path);
    tin_section_summary(top, "", "%s; %s", source->format,
                        georef->label ? georef->label : "no CRS");
    summarize_size(top, source, heights->valid, merged_points);
    if (heights->valid > 0 && !isnan(heights->lowest))
        tin_section_summary(top, "", "heights from %s to %s %s%s",
                            tin_rounded_apart(heights->lowest, heights->highest).text,
                            tin_rounded_apart(heights->highest, heights->lowest).text,
                            georef->z_unit,
                            georef->z_unit_assumed ? " (unit assumed; --z-unit sets it)" : "");
}

static void add_error_keys(tin_section group, const tin_error_summary *error)
{
    tin_section_number(group, "rmse", error->rmse);
    tin_section_number(group, "mae", error->mae);
    tin_section_number(group, "bias", error->bias);
    tin_section_number(group, "le95", error->le95);
    tin_section_number(group, "max", error->max);
}

void tin_describe_error(tin_section top, const tin_error_summary *error, uint64_t uncovered,
                        const char *unit, const char *where)
{
    const tin_section group = tin_section_group(top, "error");
    add_error_keys(group, error ? error : &not_measured);
    tin_section_count_if(group, "cells", error, error ? error->cells : 0);
    tin_section_count_if(group, "uncovered", error, uncovered);
    if (!error || error->cells == 0)
        return;
    tin_section_summary(top, "Error", "RMSE %s %s, 95%% within %s %s, max %s %s, at %s %s",
                        tin_rounded(error->rmse).text, unit, tin_rounded(error->le95).text, unit,
                        tin_rounded(error->max).text, unit, tin_grouped(error->cells).text, where);
    if (uncovered > 0)
        tin_section_summary(top, "", "%s outside the TIN: %s", where, tin_grouped(uncovered).text);
}

void tin_describe_checkpoints(tin_section top, const tin_error_summary *error, uint64_t outside,
                              const char *unit)
{
    const tin_section group = tin_section_group(top, "checkpoints");
    tin_section_count_if(group, "count", error, error ? error->cells : 0);
    add_error_keys(group, error ? error : &not_measured);
    tin_section_count_if(group, "outside", error, outside);
    if (error && error->cells > 0)
        tin_section_summary(top, "Checkpoints", "RMSE %s %s, max %s %s, at %s point%s",
                            tin_rounded(error->rmse).text, unit, tin_rounded(error->max).text, unit,
                            tin_grouped(error->cells).text, error->cells == 1 ? "" : "s");
}
