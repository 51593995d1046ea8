#include "pipeline/choices.h"

#include "delaunay/delaunay.h"
#include "io/write/writer.h"
#include "optimize/optimize.h"
#include "report/formats.h"

enum { MAX_WORDS = 4 };

static const char *criterion_at(size_t index, const char **help)
{
    const tin_criterion *criterion = tin_criterion_at(index);
    *help = criterion ? criterion->help : NULL;
    return criterion ? criterion->name : NULL;
}

static const char *output_format_at(size_t index, const char **help)
{
    const char *extension;
    return tin_describe_format(index, &extension, help) ? extension + 1 : NULL;
}

static const char *report_format_at(size_t index, const char **help)
{
    const tin_report_format *format = tin_report_format_at(index);
    *help = format ? format->help : NULL;
    return format ? format->extension : NULL;
}

/* An option's words are listed here, or in the table of the folder that implements them. */
static const struct {
    const char *option;
    const char *(*word_at)(size_t index, const char **help);
    struct {
        const char *name, *help;
    } words[MAX_WORDS];
} menus[] = {
    {"select",
     .words = {[TIN_SELECT_VIP] = {"vip", "Chen and Guevara's very important points"},
               [TIN_SELECT_GREEDY] = {"greedy", "insert the worst cell again and again; fast"},
               [TIN_SELECT_REFINE] = {"refine", "insert, move, flip, remove; most accurate"},
               [TIN_SELECT_ALL] = {"all", "every valid cell or point"}}},
    {"effort", .words = {{"normal", "a few rounds"}, {"high", "more rounds, for less error"}}},
    {"delaunay", .words = {[TIN_INSERT_BY_FLIPS] = {"flip", "split a triangle, then flip edges"},
                           [TIN_INSERT_BY_CAVITY] = {"watson", "open a cavity, then refill it"}}},
    {"voids", .words = {{"keep", "leave holes and a ragged outline"},
                        {"bridge", "cover the valid cells' convex hull"}}},
    {"values", .words = {{"height", "the TIN's heights"}, {"error", "TIN minus raster"}}},
    {"criterion", .word_at = criterion_at},
    {"objective", .word_at = tin_objective_name},
    {"solver", .word_at = tin_solver_name},
    {"output", .word_at = output_format_at},
    {"report", .word_at = report_format_at},
};

const char *tin_option_choice(const char *option, size_t index, const char **help)
{
    const char *unwanted;
    help = help ? help : &unwanted;
    *help = NULL;
    for (size_t i = 0; option && i < TIN_COUNT_OF(menus); i++) {
        if (strcmp(menus[i].option, option) != 0)
            continue;
        if (menus[i].word_at)
            return menus[i].word_at(index, help);
        if (index >= MAX_WORDS)
            break;
        *help = menus[i].words[index].help;
        return menus[i].words[index].name;
    }
    return NULL;
}

tin_status tin_choose(tin_context *context, const char *option, const char *word, size_t *index)
{
    const char *choice;
    for (*index = 0; (choice = tin_option_choice(option, *index, NULL)); ++*index)
        if (!word || strcmp(choice, word) == 0)
            return TIN_OK;
    tin_set_error(context, "--%s takes one of", option);
    for (size_t i = 0; (choice = tin_option_choice(option, i, NULL)); i++)
        tin_set_error(context, "%s %s,", tin_context_error(context), choice);
    return tin_fail(context, TIN_ERROR_USAGE, "%s not '%s'", tin_context_error(context), word);
}
