#include "pipeline/tiles/assemble.h"

#include "measure/checkpoints.h"
#include "pipeline/tiles/mesh.h"

/* ---- The figures ---- */

typedef struct {
    tin_tiled *run;
    tin_tile_sums sums;
    uint64_t triangles;
    tin_checkpoint_array checkpoints;
    uint64_t bins[TIN_ERROR_BINS];
} totals;

/* Passes over NaN, which is a tile with nothing that has a cost. */
static double combine_costs(tin_objective objective, double a, double b)
{
    return objective == TIN_OBJECTIVE_MAX || isnan(a) || isnan(b) ? fmax(a, b) : a + b;
}

static void add_sums(tin_tile_sums *sum, const tin_tile_sums *more, tin_objective objective)
{
    sum->vertices += more->vertices;
    sum->slivers += more->slivers;
    sum->seam_digest += more->seam_digest;
    sum->cells += more->cells;
    sum->error_sum += more->error_sum;
    sum->absolute_sum += more->absolute_sum;
    sum->square_sum += more->square_sum;
    sum->max_error = fmax(sum->max_error, more->max_error);
    sum->shaped_triangles += more->shaped_triangles;
    sum->aspect_sum += more->aspect_sum;
    sum->aspect_max = fmax(sum->aspect_max, more->aspect_max);
    sum->cost_before = combine_costs(objective, sum->cost_before, more->cost_before);
    sum->cost_after = combine_costs(objective, sum->cost_after, more->cost_after);
    sum->flips += more->flips;
    sum->order = more->order > sum->order ? more->order : sum->order;
    sum->not_type_o += more->not_type_o;
}

static uint64_t checkpoint_limit(const tin_plan *plan)
{
    return plan->given.checkpoint_file ? UINT64_MAX : plan->checkpoints;
}

static tin_status add_finished(totals *total, const tin_finished_tile *finished)
{
    const tin_plan *plan = total->run->plan;
    add_sums(&total->sums, &finished->sums, plan->optimize.objective);
    total->triangles += finished->surface.mesh.triangle_count;
    tin_bins_add(&finished->errors, total->bins, TIN_ERROR_BINS);
    for (size_t i = 0; i < finished->checkpoints.count; i++)
        TIN_TRY(TIN_ARRAY_PUSH(total->run->context, &total->checkpoints,
                               finished->checkpoints.items[i]));
    if (total->checkpoints.count / 2 > checkpoint_limit(plan))
        tin_keep_first_checkpoints(&total->checkpoints, checkpoint_limit(plan));
    return TIN_OK;
}

static tin_status add_tile(void *total, size_t tile, tin_record *record)
{
    (void)tile;
    tin_finished_tile finished = {0};
    tin_record_finished_tile(record, &finished);
    const tin_status status =
        record->status == TIN_OK ? add_finished(total, &finished) : record->status;
    tin_finished_tile_free(&finished);
    return status;
}

static double find_le95(const totals *total)
{
    const uint64_t wanted = (95 * total->sums.cells + 99) / 100;
    uint32_t bin = 0;
    for (uint64_t within = total->bins[0]; within < wanted && bin < TIN_ERROR_BINS - 1;)
        within += total->bins[++bin];
    const uint32_t bits = bin << TIN_ERROR_BIN_SHIFT;
    float bound;
    memcpy(&bound, &bits, sizeof bound);
    return fmin(bound, total->sums.max_error);
}

static tin_status find_accuracy(totals *total, tin_accuracy *accuracy)
{
    const tin_tiled *run = total->run;
    const tin_tile_sums *sums = &total->sums;
    const double cells = (double)sums->cells;
    *accuracy = (tin_accuracy){
        .has_error = true,
        .error = {sums->cells, sqrt(sums->square_sum / cells), sums->absolute_sum / cells,
                  sums->error_sum / cells, cells > 0 ? find_le95(total) : NAN,
                  cells > 0 ? sums->max_error : NAN},
        .uncovered = run->heights.valid - sums->cells,
        .has_checkpoints = checkpoint_limit(run->plan) > 0,
    };
    tin_keep_first_checkpoints(&total->checkpoints, checkpoint_limit(run->plan));
    double *errors = tin_alloc(run->context, total->checkpoints.count, sizeof *errors);
    if (!errors)
        return TIN_ERROR_MEMORY;
    for (size_t i = 0; i < total->checkpoints.count; i++)
        errors[i] = total->checkpoints.items[i].error;
    accuracy->checkpoints = tin_summarize_errors(errors, total->checkpoints.count);
    tin_free(errors);
    return TIN_OK;
}

static tin_status add_up(totals *total, const tin_pass *pass, tin_build_figures *figures)
{
    tin_tiled *run = total->run;
    const tin_tile_sums *sums = &total->sums;
    TIN_TRY(tin_pass_gather(run, pass, add_tile, total));
    if (sums->seam_digest != 0)
        return tin_fail(run->context, TIN_ERROR_INTERNAL,
                        "%s: the tiles do not meet along a seam, which is a bug in Tinsmith; "
                        "another --tile may avoid it",
                        run->source->path);
    figures->vertices = sums->vertices;
    figures->triangles = total->triangles;
    figures->slivers = sums->slivers;
    figures->tiles = run->figures;
    const uint64_t shaped = sums->shaped_triangles;
    figures->optimized = (tin_optimize_result){
        .before = sums->cost_before,
        .after = sums->cost_after,
        .flips = sums->flips,
        .order = (uint32_t)sums->order,
        .not_type_o = (uint32_t)fmin((double)sums->not_type_o, UINT32_MAX),
        .shape = {sums->aspect_sum / (double)shaped, shaped > 0 ? sums->aspect_max : NAN, shaped},
    };
    return find_accuracy(total, &figures->accuracy);
}

tin_status tin_add_up_tiles(tin_tiled *run, const tin_pass *pass, tin_build_figures *figures)
{
    totals *total = tin_alloc_zeroed(run->context, 1, sizeof *total);
    if (!total)
        return TIN_ERROR_MEMORY;
    total->run = run;
    total->sums.cost_before = total->sums.cost_after = NAN;
    const tin_status status = add_up(total, pass, figures);
    tin_free(total->checkpoints.items);
    tin_free(total);
    return status;
}

/* ---- The output ---- */

typedef struct {
    tin_tiled *run;
    const tin_pass *pass;
    tin_finished_tile piece;
    tin_grid window;
} lender;

static tin_status lend_piece(void *data, size_t tile, const tin_surface **piece)
{
    lender *lend = data;
    tin_finished_tile_free(&lend->piece);
    tin_record record = {0};
    record.status = tin_pass_fetch(lend->run, lend->run->context, lend->pass, tile, &record);
    tin_record_finished_tile(&record, &lend->piece);
    const tin_status status = record.status;
    tin_record_free(&record);
    lend->piece.surface.frame = lend->run->source->frame;
    *piece = &lend->piece.surface;
    return status;
}

static tin_status lend_window(void *data, int32_t column, int32_t row, int32_t width,
                              int32_t height, const tin_grid **grid)
{
    lender *lend = data;
    tin_grid_free(&lend->window);
    *grid = &lend->window;
    return tin_reader_read_window(lend->run->context, lend->run->cells.reader,
                                  (tin_window){column, row, width, height}, &lend->window);
}

tin_status tin_write_tiles(tin_tiled *run, const tin_pass *pass, tin_job *job)
{
    lender lend = {.run = run, .pass = pass};
    job->like.fetch = lend_window;
    job->like.data = &lend;
    const tin_pieces pieces = {run->tiling.count, lend_piece, &lend};
    const tin_status status = tin_writer_write_pieces(job->writer, &pieces, &run->source->georef);
    job->like.data = NULL;
    tin_finished_tile_free(&lend.piece);
    tin_grid_free(&lend.window);
    return status;
}
