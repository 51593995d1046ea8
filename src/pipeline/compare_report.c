#include "pipeline/compare_report.h"

#include <stdio.h>
#include <stdlib.h>

#include "pipeline/describe.h"
#include "report/wording.h"

enum { MAX_TRIALS = 32, SUMMARY_TRIALS = 5, PHRASE_SIZE = 160 };

/* In percent of the RMSE; less is not worth calling a win. */
static const double NOTABLE_GAIN = 1;

/* In percent; less is printed as zero. */
static const double VISIBLE_CHANGE = 0.005;

typedef struct {
    char text[PHRASE_SIZE];
} phrase;

/* The rows of one criterion and objective. */
typedef struct {
    const tin_row *most_accurate;
    const tin_row *lowest_cost;
} trial;

void tin_describe_comparison(tin_section top, const tin_comparison *comparison)
{
    const tin_build_options *shared = &comparison->shared;
    const tin_section settings = tin_section_group(top, "settings");
    tin_section_text(settings, "effort", shared->effort);
    tin_section_number(settings, "max_aspect", shared->max_aspect);
    tin_section_flag(settings, "fit_heights", shared->fit_heights != 0);
    tin_section_text(settings, "voids", shared->voids ? shared->voids : "keep");
    tin_section_text(settings, "breaklines", shared->breaklines);
    tin_section_text(settings, "clip", shared->clip);
    tin_section_text(settings, "checkpoint_file", shared->checkpoint_file);
    tin_section_count(settings, "seed", shared->seed);
    (void)tin_section_list(top, "findings");
    (void)tin_section_list(top, "ranking");
    (void)tin_section_list(top, "results");
    top.report->table_key = "results";
}

void tin_describe_testbed(tin_section top, const tin_testbed *bed)
{
    const tin_georef *georef = &bed->terrain.source.georef;
    if (georef->z_unit_assumed)
        tin_section_summary(top, "Input", "%s: heights in %s (unit assumed; --z-unit sets it)",
                            bed->name, georef->z_unit);
}

static const char *selection_of(const tin_study *study)
{
    return tin_option_choice("select", study->plan.selection, NULL);
}

/* "max error 2 m", "max error 2 m or RMSE 0.5 m", or nothing. */
static phrase error_target_of(const tin_plan *plan)
{
    phrase target = {""};
    int used = 0;
    if (!isnan(plan->max_error))
        used = snprintf(target.text, PHRASE_SIZE, "max error %.20s %.15s",
                        tin_rounded(plan->max_error).text, plan->z_unit);
    if (!isnan(plan->rmse))
        snprintf(target.text + used, PHRASE_SIZE - (size_t)used, "%sRMSE %.20s %.15s",
                 used > 0 ? " or " : "", tin_rounded(plan->rmse).text, plan->z_unit);
    return target;
}

/* "157 vertices by greedy for max error 2 m" */
static phrase title_of(const tin_study *study)
{
    const phrase target = error_target_of(&study->plan);
    phrase title;
    snprintf(title.text, PHRASE_SIZE, "%.30s vertices by %.10s%s%.100s",
             tin_grouped(study->vertices).text, selection_of(study), *target.text ? " for " : "",
             target.text);
    return title;
}

static double percent_change(double from, double to)
{
    return from == to ? 0 : 100 * (to - from) / from;
}

static tin_digits percent_digits(double percent)
{
    return tin_rounded(round(fabs(percent) * 100) / 100);
}

static tin_section add_study_keys(tin_section list, const tin_source_info *source,
                                  const tin_study *study)
{
    const tin_section row = tin_section_group(list, NULL);
    tin_section_text(row, "input", source->path);
    tin_section_text(row, "select", selection_of(study));
    tin_section_count(row, "vertices", study->vertices);
    return row;
}

static void add_method_keys(tin_section row, const tin_optimize_options *method)
{
    const bool has_cost = tin_criterion_has_cost(method->criterion);
    tin_section_text(row, "criterion", method->criterion->name);
    tin_section_text(row, "objective",
                     has_cost ? tin_objective_name(method->objective, NULL) : NULL);
    tin_section_text(row, "solver", has_cost ? tin_solver_name(method->solver, NULL) : NULL);
    if (has_cost && method->order == TIN_ORDER_ANY)
        tin_section_text(row, "max_order", "inf");
    else
        tin_section_count_if(row, "max_order", has_cost, method->order);
}

static void add_result(tin_section list, const tin_source_info *source, const tin_study *study,
                       const tin_outcome *outcome, const tin_row *result)
{
    const tin_optimize_result *optimized = &result->optimized;
    const tin_section row = add_study_keys(list, source, study);
    add_method_keys(row, &result->method);
    tin_section_count_if(row, "final_order", optimized->order != TIN_ORDER_ANY, optimized->order);
    tin_section_number(row, "value", optimized->after);
    tin_section_number(row, "rmse", result->scores.rmse);
    tin_section_number(row, "checkpoint_rmse", result->scores.checkpoint_rmse);
    tin_section_number(row, "aspect_mean", optimized->shape.aspect_mean);
    tin_section_count(row, "flips", optimized->flips);
    tin_section_number(row, "seconds", result->seconds);

    tin_section_number(row, "delaunay_value", optimized->before);
    tin_section_number(row, "max_error", result->scores.max_error);
    tin_section_number(row, "aspect_max", optimized->shape.aspect_max);
    tin_section_count(row, "triangles", outcome->triangles);
    tin_section_count(row, "checkpoints", result->scores.checkpoints);
    tin_section_number(row, "boundary_buffer", result->method.buffer_percent);
    tin_section_number(row, "target_percent", study->plan.given.vertex_percent);
    tin_section_number(row, "target_max_error", study->plan.max_error);
    tin_section_number(row, "target_rmse", study->plan.rmse);
    tin_section_text(row, "z_unit", source->georef.z_unit);
    tin_section_flag(row, "z_unit_assumed", source->georef.z_unit_assumed);
    tin_section_count(row, "study", study->number);
}

/* Of equals, the lower order wins, and then the earlier row. */
static bool beats(double value, const tin_row *row, double best, const tin_row *best_row)
{
    return value < best || (value == best && row->method.order < best_row->method.order);
}

static int compare_trials(const void *first, const void *second)
{
    const tin_row *a = ((const trial *)first)->most_accurate;
    const tin_row *b = ((const trial *)second)->most_accurate;
    if (a->scores.score < b->scores.score || a->scores.score > b->scores.score)
        return a->scores.score < b->scores.score ? -1 : 1;
    return (a > b) - (a < b);
}

/* A trial's rows are adjacent. Returns how many there are, the most accurate first. */
static size_t rank_trials(const tin_outcome *outcome, trial trials[MAX_TRIALS])
{
    size_t count = 0;
    for (const tin_row *row = outcome->rows; row < outcome->rows + outcome->row_count; row++) {
        if (count == 0 || row->method.criterion != row[-1].method.criterion ||
            row->method.objective != row[-1].method.objective) {
            if (count == MAX_TRIALS)
                break;
            trials[count++] = (trial){row, row};
        }
        trial *last = &trials[count - 1];
        if (beats(row->scores.score, row, last->most_accurate->scores.score, last->most_accurate))
            last->most_accurate = row;
        if (beats(row->optimized.after, row, last->lowest_cost->optimized.after, last->lowest_cost))
            last->lowest_cost = row;
    }
    qsort(trials, count, sizeof *trials, compare_trials);
    return count;
}

/* "abn (max)", "type-o" */
static phrase name_of(const tin_optimize_options *method)
{
    phrase name;
    if (tin_criterion_has_cost(method->criterion))
        snprintf(name.text, sizeof name.text, "%s (%s)", method->criterion->name,
                 tin_objective_name(method->objective, NULL));
    else
        snprintf(name.text, sizeof name.text, "%s", method->criterion->name);
    return name;
}

/* " at order 3 by lop", or nothing. */
static phrase setting_of(const tin_optimize_options *method)
{
    phrase setting = {""};
    if (tin_criterion_has_cost(method->criterion))
        snprintf(setting.text, sizeof setting.text, " at order %s by %s",
                 method->order == TIN_ORDER_ANY ? "inf" : tin_grouped(method->order).text,
                 tin_solver_name(method->solver, NULL));
    return setting;
}

static double cost_change(const trial *tried)
{
    const tin_optimize_result *optimized = &tried->lowest_cost->optimized;
    return isnan(optimized->after) ? NAN : percent_change(optimized->before, optimized->after);
}

static bool is_ranked_at_checkpoints(const tin_testbed *bed, const tin_outcome *outcome)
{
    return !bed->terrain.source.is_raster && outcome->unflipped.checkpoints > 0;
}

static const char *score_name(const tin_testbed *bed, const tin_outcome *outcome)
{
    if (!is_ranked_at_checkpoints(bed, outcome))
        return "RMSE";
    return bed->held_out.count > 0 ? "held-out RMSE" : "checkpoint RMSE";
}

static void add_rank(tin_section top, const tin_testbed *bed, const tin_study *study,
                     const tin_outcome *outcome, const trial *tried, size_t rank)
{
    const tin_source_info *source = &bed->terrain.source;
    const tin_row *best = tried->most_accurate;
    const bool is_refined = study->plan.selection == TIN_SELECT_REFINE;
    const double delaunay = is_refined ? NAN : outcome->unflipped.score;
    const double change = percent_change(delaunay, best->scores.score);
    const tin_section row = add_study_keys(tin_section_list(top, "ranking"), source, study);
    tin_section_count(row, "study", study->number);
    tin_section_text(row, "name", bed->name);
    tin_section_text(row, "title", title_of(study).text);
    tin_section_count(row, "rank", rank);
    add_method_keys(row, &best->method);
    tin_section_text(row, "ranked_by",
                     is_ranked_at_checkpoints(bed, outcome) ? "checkpoint_rmse" : "rmse");
    tin_section_number(row, "rmse", best->scores.score);
    tin_section_number(row, "delaunay_rmse", delaunay);
    tin_section_number(row, "rmse_change_percent", change);
    tin_section_number(row, "aspect_mean", best->optimized.shape.aspect_mean);
    tin_section_number(row, "best_value_change_percent", cost_change(tried));
    tin_section_text(row, "z_unit", source->georef.z_unit);
    if (rank > SUMMARY_TRIALS || isnan(change))
        return;
    if (fabs(change) < VISIBLE_CHANGE)
        tin_section_summary(top, "", "%zu. %-11s  no gain", rank, name_of(&best->method).text);
    else
        tin_section_summary(top, "", "%zu. %-11s  %s %s (%+.2f%%)%s", rank,
                            name_of(&best->method).text, tin_rounded(best->scores.score).text,
                            source->georef.z_unit, change, setting_of(&best->method).text);
}

/* Takes over the sentence, which is NULL if memory ran out. */
static void add_finding(tin_section top, char *sentence)
{
    if (!sentence)
        top.report->status = TIN_ERROR_MEMORY;
    tin_section_text(tin_section_list(top, "findings"), NULL, sentence);
    tin_free(sentence);
}

static phrase verdict_on_error(const char *score, const tin_outcome *outcome, const tin_row *best)
{
    const double change = percent_change(outcome->unflipped.score, best->scores.score);
    phrase verdict;
    if (isnan(best->scores.score))
        snprintf(verdict.text, PHRASE_SIZE, "No point is left to measure the error at.");
    else if (change <= -NOTABLE_GAIN)
        snprintf(verdict.text, PHRASE_SIZE,
                 "The winner is %.20s%.50s: %s %.20s%% below Delaunay's.",
                 name_of(&best->method).text, setting_of(&best->method).text, score,
                 percent_digits(change).text);
    else
        snprintf(verdict.text, PHRASE_SIZE, "No criterion lowers Delaunay's %s by as much as 1%%.",
                 score);
    return verdict;
}

static phrase verdict_on_cost(const trial *trials, size_t count)
{
    const trial *steepest = NULL;
    for (const trial *tried = trials; tried < trials + count; tried++) {
        if (cost_change(tried) < (steepest ? cost_change(steepest) : -VISIBLE_CHANGE))
            steepest = tried;
    }
    phrase verdict = {""};
    if (steepest)
        snprintf(verdict.text, PHRASE_SIZE, "Of the costs, %.20s falls most: %.20s%%%.50s.",
                 name_of(&steepest->lowest_cost->method).text,
                 percent_digits(cost_change(steepest)).text,
                 setting_of(&steepest->lowest_cost->method).text);
    return verdict;
}

void tin_describe_study(tin_section top, const tin_testbed *bed, tin_study *study,
                        const tin_outcome *outcome)
{
    const tin_source_info *source = &bed->terrain.source;
    const tin_section results = tin_section_list(top, "results");
    for (size_t row = 0; row < outcome->row_count; row++)
        add_result(results, source, study, outcome, &outcome->rows[row]);

    const bool is_refined = study->plan.selection == TIN_SELECT_REFINE;
    const bool is_scored = !isnan(outcome->unflipped.score);
    const char *score = score_name(bed, outcome);
    const phrase title = title_of(study);
    tin_section_summary(top, "Study", "%s, %s: %s%s %s %s", bed->name, title.text,
                        is_refined ? "" : "Delaunay's ", score,
                        is_scored ? tin_rounded(outcome->unflipped.score).text : "unknown",
                        is_scored ? source->georef.z_unit : "(no point is held out)");
    trial trials[MAX_TRIALS];
    const size_t count = rank_trials(outcome, trials);
    if (count == 0)
        return;
    for (size_t rank = 1; rank <= count; rank++)
        add_rank(top, bed, study, outcome, &trials[rank - 1], rank);
    study->best_score = trials[0].most_accurate->scores.score;
    if (is_refined || (count == 1 && outcome->rows->method.criterion->kind == TIN_COST_NONE))
        return;
    const phrase on_error = verdict_on_error(score, outcome, trials[0].most_accurate);
    const phrase on_cost = verdict_on_cost(trials, count);
    tin_section_summary(top, "", "%s", on_error.text);
    if (*on_cost.text)
        tin_section_summary(top, "", "%s", on_cost.text);
    add_finding(top, tin_format_string(top.context, "%s, %s. %s%s%s", bed->name, title.text,
                                       on_error.text, *on_cost.text ? " " : "", on_cost.text));
}

/* To an error target, fewer vertices win; otherwise the lower error. */
static bool selects_better(const tin_study *a, const tin_study *b)
{
    return tin_plan_has_error_target(&a->plan) && a->vertices != b->vertices
               ? a->vertices < b->vertices
               : a->best_score < b->best_score;
}

/* What the study is judged by comes first. */
static phrase result_of(const tin_study *study)
{
    const tin_digits vertices = tin_grouped(study->vertices);
    const tin_digits score = tin_rounded(study->best_score);
    phrase result;
    if (tin_plan_has_error_target(&study->plan))
        snprintf(result.text, PHRASE_SIZE, "%.30s vertices (RMSE %.20s %.15s)", vertices.text,
                 score.text, study->plan.z_unit);
    else
        snprintf(result.text, PHRASE_SIZE, "RMSE %.20s %.15s from %.30s vertices", score.text,
                 study->plan.z_unit, vertices.text);
    return result;
}

static void add_winner(tin_section top, const tin_testbed *bed, const tin_study *best,
                       const tin_study *next)
{
    const phrase target = error_target_of(&best->plan);
    const bool is_tie = !selects_better(best, next);
    char *sentence = tin_format_string(
        top.context, "%s%s%s: %s %s %s; %s %s %s.", bed->name, *target.text ? ", for " : "",
        target.text, selection_of(best), is_tie ? "has" : "wins with", result_of(best).text,
        selection_of(next), is_tie ? "ties with" : "is next with", result_of(next).text);
    if (sentence)
        tin_section_summary(top, "Selection", "%s", sentence);
    add_finding(top, sentence);
}

void tin_describe_selections(tin_section top, const tin_testbed *bed,
                             const tin_study_array *studies)
{
    for (size_t target = 0;; target++) {
        const tin_study *best = NULL;
        const tin_study *next = NULL;
        for (size_t index = 0; index < studies->count; index++) {
            const tin_study *study = &studies->items[index];
            if (study->target != target)
                continue;
            if (!best || selects_better(study, best)) {
                next = best;
                best = study;
            } else if (!next || selects_better(study, next)) {
                next = study;
            }
        }
        if (!next)
            return;
        add_winner(top, bed, best, next);
    }
}
