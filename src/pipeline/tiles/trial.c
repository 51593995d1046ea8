#include "pipeline/tiles/trial.h"

#include <stdio.h>

#include "pipeline/tiles/stitch.h"

/* Each step has this many times the vertices of the last. */
static const double STRIDE = 4;

/* Every step costs a few scans of the tile. */
enum { STEPS_TO_A_KNOWN_DEPTH = 4 };

typedef struct {
    tin_trial_limits limits;
    const tin_profile_rule *seams; /* NULL for a rough trial */
} trial_settings;

static tin_status add_step(tin_tile *tile, size_t start, tin_curve *curve, tin_error_summary *error)
{
    TIN_TRY(tin_measure_error(tile->context, &tile->surface, &tile->grid, false, error));
    tin_curve_step *step = &curve->steps[curve->step_count++];
    step->added = (double)(tile->surface.vertices.count - start);
    step->squares = error->cells > 0 ? error->rmse * error->rmse * (double)error->cells : 0;
    step->max = error->cells > 0 ? error->max : 0;
    return TIN_OK;
}

static tin_status climb(tin_tile *tile, const tin_trial_limits *limits, double depth,
                        tin_curve *curve)
{
    const size_t start = tile->surface.vertices.count;
    const bool may_stop_early = !isnan(limits->rmse) || !isnan(limits->max_error);
    const int most_steps = may_stop_early ? TIN_CURVE_STEPS - 1 : STEPS_TO_A_KNOWN_DEPTH;
    int steps = 1;
    double wanted = fmax(depth, STRIDE * STRIDE);
    for (; steps < most_steps && wanted >= STRIDE * STRIDE; steps++)
        wanted /= STRIDE;
    for (int step = 0; step < steps; step++) {
        const double count = fmin((double)start + round(wanted), TIN_MAX_VERTICES);
        const tin_select_targets targets = {(uint32_t)count, NAN, NAN};
        TIN_TRY(tin_select_greedy(tile->context, &tile->grid, &targets, &tile->surface));
        tin_error_summary error;
        TIN_TRY(add_step(tile, start, curve, &error));
        const bool is_exact = tile->surface.vertices.count < targets.vertices;
        const double added = (double)(tile->surface.vertices.count - start);
        curve->room = is_exact ? added : fmax(curve->room, added);
        if (is_exact || error.rmse <= limits->rmse || error.max <= limits->max_error)
            break;
        wanted *= STRIDE;
    }
    return TIN_OK;
}

static tin_status rehearse(tin_tile *tile, const trial_settings *settings, double depth,
                           tin_seams *seams, tin_curve *curve)
{
    TIN_TRY(tin_tile_stitch(tile, settings->seams, seams));
    const size_t start = tile->surface.vertices.count;
    curve->fixed_vertices = start - seams->foreign_vertices;
    curve->seam_squares = seams->own_squares;
    tin_error_summary error;
    TIN_TRY(add_step(tile, start, curve, &error));
    if (tile->surface.mesh.triangle_count == 0)
        return TIN_OK;
    const double cells = (double)error.cells;
    curve->cells = (uint64_t)fmax(cells - (double)seams->foreign_cells.count, 0);
    curve->room = cells;
    if (!settings->seams)
        return climb(tile, &settings->limits, fmin(settings->limits.density, 1) * cells, curve);

    TIN_TRY(tin_blank_cells(tile->context, &seams->cells, &tile->grid));
    curve->step_count = 0;
    TIN_TRY(add_step(tile, start, curve, &error));
    curve->room = (double)error.cells;
    return climb(tile, &settings->limits, depth, curve);
}

static tin_status make_trial(tin_tile *tile, const void *settings, double share, tin_record *record)
{
    tin_seams seams = {0};
    tin_curve curve = {0};
    const tin_status status = rehearse(tile, settings, share, &seams, &curve);
    tin_seams_free(&seams);
    TIN_RECORD_WORDS(record, &curve);
    return status;
}

static tin_status take_curve(void *curves, size_t tile, tin_record *record)
{
    tin_curve *curve = (tin_curve *)curves + tile;
    TIN_RECORD_WORDS(record, curve);
    if (curve->step_count < 1 || curve->step_count > TIN_CURVE_STEPS)
        tin_record_refuse(record);
    return record->status;
}

static tin_status try_tiles(tin_tiled *run, const char *name, const trial_settings *settings,
                            const double *depths, tin_curve *curves)
{
    tin_pass pass = {.stage = "share", .make = make_trial, .settings = settings, .shares = depths};
    (void)snprintf(pass.name, sizeof pass.name, "%s", name);
    pass.settings_digest = TIN_DIGEST(0, &settings->limits);
    if (settings->seams)
        pass.settings_digest = TIN_DIGEST(pass.settings_digest, settings->seams);
    return tin_pass_gather(run, &pass, take_curve, curves);
}

tin_status tin_try_roughly(tin_tiled *run, const tin_trial_limits *limits, tin_curve *curves)
{
    return try_tiles(run, "trial", &(trial_settings){*limits, NULL}, NULL, curves);
}

tin_status tin_try_closely(tin_tiled *run, const char *name, const tin_profile_rule *seams,
                           const double *depths, tin_curve *curves)
{
    return try_tiles(run, name, &(trial_settings){{NAN, NAN, NAN}, seams}, depths, curves);
}
