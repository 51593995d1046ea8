#include "pipeline/build_report.h"

#include "pipeline/describe.h"
#include "report/wording.h"

enum { RECTANGLE_CORNERS = 4 };

static const char *word(const char *option, size_t index)
{
    return tin_option_choice(option, index, NULL);
}

/* A limit that may be lifted: its number, or "inf". */
static void add_limit(tin_section section, const char *key, double limit)
{
    if (isinf(limit))
        tin_section_text(section, key, "inf");
    else
        tin_section_number(section, key, limit);
}

static void add_selection_settings(tin_section settings, const tin_plan *plan, uint64_t budget)
{
    const bool refines = plan->selection == TIN_SELECT_REFINE;
    tin_section_text(settings, "select", word("select", plan->selection));
    tin_section_count_if(settings, "vertices", budget != UINT64_MAX, budget);
    tin_section_number(settings, "max_error", plan->max_error);
    tin_section_number(settings, "rmse", plan->rmse);
    tin_section_text(settings, "effort", refines ? word("effort", plan->refine.high_effort) : NULL);
    add_limit(settings, "max_aspect", refines ? plan->refine.max_aspect : NAN);
    tin_section_flag(settings, "fit_heights", plan->refine.fit_heights);
}

static void add_settings(tin_section settings, const tin_plan *plan,
                         const tin_build_figures *figures)
{
    const tin_optimize_options *optimize = &plan->optimize;
    const bool has_cost = tin_criterion_has_cost(optimize->criterion);
    const double order = optimize->order == TIN_ORDER_ANY ? INFINITY : (double)optimize->order;
    add_selection_settings(settings, plan, figures->budget);
    tin_section_text(settings, "criterion", optimize->criterion->name);
    tin_section_text(settings, "objective",
                     has_cost ? word("objective", optimize->objective) : NULL);
    tin_section_text(settings, "solver", has_cost ? word("solver", optimize->solver) : NULL);
    add_limit(settings, "order", has_cost ? order : NAN);
    tin_section_number(settings, "boundary_buffer", optimize->buffer_percent);
    tin_section_text(settings, "delaunay",
                     tin_plan_triangulates_last(plan) ? word("delaunay", plan->insertion) : NULL);
    tin_section_text(settings, "voids",
                     figures->source->is_raster ? word("voids", plan->bridge_voids) : NULL);
    tin_section_text(settings, "breaklines", plan->given.breaklines);
    tin_section_text(settings, "clip", plan->given.clip);
    tin_section_text(settings, "checkpoint_file", plan->given.checkpoint_file);
    tin_section_count_if(settings, "seed", plan->checkpoints > 0, plan->given.seed);
}

static void summarize_tin(tin_section top, const tin_plan *plan, const tin_build_figures *figures)
{
    const bool chooses = plan->selection != TIN_SELECT_ALL;
    tin_section_summary(top, "TIN", "%s vertices (%.3g%% of the %s%s%s%s), %s triangles",
                        tin_grouped(figures->vertices).text,
                        100.0 * (double)figures->vertices / fmax(1, (double)figures->kept),
                        plan->given.clip ? "clipped " : "",
                        figures->source->is_raster ? "cells" : "points", chooses ? ", by " : "",
                        chooses ? word("select", plan->selection) : "",
                        tin_grouped(figures->triangles).text);
    if (figures->outline > figures->budget / 2 && figures->outline > RECTANGLE_CORNERS)
        tin_section_summary(top, "", "the outline%s %s of them; raise --vertices for the inside",
                            plan->given.breaklines ? " and breaklines take" : " takes",
                            tin_grouped(figures->outline).text);
    if (plan->selection == TIN_SELECT_REFINE && figures->slivers > 0)
        tin_section_summary(top, "", "slivers that could not be kept within --max-aspect: %s",
                            tin_grouped(figures->slivers).text);
}

static void describe_tin(tin_section top, const tin_plan *plan, const tin_build_figures *figures)
{
    const tin_optimize_result *optimized = &figures->optimized;
    const bool refines = plan->selection == TIN_SELECT_REFINE;
    const tin_section tin = tin_section_group(top, "tin");
    tin_section_count(tin, "vertices", figures->vertices);
    tin_section_count(tin, "triangles", figures->triangles);
    tin_section_count_if(tin, "order", optimized->order != TIN_ORDER_ANY, optimized->order);
    tin_section_count_if(tin, "flips", !refines, optimized->flips);
    tin_section_number(tin, "aspect_mean", optimized->shape.aspect_mean);
    tin_section_number(tin, "aspect_max", optimized->shape.aspect_max);
    tin_section_count(tin, "slivers", figures->slivers);
    summarize_tin(top, plan, figures);
}

static void describe_criterion(tin_section top, const tin_optimize_options *options,
                               const tin_optimize_result *result)
{
    const tin_criterion *criterion = options->criterion;
    const bool has_cost = tin_criterion_has_cost(criterion);
    const char *objective = has_cost ? word("objective", options->objective) : NULL;
    const tin_section group = tin_section_group(top, "criterion");
    tin_section_text(group, "name", criterion->name);
    tin_section_text(group, "objective", objective);
    tin_section_number(group, "before", result->before);
    tin_section_number(group, "after", result->after);

    if (criterion->kind == TIN_COST_NONE)
        return;
    const char *flips = result->flips == 1 ? "flip" : "flips";
    if (isnan(result->after))
        tin_section_summary(top, "Criterion", "%s: %s %s, order %u", criterion->name,
                            tin_grouped(result->flips).text, flips, result->order);
    else
        tin_section_summary(top, "Criterion", "%s %s from %s to %s%s%s in %s %s, order %u",
                            objective, criterion->name, tin_rounded(result->before).text,
                            tin_rounded(result->after).text, *criterion->unit ? " " : "",
                            criterion->unit, tin_grouped(result->flips).text, flips, result->order);
}

void tin_describe_tiles(tin_section top, const tin_tile_figures *figures)
{
    const bool is_tiled = figures->count > 0;
    const tin_section tiles = tin_section_group(top, "tiles");
    tin_section_count_if(tiles, "size", is_tiled, figures->size);
    tin_section_count_if(tiles, "count", is_tiled, figures->count);
    tin_section_count_if(tiles, "made", is_tiled, figures->made);
    tin_section_count_if(tiles, "reused", is_tiled, figures->reused);
    tin_section_count_if(tiles, "replaced", is_tiled, figures->replaced);
    if (is_tiled)
        tin_section_summary(top, "Tiles", "%s of up to %s cells a side: %s made, %s reused",
                            tin_grouped(figures->count).text, tin_grouped(figures->size).text,
                            tin_grouped(figures->made).text, tin_grouped(figures->reused).text);
}

void tin_describe_build(tin_section top, const tin_plan *plan, const tin_build_figures *figures)
{
    const tin_accuracy *accuracy = &figures->accuracy;
    const char *unit = figures->source->georef.z_unit;
    tin_describe_input(top, figures->source, &figures->heights, figures->merged_points);
    add_settings(tin_section_group(top, "settings"), plan, figures);
    describe_tin(top, plan, figures);
    describe_criterion(top, &plan->optimize, &figures->optimized);
    tin_describe_error(top, accuracy->has_error ? &accuracy->error : NULL, accuracy->uncovered,
                       unit, figures->source->is_raster ? "cells" : "dropped points");
    tin_describe_checkpoints(top, accuracy->has_checkpoints ? &accuracy->checkpoints : NULL,
                             accuracy->checkpoints_outside, unit);

    tin_describe_tiles(top, &figures->tiles);

    const tin_section output = tin_section_group(top, "output");
    tin_section_null(output, "path");
    tin_section_null(output, "to_crs");

    const tin_section seconds = tin_section_group(top, "seconds");
    tin_section_number(seconds, "read", figures->seconds.read);
    tin_section_number(seconds, "select", figures->seconds.select);
    tin_section_number(seconds, "triangulate", figures->seconds.triangulate);
    tin_section_number(seconds, "optimize", figures->seconds.optimize);
    tin_section_number(seconds, "measure", figures->seconds.measure);
    tin_section_null(seconds, "write");
    tin_section_null(seconds, "total");
}

void tin_describe_writing(tin_section top, const char *path, const tin_output_options *options,
                          double started, double writing_started)
{
    const double now = tin_seconds();
    const tin_section output = tin_section_group(top, "output");
    tin_section_text(output, "path", path);
    tin_section_text(output, "to_crs", options->to_crs);
    const tin_section seconds = tin_section_group(top, "seconds");
    tin_section_number(seconds, "write", now - writing_started);
    tin_section_number(seconds, "total", now - started);
    tin_section_summary(top, "Output", "%s, in %.2f s", path, now - started);
}
