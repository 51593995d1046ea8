#include "pipeline/tiles/vip.h"

#include <stdio.h>

#include "pipeline/tiles/stitch.h"
#include "pipeline/tiles/survey.h"

/* The tile's own vertices. */
typedef struct {
    uint64_t corners, samples;
} vertex_counts;

typedef struct {
    vertex_counts vertices;
    tin_bin_array bins;
} tile_tally;

typedef struct {
    vertex_counts vertices;
    uint64_t counts[TIN_VIP_TALLY_SIZE];
} whole_tally;

static void record_tally(tin_record *record, tile_tally *tally)
{
    TIN_RECORD_WORDS(record, &tally->vertices);
    TIN_RECORD_ARRAY(record, &tally->bins, 4);
}

static tin_status rate_cells(tin_tile *tile, const tin_recipe *recipe, float **significance)
{
    TIN_TRY(tin_vip_sample_outline(tile->context, &tile->grid, recipe->spacing, &tile->surface));
    return tin_vip_significance(tile->context, &tile->grid, &tile->surface, significance);
}

tin_status tin_vip_select_in_tile(tin_tile *tile, const tin_recipe *recipe)
{
    float *significance = NULL;
    tin_status status = rate_cells(tile, recipe, &significance);
    if (status == TIN_OK)
        status = tin_vip_take(tile->context, &tile->grid, significance, &recipe->threshold,
                              &tile->surface.vertices);
    tin_free(significance);
    return status;
}

typedef struct {
    tin_seams seams;
    float *significance;
    uint64_t *counts;
    tile_tally tally;
} tallying;

static tin_status tally_tile(tin_tile *tile, const tin_recipe *recipe, tallying *work)
{
    TIN_TRY(tin_tile_stitch(tile, &recipe->seams, &work->seams));
    if (tile->surface.mesh.triangle_count == 0)
        return TIN_OK;
    vertex_counts *own = &work->tally.vertices;
    const uint64_t foreign = work->seams.foreign_vertices;
    own->corners = tile->surface.vertices.count - foreign - work->seams.plain_vertices;
    TIN_TRY(rate_cells(tile, recipe, &work->significance));
    own->samples = tile->surface.vertices.count - foreign - own->corners;
    work->counts = tin_alloc_zeroed(tile->context, TIN_VIP_TALLY_SIZE, sizeof *work->counts);
    if (!work->counts)
        return TIN_ERROR_MEMORY;
    tin_vip_tally(&tile->grid, work->significance, &recipe->threshold, work->counts);
    return tin_bins_pack(tile->context, work->counts, TIN_VIP_TALLY_SIZE, &work->tally.bins);
}

static tin_status make_tally(tin_tile *tile, const void *recipe, double share, tin_record *record)
{
    (void)share;
    tallying work = {0};
    const tin_status status = tally_tile(tile, recipe, &work);
    if (status == TIN_OK)
        record_tally(record, &work.tally);
    tin_seams_free(&work.seams);
    tin_free(work.significance);
    tin_free(work.counts);
    tin_free(work.tally.bins.items);
    return status;
}

static tin_status add_tally(void *data, size_t tile, tin_record *record)
{
    (void)tile;
    whole_tally *whole = data;
    tile_tally tally = {0};
    record_tally(record, &tally);
    whole->vertices.corners += tally.vertices.corners;
    whole->vertices.samples += tally.vertices.samples;
    tin_bins_add(&tally.bins, whole->counts, TIN_VIP_TALLY_SIZE);
    tin_free(tally.bins.items);
    return record->status;
}

static tin_status tally_all(tin_tiled *run, const tin_recipe *recipe, int round, whole_tally *whole)
{
    tin_pass pass = {.stage = "share",
                     .make = make_tally,
                     .settings = recipe,
                     .settings_digest = tin_recipe_digest(recipe)};
    (void)snprintf(pass.name, sizeof pass.name, "tally%d", round);
    memset(whole, 0, sizeof *whole);
    return tin_pass_gather(run, &pass, add_tally, whole);
}

static uint64_t count_all(const whole_tally *whole)
{
    uint64_t count = whole->vertices.corners + whole->vertices.samples;
    for (size_t bin = 0; bin < TIN_VIP_TALLY_SIZE; bin++)
        count += whole->counts[bin];
    return count;
}

static tin_status find_threshold(tin_tiled *run, tin_recipe *recipe, whole_tally *whole)
{
    const vertex_counts *taken = &whole->vertices;
    const tin_frame *frame = &run->source->frame;
    /* A budget for every cell must not leave out those on the seams. */
    recipe->spacing = sqrt(run->area / fmax((double)run->budget, 1));
    if (run->budget >= run->heights.valid)
        recipe->spacing = fmin(frame->column_step, frame->row_step);
    int round = 1;
    for (;; round++) {
        recipe->seams = (tin_profile_rule){INFINITY, recipe->spacing, INFINITY, 0};
        TIN_TRY(tally_all(run, recipe, round, whole));
        if (round == 1)
            TIN_TRY(tin_survey_settle_budget(run, taken->corners));
        /* The samples may take half of what the corners leave. */
        const uint64_t allowed = (run->budget - taken->corners) / 2;
        if (taken->samples <= allowed || count_all(whole) <= run->budget)
            break;
        recipe->spacing *= fmax(1.25, (double)taken->samples / (double)allowed);
    }
    const uint64_t fixed = taken->corners + taken->samples;
    recipe->threshold.wanted = run->budget > fixed ? run->budget - fixed : 0;
    while (!tin_vip_narrow(&recipe->threshold, whole->counts))
        TIN_TRY(tally_all(run, recipe, ++round, whole));
    return TIN_OK;
}

tin_status tin_vip_recipe(tin_tiled *run, tin_recipe *recipe)
{
    whole_tally *whole = tin_alloc(run->context, 1, sizeof *whole);
    const tin_status status = whole ? find_threshold(run, recipe, whole) : TIN_ERROR_MEMORY;
    tin_free(whole);
    return status;
}
