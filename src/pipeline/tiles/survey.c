#include "pipeline/tiles/survey.h"

#include <inttypes.h>

#include "mesh/regions.h"
#include "pipeline/clipped.h"
#include "pipeline/tiles/nearby_lines.h"
#include "report/wording.h"

/* Lines may have the same fault in thousands of tiles. */
enum { MOST_LOCAL_WARNINGS = 3 };

typedef struct {
    struct {
        uint64_t valid; /* the southern and western seams count for the neighbours */
        uint64_t kept;  /* of those, by --clip */
        double lowest, highest;
        double area;
    } figures;
    tin_rim rim;
    TIN_ARRAY(char) warnings; /* each ends with a zero */
} findings;

static void record_findings(tin_record *record, findings *found)
{
    TIN_RECORD_WORDS(record, &found->figures);
    for (tin_side side = 0; side < TIN_SIDES; side++)
        TIN_RECORD_ARRAY(record, &found->rim.sides[side], 8);
    TIN_RECORD_ARRAY(record, &found->warnings, 1);
    if (found->warnings.count > 0 && found->warnings.items[found->warnings.count - 1] != '\0')
        tin_record_refuse(record);
}

static void findings_free(findings *found)
{
    tin_rim_free(&found->rim);
    tin_free(found->warnings.items);
}

/* ---- One tile ---- */

static tin_box box_around(const tin_grid *grid)
{
    const tin_point corners[2] = {tin_grid_plan(grid, -1, -1, 0),
                                  tin_grid_plan(grid, grid->width, grid->height, 0)};
    return tin_box_of(corners, 2);
}

static tin_status outline_with_lines(tin_tile *tile, tin_extras *nearby)
{
    const tin_tiled *run = tile->run;
    const tin_grid *grid = &tile->grid;
    const tin_box box = box_around(grid);
    TIN_TRY(tin_nearby_lines(tile->context, &run->extras.breaklines, &box, &nearby->breaklines));
    TIN_TRY(tin_nearby_rings(tile->context, &run->extras.clip, &box, &nearby->clip));
    tile->surface.frame = grid->frame;
    if (run->plan->given.clip && nearby->clip.lines.count == 0)
        return TIN_OK;

    uint64_t guide = UINT64_MAX;
    if (run->drape_density > 0)
        guide = (uint64_t)ceil(run->drape_density * (double)tin_grid_count_valid(grid));
    tin_domain_settings settings = tin_plan_domain(run->plan, nearby, guide);
    settings.budget_is_a_guide = settings.may_be_empty = true;
    if (nearby->breaklines.lines.count == 0)
        settings.breaklines = NULL;
    return tin_domain_of_grid(tile->context, grid, &settings, &tile->surface);
}

tin_status tin_tile_outline(tin_tile *tile)
{
    tin_extras nearby = {0};
    const tin_status status = outline_with_lines(tile, &nearby);
    tin_extras_free(&nearby);
    return status;
}

static void summarize_cells(const tin_grid *grid, findings *found)
{
    uint64_t valid = 0;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int32_t row = grid->first_row > 0; row < grid->height; row++) {
        for (int32_t column = grid->first_column > 0; column < grid->width; column++) {
            const double height = tin_grid_height_at(grid, tin_grid_index(grid, column, row));
            valid += !isnan(height);
            lowest = height < lowest ? height : lowest;
            highest = height > highest ? height : highest;
        }
    }
    found->figures.valid = valid;
    found->figures.lowest = lowest;
    found->figures.highest = highest;
}

static tin_status count_kept(const tin_tile *tile, findings *found)
{
    found->figures.kept = found->figures.valid;
    if (!tile->run->plan->given.clip)
        return TIN_OK;
    const tin_box box = box_around(&tile->grid);
    tin_line_set rings = {0};
    tin_status status = tin_nearby_rings(tile->context, &tile->run->extras.clip, &box, &rings);
    if (status == TIN_OK)
        status = tin_count_kept_cells(tile->context, &rings, &tile->grid, &found->figures.kept);
    tin_line_set_free(&rings);
    return status;
}

/* Without the input's path, which may be spelled otherwise next time; they then start with ':'. */
static tin_status keep_warnings(const tin_tile *tile, findings *found)
{
    const char *path = tile->run->source->path;
    const size_t length = strlen(path);
    for (int i = 0; i < tile->context->warning_count; i++) {
        const char *text = tile->context->warnings[i];
        if (strncmp(text, path, length) == 0 && text[length] == ':')
            text += length;
        do {
            TIN_TRY(TIN_ARRAY_PUSH(tile->context, &found->warnings, *text));
        } while (*text++);
    }
    return TIN_OK;
}

static tin_status examine(tin_tile *tile, findings *found)
{
    summarize_cells(&tile->grid, found);
    TIN_TRY(count_kept(tile, found));
    TIN_TRY(tin_tile_outline(tile));
    found->figures.area = tin_surface_plan_area(&tile->surface);
    TIN_TRY(tin_rim_find(tile, &found->rim));
    return keep_warnings(tile, found);
}

static tin_status make_survey(tin_tile *tile, const void *settings, double share,
                              tin_record *record)
{
    (void)settings, (void)share;
    findings found = {0};
    const tin_status status = examine(tile, &found);
    if (status == TIN_OK)
        record_findings(record, &found);
    findings_free(&found);
    return status;
}

tin_status tin_surveyed_rim(const tin_tile *asking, size_t tile, tin_rim *rim)
{
    tin_record record = {0};
    findings found = {0};
    record.status =
        tin_pass_fetch(asking->run, asking->context, &asking->run->survey, tile, &record);
    record_findings(&record, &found);
    *rim = found.rim;
    tin_free(found.warnings.items);
    const tin_status status = record.status;
    tin_record_free(&record);
    return status;
}

/* ---- The whole raster ---- */

typedef struct {
    tin_tiled *run;
    int local_warnings;
} totals;

static void pass_on_warning(totals *sum, size_t tile, const char *text)
{
    const tin_tiled *run = sum->run;
    if (*text == ':') {
        tin_warn(run->context, "%s%s", run->source->path, text);
    } else if (sum->local_warnings++ < MOST_LOCAL_WARNINGS) {
        const tin_frame *frame = &run->source->frame;
        const tin_window window = tin_tile_window(&run->tiling, tile);
        const tin_point middle = {window.column + window.width / 2.0,
                                  window.row + window.height / 2.0, 0};
        const tin_point map = tin_frame_plan_to_map(frame, tin_frame_source_to_plan(frame, middle));
        tin_warn(run->context, "in the tile around (%.8g, %.8g), %s", map.x, map.y, text);
    }
}

static tin_status add_findings(void *data, size_t tile, tin_record *record)
{
    totals *sum = data;
    tin_tiled *run = sum->run;
    findings found = {0};
    record_findings(record, &found);
    run->heights.valid += found.figures.valid;
    run->kept += found.figures.kept;
    run->heights.lowest = fmin(run->heights.lowest, found.figures.lowest);
    run->heights.highest = fmax(run->heights.highest, found.figures.highest);
    run->area += found.figures.area;
    for (size_t at = 0; record->status == TIN_OK && at < found.warnings.count;
         at += strlen(found.warnings.items + at) + 1)
        pass_on_warning(sum, tile, found.warnings.items + at);
    findings_free(&found);
    return record->status;
}

static tin_status survey(tin_tiled *run, const tin_pass *pass, int local_warnings)
{
    run->survey = *pass;
    run->survey.stage = "survey";
    run->survey.make = make_survey;
    /* Confirming a fill value changes no cell, but does end the warning about it. */
    const double settings[] = {run->drape_density,
                               run->source->has_nodata ? run->source->nodata : NAN};
    run->survey.settings_digest = TIN_DIGEST(0, &settings);
    run->survey.is_survey = true;
    run->heights = (tin_height_summary){0, INFINITY, -INFINITY};
    run->kept = 0;
    run->area = 0;
    TIN_TRY(tin_pass_gather(run, &run->survey, add_findings, &(totals){run, local_warnings}));
    run->budget = tin_plan_budget(run->plan, run->kept);
    if (run->area > 0)
        return TIN_OK;
    const char *cause = "its valid cells are too few or scattered to cover any area";
    if (run->heights.valid == 0)
        cause = "every cell is nodata; check the file, --band and --nodata";
    else if (run->plan->given.clip)
        cause = "the clip polygons cover no part of the terrain; check their CRS";
    return tin_fail(run->context, TIN_ERROR_INPUT, "%s: %s", run->source->path, cause);
}

static void warn_of_stray_breaklines(const tin_tiled *run)
{
    const tin_point_array *points = &run->extras.breaklines.points;
    const tin_box raster =
        tin_box_grown((tin_box){0, 0, run->source->width - 1, run->source->height - 1}, 1e-3);
    size_t outside = 0;
    for (size_t i = 0; i < points->count; i++) {
        const tin_point cell = tin_frame_plan_to_source(&run->source->frame, points->items[i]);
        outside += !tin_box_holds(&raster, &cell);
    }
    if (outside > 0)
        tin_warn(run->context,
                 "%s of the %s breakline vertices lie outside the raster; the lines were cut off "
                 "at its outline",
                 tin_grouped(outside).text, tin_grouped(points->count).text);
}

tin_status tin_survey_tiles(tin_tiled *run)
{
    const tin_plan *plan = run->plan;
    warn_of_stray_breaklines(run);
    /* A budget drapes lines at the TIN's mean spacing, which only a look at the whole can tell. */
    if ((plan->given.breaklines || plan->given.clip) && tin_plan_budget(plan, 1) != UINT64_MAX) {
        run->drape_density = 1e-12;
        TIN_TRY(survey(run, &(tin_pass){.name = "census"}, MOST_LOCAL_WARNINGS));
        const tin_frame *frame = &run->source->frame;
        const double cells = run->area / (frame->column_step * frame->row_step);
        run->drape_density = fmin(1, fmax(1, (double)run->budget) / cells);
    }
    return survey(run, &(tin_pass){.name = "survey"}, 0);
}

tin_status tin_survey_settle_budget(tin_tiled *run, uint64_t outline)
{
    run->outline = outline;
    run->budget = tin_budget_beside_outline(run->context, run->plan, run->budget, outline);
    if (outline <= run->budget)
        return TIN_OK;
    return tin_fail(run->context, TIN_ERROR_INPUT,
                    "%s: the outline%s and the tiles' corners need %" PRIu64 " vertices, but the "
                    "budget is %" PRIu64 "; give --vertices %" PRIu64 " or more",
                    run->source->path, run->plan->given.breaklines ? ", the breaklines" : "",
                    outline, run->budget, outline);
}
