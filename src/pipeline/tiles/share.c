/* A rough trial sets the level of need, and with it the seams. A close trial with those seams then
 * shows just what they cost, so that the rest can be shared out exactly. */
#include "pipeline/tiles/share.h"

#include <stdio.h>

#include "pipeline/tiles/need.h"
#include "pipeline/tiles/survey.h"

/* refine against greedy: its squared error with as many vertices, and its vertices at the same
 * largest error. They only guide the sharing. */
static const double REFINED_SQUARES = 0.25;
static const double REFINED_VERTICES = 0.5;

/* A seam that used most of the tolerance would leave too little for the rows beside it, whose cells
 * then become vertices, with slivers between them and the seam. */
static const double SEAM_TOLERANCE = 0.6;

/* An error along a seam spreads over a band this many vertex spacings wide. */
static const double SEAM_BAND = 0.5;

/* The rough trial stops at about this share of the vertices. */
static const double ROUGH_DEPTH = 0.25;

/* Seams that take too much are made again with a level this many times higher, or lower. */
static const double LEVEL_STEP = 8;
enum { MOST_ROUNDS = 6 };

static bool refines(const tin_tiled *run)
{
    return run->plan->selection == TIN_SELECT_REFINE;
}

static double squares_ratio(const tin_tiled *run)
{
    return refines(run) ? REFINED_SQUARES : 1;
}

double tin_goal_target(const tin_tiled *run, tin_goal goal)
{
    const tin_select_targets targets = tin_select_complete_targets(
        &(tin_select_targets){0, run->plan->max_error, run->plan->rmse});
    if (goal == TIN_GOAL_BUDGET)
        return run->budget == UINT64_MAX ? NAN : (double)run->budget;
    return goal == TIN_GOAL_RMSE ? targets.rmse : targets.max_error;
}

typedef struct {
    double cells, fixed_vertices, seam_squares;
} totals;

static totals add_up(const tin_tiled *run, const tin_curve *curves)
{
    totals sum = {0};
    for (size_t tile = 0; tile < run->tiling.count; tile++) {
        sum.cells += (double)curves[tile].cells;
        sum.fixed_vertices += (double)curves[tile].fixed_vertices;
        sum.seam_squares += curves[tile].seam_squares;
    }
    return sum;
}

static double cell_area(const tin_tiled *run)
{
    return run->source->frame.column_step * run->source->frame.row_step;
}

tin_status tin_share_first_look(tin_tiled *run, tin_curve *rough)
{
    const tin_trial_limits limits = {
        .density = ROUGH_DEPTH * tin_goal_target(run, TIN_GOAL_BUDGET) * cell_area(run) / run->area,
        .rmse = 3 * tin_goal_target(run, TIN_GOAL_RMSE) / sqrt(squares_ratio(run)),
        .max_error = 3 * tin_goal_target(run, TIN_GOAL_MAX_ERROR),
    };
    TIN_TRY(tin_try_roughly(run, &limits, rough));
    return tin_survey_settle_budget(run, (uint64_t)add_up(run, rough).fixed_vertices);
}

/* Given a budget, greedy lowers the worst error. */
static tin_needs needs_of(const tin_tiled *run, const tin_curve *curves, tin_goal goal)
{
    return (tin_needs){curves, run->tiling.count,
                       goal == TIN_GOAL_MAX_ERROR || (goal == TIN_GOAL_BUDGET && !refines(run)),
                       squares_ratio(run)};
}

/* What the seams and outlines leave to share: vertices, or squared error. */
static double spare(const tin_tiled *run, const totals *sum, tin_goal goal)
{
    const double target = tin_goal_target(run, goal);
    return goal == TIN_GOAL_BUDGET ? target - sum->fixed_vertices
                                   : target * target * sum->cells - sum->seam_squares;
}

static double level_for(const tin_tiled *run, const tin_curve *curves, tin_goal goal, double amount)
{
    const tin_needs needs = needs_of(run, curves, goal);
    return goal == TIN_GOAL_BUDGET ? tin_level_for_vertices(&needs, amount)
                                   : tin_level_for_squares(&needs, amount);
}

/* The rough trial's seams are open, and have no error of their own. */
static double rough_spare(const tin_tiled *run, const tin_curve *rough, tin_goal goal)
{
    totals sum = add_up(run, rough);
    sum.seam_squares = 0;
    return spare(run, &sum, goal);
}

double tin_share_estimate(const tin_tiled *run, const tin_curve *rough, tin_goal goal)
{
    const double target = tin_goal_target(run, goal);
    if (goal == TIN_GOAL_BUDGET)
        return target;
    const tin_needs needs = needs_of(run, rough, goal);
    if (goal == TIN_GOAL_RMSE) {
        const double level = level_for(run, rough, goal, rough_spare(run, rough, goal));
        return (double)run->outline + tin_serve_all(&needs, level).added;
    }
    return (double)run->outline +
           tin_serve_all(&needs, target).added * (refines(run) ? REFINED_VERTICES : 1);
}

/* An edge no longer than this makes no sliver with any cell of the next row. */
static double sliverless_length(const tin_tiled *run)
{
    const tin_frame *frame = &run->source->frame;
    return (run->plan->refine.max_aspect + 1) * fmin(frame->column_step, frame->row_step);
}

static tin_profile_rule seams_within(const tin_tiled *run, double max_error)
{
    return (tin_profile_rule){max_error * SEAM_TOLERANCE, INFINITY, INFINITY,
                              sliverless_length(run)};
}

static tin_profile_rule seams_at_level(const tin_tiled *run, const tin_needs *needs, double level)
{
    const double vertices = (double)run->outline + round(tin_serve_all(needs, level).added);
    const double spacing = sqrt(run->area / vertices);
    tin_profile_rule rule = seams_within(run, needs->is_worst_error ? level : INFINITY);
    rule.harmless_length = fmax(rule.harmless_length, spacing);
    if (!needs->is_worst_error) {
        const double band_cells = SEAM_BAND * spacing / sqrt(cell_area(run));
        rule.vertex_cost = level * squares_ratio(run) / band_cells;
    }
    return rule;
}

/* Sets the recipe's seams, and leaves the curves that go with them. */
static tin_status settle_seams(tin_tiled *run, const tin_curve *rough, tin_recipe *recipe,
                               tin_curve *curves)
{
    const bool is_budget = recipe->goal == TIN_GOAL_BUDGET;
    const double whole = rough_spare(run, rough, recipe->goal);
    const tin_needs needs = needs_of(run, rough, recipe->goal);
    double level = level_for(run, rough, recipe->goal, whole);
    /* The worst error is too uneven to extrapolate. */
    const double depth = needs.is_worst_error ? 1.5 : 0.5;
    for (size_t tile = 0; tile < run->tiling.count; tile++)
        recipe->shares[tile] = round(depth * tin_serve_tile(&needs, tile, level).added);
    for (int round = 1;; round++) {
        recipe->seams = seams_at_level(run, &needs, level);
        if (round == MOST_ROUNDS)
            recipe->seams = (tin_profile_rule){is_budget ? INFINITY : 0, INFINITY, INFINITY, 0};
        char name[16];
        (void)snprintf(name, sizeof name, "%s%d", is_budget ? "budget" : "rmse", round);
        TIN_TRY(tin_try_closely(run, name, &recipe->seams, recipe->shares, curves));
        const totals sum = add_up(run, curves);
        if (round == MOST_ROUNDS || spare(run, &sum, recipe->goal) >= whole / 2)
            return TIN_OK;
        level *= is_budget ? LEVEL_STEP : 1 / LEVEL_STEP;
    }
}

/* Whole numbers that add up to the spare vertices, unless fewer make every tile exact. */
static void share_vertices(const tin_needs *needs, double level, double vertices, double *shares)
{
    const double total = tin_serve_all(needs, level).added;
    const double scale = total > vertices ? vertices / total : 1;
    double served = 0;
    double given = 0;
    for (size_t tile = 0; tile < needs->count; tile++) {
        served += tin_serve_tile(needs, tile, level).added;
        shares[tile] = fmin(round(served * scale), vertices) - given;
        given += shares[tile];
    }
}

/* To few digits and downward: see the levels. */
static double rounded_down(double value)
{
    int exponent;
    const double digits = frexp(value, &exponent);
    return ldexp(floor(ldexp(digits * (1 - 1e-9), 16)), exponent - 16);
}

static void share_squares(const tin_needs *needs, double level, double squares, double *shares)
{
    const double total = tin_serve_all(needs, level).squares;
    for (size_t tile = 0; tile < needs->count; tile++) {
        const double part = total > 0 ? tin_serve_tile(needs, tile, level).squares / total
                                      : 1.0 / (double)needs->count;
        shares[tile] = rounded_down(squares * part);
    }
}

static tin_status share_by_need(tin_tiled *run, const tin_curve *rough, tin_recipe *recipe,
                                tin_curve *curves)
{
    TIN_TRY(settle_seams(run, rough, recipe, curves));
    const totals sum = add_up(run, curves);
    const tin_needs needs = needs_of(run, curves, recipe->goal);
    const double amount = fmax(spare(run, &sum, recipe->goal), 0);
    const double level = level_for(run, curves, recipe->goal, amount);
    if (recipe->goal == TIN_GOAL_BUDGET)
        share_vertices(&needs, level, amount, recipe->shares);
    else
        share_squares(&needs, level, amount, recipe->shares);
    return TIN_OK;
}

tin_status tin_share_out(tin_tiled *run, const tin_curve *rough, tin_goal goal, tin_recipe *recipe)
{
    recipe->goal = goal;
    if (goal == TIN_GOAL_MAX_ERROR) {
        recipe->max_error = tin_goal_target(run, goal);
        recipe->seams = seams_within(run, recipe->max_error);
        return TIN_OK;
    }
    recipe->shares = tin_alloc(run->context, run->tiling.count, sizeof *recipe->shares);
    tin_curve *curves = tin_alloc(run->context, run->tiling.count, sizeof *curves);
    const tin_status status =
        recipe->shares && curves ? share_by_need(run, rough, recipe, curves) : TIN_ERROR_MEMORY;
    tin_free(curves);
    return status;
}
