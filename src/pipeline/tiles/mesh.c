#include "pipeline/tiles/mesh.h"

#include <stdio.h>
#include <stdlib.h>

#include "delaunay/region.h"
#include "measure/checkpoints.h"
#include "mesh/locate.h"
#include "pipeline/tiles/stitch.h"
#include "pipeline/tiles/vip.h"

/* ---- The record ---- */

static bool has_sound_indices(const tin_surface *surface)
{
    const tin_mesh *mesh = &surface->mesh;
    const uint32_t edges = tin_mesh_edge_count(mesh);
    for (uint32_t edge = 0; edge < edges; edge++)
        if (mesh->origin[edge] >= surface->vertices.count ||
            (!tin_mesh_is_border(mesh, edge) && tin_mesh_twin(mesh, edge) >= edges))
            return false;
    return true;
}

void tin_record_finished_tile(tin_record *record, tin_finished_tile *finished)
{
    tin_mesh *mesh = &finished->surface.mesh;
    uint64_t triangles = mesh->triangle_count;
    TIN_RECORD_ARRAY(record, &finished->surface.vertices, 8);
    TIN_RECORD_WORDS(record, &triangles);
    if (triangles > TIN_MAX_TRIANGLES)
        tin_record_refuse(record);
    tin_record_items(record, &mesh->origin, 3 * triangles, sizeof *mesh->origin, 4);
    tin_record_items(record, &mesh->link, 3 * triangles, sizeof *mesh->link, 4);
    TIN_RECORD_WORDS(record, &finished->sums);
    TIN_RECORD_ARRAY(record, &finished->errors, 4);
    TIN_RECORD_ARRAY(record, &finished->checkpoints, 8);
    if (!record->is_reading || record->status != TIN_OK)
        return;
    mesh->triangle_count = mesh->triangle_capacity = (uint32_t)triangles;
    if (!has_sound_indices(&finished->surface))
        tin_record_refuse(record);
}

void tin_finished_tile_free(tin_finished_tile *finished)
{
    tin_surface_free(&finished->surface);
    tin_free(finished->errors.items);
    tin_free(finished->checkpoints.items);
    *finished = (tin_finished_tile){0};
}

/* ---- Selecting and flipping ---- */

static tin_status select_by_error(tin_tile *tile, const tin_grid *grid, tin_select_targets targets)
{
    const tin_plan *plan = tile->run->plan;
    if (plan->selection == TIN_SELECT_GREEDY)
        return tin_select_greedy(tile->context, grid, &targets, &tile->surface);
    return tin_select_refine(tile->context, grid, &targets, &plan->refine, &tile->surface);
}

/* The error on the seams is settled, and has been taken off before the sharing. */
static tin_status select_to_squares(tin_tile *tile, double squares, const tin_seams *seams,
                                    tin_grid *inside)
{
    TIN_TRY(tin_grid_copy(tile->context, &tile->grid, inside));
    TIN_TRY(tin_blank_cells(tile->context, &seams->cells, inside));
    tin_error_summary error;
    TIN_TRY(tin_measure_error(tile->context, &tile->surface, inside, false, &error));
    const double rmse = sqrt(squares / fmax((double)error.cells, 1));
    return select_by_error(tile, inside, (tin_select_targets){0, NAN, rmse});
}

static tin_status select_vertices(tin_tile *tile, const tin_recipe *recipe, double share,
                                  const tin_seams *seams)
{
    const tin_plan *plan = tile->run->plan;
    if (tin_plan_triangulates_last(plan)) {
        TIN_TRY(plan->selection == TIN_SELECT_VIP
                    ? tin_vip_select_in_tile(tile, recipe)
                    : tin_select_all_cells(tile->context, &tile->grid, &tile->surface));
        return tin_delaunay_rebuild(tile->context, &tile->surface, plan->insertion);
    }
    if (recipe->goal == TIN_GOAL_MAX_ERROR)
        return select_by_error(tile, &tile->grid, (tin_select_targets){0, recipe->max_error, NAN});
    if (recipe->goal == TIN_GOAL_BUDGET) {
        const uint32_t vertices = (uint32_t)((double)tile->surface.vertices.count + share);
        return select_by_error(tile, &tile->grid, (tin_select_targets){vertices, NAN, NAN});
    }
    tin_grid inside = {0};
    const tin_status status = select_to_squares(tile, share, seams, &inside);
    tin_grid_free(&inside);
    return status;
}

static tin_status optimize(tin_tile *tile, tin_tile_sums *sums)
{
    const tin_plan *plan = tile->run->plan;
    const tin_terrain terrain = {.source = *tile->run->source, .grid = tile->grid};
    tin_selected selected = {.surface = tile->surface};
    tin_optimize_result result;
    const tin_status status = tin_stage_optimize(tile->context, plan, &terrain, &selected, &result);
    tile->surface = selected.surface;
    TIN_TRY(status);
    if (result.shape.triangles > 0) {
        sums->shaped_triangles = result.shape.triangles;
        sums->aspect_sum = result.shape.aspect_mean * (double)result.shape.triangles;
        sums->aspect_max = result.shape.aspect_max;
    }
    sums->cost_before = result.before;
    sums->cost_after = result.after;
    sums->flips = result.flips;
    sums->order = result.order;
    sums->not_type_o = result.not_type_o;
    sums->slivers = tin_count_slivers(&tile->surface, plan->refine.max_aspect);
    return TIN_OK;
}

/* ---- Measuring ---- */

static int compare_checkpoints(const void *first, const void *second)
{
    const tin_checkpoint *a = first;
    const tin_checkpoint *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->error > b->error) - (a->error < b->error);
}

void tin_keep_first_checkpoints(tin_checkpoint_array *checkpoints, uint64_t count)
{
    if (checkpoints->count == 0)
        return;
    tin_checkpoint *items = checkpoints->items;
    qsort(items, checkpoints->count, sizeof *items, compare_checkpoints);
    size_t kept = 0;
    for (size_t i = 0; i < checkpoints->count && kept < count; i++)
        if (kept == 0 || items[i].rank != items[kept - 1].rank)
            items[kept++] = items[i];
    checkpoints->count = kept;
}

typedef struct {
    const tin_tile *tile;
    tin_finished_tile *finished;
    uint64_t *bins;
    uint64_t last_rank; /* later cells cannot be among the checkpoints */
    tin_status status;
} cell_tally;

/* Any of the tile's earliest cells may be among the whole raster's. */
static void consider_checkpoint(cell_tally *tally, int32_t column, int32_t row, double error)
{
    const tin_grid *grid = &tally->tile->grid;
    const tin_plan *plan = tally->tile->run->plan;
    const tin_tiling *tiling = &tally->tile->run->tiling;
    const uint64_t width = (uint64_t)tiling->width;
    const uint64_t cell =
        (uint64_t)(grid->first_row + row) * width + (uint64_t)(grid->first_column + column);
    const uint64_t rank =
        tin_checkpoint_turn(cell, width * (uint64_t)tiling->height, plan->given.seed);
    if (rank > tally->last_rank || tally->status != TIN_OK)
        return;
    tin_checkpoint_array *kept = &tally->finished->checkpoints;
    tally->status = TIN_ARRAY_PUSH(tally->tile->context, kept, (tin_checkpoint){rank, error});
    if (kept->count / 2 >= plan->checkpoints) {
        tin_keep_first_checkpoints(kept, plan->checkpoints);
        tally->last_rank = kept->items[kept->count - 1].rank;
    }
}

static void tally_cells(void *data, int32_t column, int32_t row, int32_t count,
                        const double *errors)
{
    cell_tally *tally = data;
    tin_tile_sums *sums = &tally->finished->sums;
    for (int32_t i = 0; i < count; i++) {
        const double size = fabs(errors[i]);
        if (isnan(size))
            continue;
        sums->cells++;
        sums->error_sum += errors[i];
        sums->absolute_sum += size;
        sums->square_sum += size * size;
        sums->max_error = size > sums->max_error ? size : sums->max_error;
        const float narrow = (float)size;
        uint32_t bits;
        memcpy(&bits, &narrow, sizeof bits);
        tally->bins[(bits + (1U << TIN_ERROR_BIN_SHIFT) - 1) >> TIN_ERROR_BIN_SHIFT]++;
        if (tally->tile->run->plan->checkpoints > 0)
            consider_checkpoint(tally, column + i, row, errors[i]);
    }
}

static tin_status measure_cells(const tin_tile *tile, tin_finished_tile *finished)
{
    cell_tally tally = {.tile = tile, .finished = finished, .last_rank = UINT64_MAX};
    tally.bins = tin_alloc_zeroed(tile->context, TIN_ERROR_BINS, sizeof *tally.bins);
    if (!tally.bins)
        return TIN_ERROR_MEMORY;
    tin_status status =
        tin_visit_errors(tile->context, &tile->surface, &tile->grid, tally_cells, &tally);
    if (status == TIN_OK)
        status = tin_bins_pack(tile->context, tally.bins, TIN_ERROR_BINS, &finished->errors);
    tin_free(tally.bins);
    tin_keep_first_checkpoints(&finished->checkpoints, tile->run->plan->checkpoints);
    return status != TIN_OK ? status : tally.status;
}

static tin_status measure_surveyed_points(const tin_tile *tile, tin_checkpoint_array *found)
{
    const tin_point_array *points = &tile->run->extras.checkpoints;
    if (points->count == 0)
        return TIN_OK;
    tin_locator locator = {0};
    tin_status status = tin_locator_create(tile->context, &tile->surface, &locator);
    for (size_t i = 0; i < points->count && status == TIN_OK; i++) {
        const double error =
            tin_locator_height(&locator, &points->items[i], 0) - points->items[i].z;
        if (!isnan(error))
            status = TIN_ARRAY_PUSH(tile->context, found, (tin_checkpoint){i, error});
    }
    tin_locator_free(&locator);
    return status;
}

/* ---- The pass ---- */

static tin_status finish(tin_tile *tile, const tin_recipe *recipe, double share, tin_seams *seams,
                         tin_finished_tile *finished)
{
    TIN_TRY(tin_tile_stitch(tile, &recipe->seams, seams));
    if (tile->surface.mesh.triangle_count == 0)
        return TIN_OK;
    TIN_TRY(select_vertices(tile, recipe, share, seams));
    finished->sums.vertices = tile->surface.vertices.count - seams->foreign_vertices;
    finished->sums.seam_digest = tin_tile_tag_seams(tile, seams);
    TIN_TRY(optimize(tile, &finished->sums));
    TIN_TRY(tin_blank_cells(tile->context, &seams->foreign_cells, &tile->grid));
    TIN_TRY(measure_cells(tile, finished));
    TIN_TRY(measure_surveyed_points(tile, &finished->checkpoints));
    finished->surface = tile->surface;
    tile->surface = (tin_surface){0};
    return TIN_OK;
}

static tin_status make_mesh(tin_tile *tile, const void *recipe, double share, tin_record *record)
{
    tin_seams seams = {0};
    tin_finished_tile finished = {.sums = {.cost_before = NAN, .cost_after = NAN}};
    const tin_status status = finish(tile, recipe, share, &seams, &finished);
    if (status == TIN_OK)
        tin_record_finished_tile(record, &finished);
    tin_seams_free(&seams);
    tin_finished_tile_free(&finished);
    return status;
}

tin_pass tin_mesh_pass(const tin_recipe *recipe, int attempt)
{
    tin_pass pass = {.name = "mesh",
                     .stage = "select",
                     .make = make_mesh,
                     .settings = recipe,
                     .settings_digest = tin_recipe_digest(recipe),
                     .shares = recipe->shares,
                     .is_final = true};
    if (attempt > 0)
        (void)snprintf(pass.name, sizeof pass.name, "mesh%d", attempt + 1);
    return pass;
}
