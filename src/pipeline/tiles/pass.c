#include "pipeline/tiles/pass.h"

#include <stdio.h>

#include "base/parallel.h"

/* ---- One record ---- */

typedef enum { REUSED, MADE, REPLACED, OUTCOMES } outcome;

typedef struct {
    const tin_pass *pass;
    bool checks_cells; /* a survey's record is believed only after reading the cells again */
    tin_record *record;
    outcome outcome;
} request;

static tin_fingerprint fingerprint_of(const tin_tiled *run, const tin_pass *pass, size_t tile)
{
    uint64_t options = tin_digest_word(run->options_digest, pass->settings_digest);
    options = tin_digest_word(options, tile);
    if (pass->shares)
        options = TIN_DIGEST(options, &pass->shares[tile]);
    if (pass->is_survey)
        return (tin_fingerprint){options, run->cell_digests[tile]};
    uint64_t cells = 0;
    for (int i = 0; i < 9; i++) {
        const size_t other = tin_tile_neighbour(&run->tiling, tile, i % 3 - 1, i / 3 - 1);
        cells = tin_digest_word(cells, other == TIN_NO_TILE ? 0 : run->cell_digests[other]);
    }
    return (tin_fingerprint){TIN_DIGEST(options, &run->drape_density), cells};
}

/* The first reading settles a tile's digest, which is never 0. */
static tin_status read_cells(tin_tile *tile)
{
    tin_tiled *run = tile->run;
    const tin_grid *grid = &tile->grid;
    TIN_TRY(tin_cell_source_read(tile->context, &run->cells, tile->index, &tile->grid));
    const size_t count = tin_grid_cell_count(grid);
    const uint64_t digest =
        1 | (grid->floats ? tin_digest_bytes(0, grid->floats, count * sizeof(float))
                          : tin_digest_bytes(0, grid->doubles, count * sizeof(double)));
    uint64_t *known = &run->cell_digests[tile->index];
    if (*known == 0)
        *known = digest;
    if (*known == digest)
        return TIN_OK;
    run->has_stale_surveys = true;
    return tin_fail(tile->context, TIN_ERROR_INPUT,
                    "%s: its cells have changed during the build; run it again", run->source->path);
}

static tin_status find_or_make(tin_tile *tile, request *wanted)
{
    tin_tiled *run = tile->run;
    const tin_pass *pass = wanted->pass;
    tin_record *record = wanted->record;
    const size_t columns = (size_t)run->tiling.columns;
    char name[64];
    (void)snprintf(name, sizeof name, "%s-%zu-%zu", pass->name, tile->index % columns,
                   tile->index / columns);
    if (wanted->checks_cells)
        TIN_TRY(read_cells(tile));

    tin_stored found;
    tin_fingerprint stored = {0};
    TIN_TRY(tin_store_get(&run->store, name, &found, &stored, record));
    const tin_fingerprint expected = fingerprint_of(run, pass, tile->index);
    if (found == TIN_STORED_WHOLE && stored.options == expected.options) {
        if (stored.cells == expected.cells)
            return TIN_OK;
        if (pass->is_survey && expected.cells == 0) {
            run->cell_digests[tile->index] = stored.cells;
            return TIN_OK;
        }
        if (pass->is_survey)
            run->has_stale_surveys = true;
    }

    wanted->outcome = found == TIN_STORED_NOTHING ? MADE : REPLACED;
    tin_record_free(record);
    if (!wanted->checks_cells)
        TIN_TRY(read_cells(tile));
    TIN_TRY(pass->make(tile, pass->settings, pass->shares ? pass->shares[tile->index] : 0, record));
    TIN_TRY(record->status);
    record->is_reading = true;
    record->cursor = 0;
    return tin_store_put(&run->store, name, fingerprint_of(run, pass, tile->index), record);
}

/* In a context of its own, which keeps the stages' progress and warnings from the user. */
static tin_status serve(tin_tiled *run, tin_context *context, size_t index, request *wanted,
                        tin_progress_callback on_progress, void *progress_data)
{
    tin_tile tile = {.context = tin_context_create(), .run = run, .index = index};
    if (!tile.context)
        return tin_fail(context, TIN_ERROR_MEMORY, "out of memory");
    tile.context->parent = run->context;
    tile.context->plain_kernels = context->plain_kernels;
    tin_context_set_threads(tile.context, context->threads);
    tin_context_set_progress_callback(tile.context, on_progress, progress_data);
    wanted->record->context = tile.context;
    const tin_status status = find_or_make(&tile, wanted);
    wanted->record->context = context;
    if (status != TIN_OK)
        tin_set_error(context, "%s", tin_context_error(tile.context));
    tin_grid_free(&tile.grid);
    tin_surface_free(&tile.surface);
    tin_context_free(tile.context);
    return status;
}

tin_status tin_pass_fetch(tin_tiled *run, tin_context *context, const tin_pass *pass, size_t tile,
                          tin_record *record)
{
    TIN_TRY(tin_check_cancel(context));
    return serve(run, context, tile, &(request){.pass = pass, .record = record}, NULL, NULL);
}

/* ---- All of them ---- */

typedef struct {
    tin_tiled *run;
    const tin_pass *pass;
    size_t own_count, turn_count; /* turns past a shard's own tiles help out with the others' */
    pthread_mutex_t lock;
    uint64_t next_turn;
    bool has_failed;
    uint64_t outcomes[OUTCOMES];
    double shown; /* the caller's thread's alone */
} schedule;

typedef struct {
    schedule *plan;
    uint64_t turn;
    int worker;
} task;

static size_t shard_count(const tin_tiled *run)
{
    return run->plan->given.shard_count > 0 ? (size_t)run->plan->given.shard_count : 1;
}

/* Shards N and 0 are the same, so they may be numbered from either 0 or 1. */
static size_t first_own_tile(const tin_tiled *run)
{
    return ((size_t)run->plan->given.shard + shard_count(run) - 1) % shard_count(run);
}

/* Each shard helps in an order of its own, so that few records are made twice. */
static size_t tile_at_turn(const schedule *plan, uint64_t turn)
{
    const uint64_t first = first_own_tile(plan->run);
    if (turn < plan->own_count)
        return first + turn * shard_count(plan->run);
    const uint64_t count = plan->run->tiling.count;
    const uint64_t prime = 2147483647; /* above any count, so every tile comes once */
    return (tin_digest_word(0, first) % count + (turn - plan->own_count) * prime) % count;
}

static uint64_t take_turn(schedule *plan)
{
    const tin_crew *crew = plan->run->plan->given.crew;
    pthread_mutex_lock(&plan->lock);
    uint64_t turn = UINT64_MAX;
    if (!plan->has_failed)
        turn = crew ? crew->take_number(crew->user_data) : plan->next_turn++;
    pthread_mutex_unlock(&plan->lock);
    return turn;
}

static int show_progress(void *data, const char *stage, double fraction)
{
    (void)stage;
    const task *work = data;
    schedule *plan = work->plan;
    if (work->worker != 0)
        return 0;
    plan->shown = fmax(plan->shown, ((double)work->turn + fraction) / (double)plan->turn_count);
    return tin_progress(plan->run->context, plan->pass->stage, plan->shown) != TIN_OK;
}

/* A shard reads only its own tiles, until it has reason to doubt the records of the others'. */
static bool must_check_cells(const task *work, size_t tile)
{
    const schedule *plan = work->plan;
    return plan->pass->is_survey && plan->run->cell_digests[tile] == 0 &&
           (work->turn < plan->own_count || plan->run->has_stale_surveys);
}

static tin_status do_turn(task *work)
{
    schedule *plan = work->plan;
    tin_tiled *run = plan->run;
    (void)show_progress(work, NULL, 0);
    TIN_TRY(tin_check_cancel(run->context));
    tin_record record = {0};
    const size_t tile = tile_at_turn(plan, work->turn);
    request wanted = {
        .pass = plan->pass, .checks_cells = must_check_cells(work, tile), .record = &record};
    const tin_status status = serve(run, run->context, tile, &wanted, show_progress, work);
    tin_record_free(&record);
    pthread_mutex_lock(&plan->lock);
    plan->outcomes[wanted.outcome]++;
    plan->has_failed |= status != TIN_OK;
    pthread_mutex_unlock(&plan->lock);
    return status;
}

static tin_status take_turns(void *data, size_t index, int worker)
{
    (void)index;
    task work = {.plan = data, .worker = worker};
    while ((work.turn = take_turn(work.plan)) < work.plan->turn_count)
        TIN_TRY(do_turn(&work));
    return TIN_OK;
}

static tin_status work_up_to(schedule *plan, size_t turn_count)
{
    tin_context *context = plan->run->context;
    const int threads = context->threads;
    const int workers = plan->run->tiling.workers;
    plan->turn_count = turn_count;
    /* Exactly one thread each, so that the caller's is among them and reports progress. */
    context->threads = workers > 1 ? workers : threads;
    const tin_status status = tin_parallel_for(context, (size_t)workers, take_turns, plan);
    context->threads = threads;
    plan->next_turn = turn_count;
    return status;
}

static tin_status meet(tin_tiled *run, uint64_t digest, uint64_t outcomes[OUTCOMES])
{
    enum { MEMBERS = OUTCOMES, DIGESTS, VALUES };
    const tin_crew *crew = run->plan->given.crew;
    if (!crew)
        return TIN_OK;
    uint64_t values[VALUES] = {[MEMBERS] = 1, [DIGESTS] = digest};
    memcpy(values, outcomes, OUTCOMES * sizeof *outcomes);
    if (crew->meet(crew->user_data, values, VALUES) != 0)
        return TIN_CANCELLED;
    memcpy(outcomes, values, OUTCOMES * sizeof *outcomes);
    if (values[DIGESTS] == values[MEMBERS] * digest)
        return TIN_OK;
    return tin_fail(run->context, TIN_ERROR_INPUT,
                    "%s: the processes differ in their input, options, tile size or release; give "
                    "all the same, and a --tile",
                    run->source->path);
}

tin_status tin_crew_agree(tin_tiled *run, uint64_t digest)
{
    return meet(run, digest, (uint64_t[OUTCOMES]){0});
}

tin_status tin_pass_run(tin_tiled *run, const tin_pass *pass)
{
    const size_t count = run->tiling.count;
    const size_t shards = shard_count(run);
    schedule plan = {.run = run, .pass = pass};
    plan.own_count = (count + shards - 1 - first_own_tile(run)) / shards;
    pthread_mutex_init(&plan.lock, NULL);
    tin_status status = work_up_to(&plan, plan.own_count);
    if (status == TIN_OK && shards > 1 && !pass->is_final)
        status = work_up_to(&plan, plan.own_count + count);
    pthread_mutex_destroy(&plan.lock);
    tin_cell_source_rewind(&run->cells);
    if (status != TIN_ERROR_OUTPUT)
        status = tin_blame(run->context, run->source->path, status);
    TIN_TRY(status);
    TIN_TRY(meet(run, pass->settings_digest, plan.outcomes));
    if (pass->is_final)
        run->figures = (tin_tile_figures){.size = (uint64_t)run->tiling.size,
                                          .count = count,
                                          .made = plan.outcomes[MADE] + plan.outcomes[REPLACED],
                                          .reused = plan.outcomes[REUSED],
                                          .replaced = plan.outcomes[REPLACED]};
    return tin_progress(run->context, pass->stage, 1);
}

tin_status tin_pass_gather(tin_tiled *run, const tin_pass *pass, tin_record_taker take, void *data)
{
    TIN_TRY(tin_pass_run(run, pass));
    tin_status status = TIN_OK;
    for (size_t tile = 0; tile < run->tiling.count && status == TIN_OK; tile++) {
        tin_record record = {0};
        status = tin_pass_fetch(run, run->context, pass, tile, &record);
        if (status == TIN_OK)
            status = take(data, tile, &record);
        tin_record_free(&record);
    }
    return status;
}
