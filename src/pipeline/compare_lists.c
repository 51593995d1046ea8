#include "pipeline/compare_lists.h"

#include <math.h>
#include <stdio.h>

#include "io/text.h"
#include "io/units.h"
#include "pipeline/choices.h"

enum { MAX_ITEMS = 1000, MAX_ITEM_LENGTH = 79 };

static const struct {
    const char *name;
    const char *example; /* NULL for a list of words */
} KINDS[TIN_LIST_KINDS] = {
    [TIN_LIST_SELECT] = {"select", NULL},
    [TIN_LIST_VERTICES] = {"vertices", "1%,3% or 1000-5000:1000"},
    [TIN_LIST_MAX_ERROR] = {"max-error", "0.5m,2ft or 1-3:0.5"},
    [TIN_LIST_RMSE] = {"rmse", "0.5m,2ft or 1-3:0.5"},
    [TIN_LIST_CRITERION] = {"criterion", NULL},
    [TIN_LIST_OBJECTIVE] = {"objective", NULL},
    [TIN_LIST_SOLVER] = {"solver", NULL},
    [TIN_LIST_ORDER] = {"order", "0-20,inf or 0-100:10"},
};

tin_list_item tin_list_at(const tin_list *list, size_t turn)
{
    return list->count > 0 ? list->items[turn] : (tin_list_item){NULL, NAN};
}

static bool same_word(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static tin_status refuse_length(tin_context *context, tin_list_kind kind)
{
    return tin_fail(context, TIN_ERROR_USAGE,
                    "--%s lists more than %d values; give a range a step, as in 0-5000:100",
                    KINDS[kind].name, MAX_ITEMS);
}

static tin_status add(tin_context *context, tin_list_kind kind, tin_list_item item, tin_list *list)
{
    for (size_t index = 0; index < list->count; index++) {
        const tin_list_item *other = &list->items[index];
        if (same_word(other->word, item.word) &&
            (isnan(item.number) || other->number == item.number))
            return TIN_OK;
    }
    if (list->count == MAX_ITEMS)
        return refuse_length(context, kind);
    return TIN_ARRAY_PUSH(context, list, item);
}

static tin_status add_word(tin_context *context, tin_list_kind kind, const char *word,
                           tin_list *list)
{
    size_t index;
    TIN_TRY(tin_choose(context, KINDS[kind].name, word, &index));
    return add(context, kind,
               (tin_list_item){tin_option_choice(KINDS[kind].name, index, NULL), NAN}, list);
}

/* The static spelling of a unit that this kind of list takes, or NULL. */
static const char *known_unit(tin_list_kind kind, const char *text, size_t length)
{
    char spelling[MAX_ITEM_LENGTH + 1];
    snprintf(spelling, sizeof spelling, "%.*s", (int)length, text);
    if (kind == TIN_LIST_VERTICES)
        return strcmp(spelling, "%") == 0 ? "%" : NULL;
    const bool is_length = kind != TIN_LIST_ORDER && !strchr(spelling, '%');
    const tin_unit *unit = is_length ? tin_unit_named(spelling) : NULL;
    return unit ? unit->name : NULL;
}

/* Reads a number and any unit, which must agree with `*unit` if that is set. Returns what follows,
 * or NULL. */
static const char *scan_quantity(tin_list_kind kind, const char *text, double *number,
                                 const char **unit)
{
    const char *rest = tin_scan_number(text, text + strlen(text), '.', number);
    if (!rest || *number < 0)
        return NULL;
    size_t length = 0;
    while (rest[length] == '%' || tin_is_letter(rest[length]) ||
           (length > 0 && rest[length] == '-' && tin_is_letter(rest[length + 1])))
        length++;
    if (length == 0)
        return rest;
    const char *found = known_unit(kind, rest, length);
    if (!found || (*unit && !same_word(*unit, found)))
        return NULL;
    *unit = found;
    return rest + length;
}

typedef struct {
    double first, last, step;
    const char *unit;
} range;

static bool is_count(double number)
{
    return number == floor(number) && number <= 0x1p53;
}

/* N, FIRST-LAST or FIRST-LAST:STEP. */
static bool scan_range(tin_list_kind kind, const char *text, range *values)
{
    *values = (range){.step = 1};
    const char *rest = scan_quantity(kind, text, &values->first, &values->unit);
    values->last = values->first;
    if (rest && *rest == '-') {
        rest = scan_quantity(kind, rest + 1, &values->last, &values->unit);
        if (rest && *rest == ':')
            rest = scan_quantity(kind, rest + 1, &values->step, &values->unit);
    }
    if (!rest || *rest || values->last < values->first || values->step == 0)
        return false;
    const bool counts = kind == TIN_LIST_ORDER || (kind == TIN_LIST_VERTICES && !values->unit);
    return !counts || (is_count(values->first) && is_count(values->last) && is_count(values->step));
}

static tin_status add_numbers(tin_context *context, tin_list_kind kind, const char *text,
                              tin_list *list)
{
    if (kind == TIN_LIST_ORDER && tin_is_listed(text, "inf"))
        return add(context, kind, (tin_list_item){NULL, TIN_ORDER_UNLIMITED}, list);
    range values;
    if (!scan_range(kind, text, &values))
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--%s takes values and rising ranges, such as %s, not '%s'",
                        KINDS[kind].name, KINDS[kind].example, text);
    /* The nudge and the rounding make 0.1-0.3:0.1 end at the 0.3 that was written. */
    const double steps = floor((values.last - values.first) / values.step + 1e-9);
    if (steps >= MAX_ITEMS)
        return refuse_length(context, kind);
    for (int step = 0; step <= (int)steps; step++) {
        double number = values.first + step * values.step;
        if (step > 0 && number < 1e6)
            number = round(number * 1e9) / 1e9;
        if (kind == TIN_LIST_ORDER)
            number = fmin(number, TIN_ORDER_UNLIMITED);
        TIN_TRY(add(context, kind, (tin_list_item){values.unit, number}, list));
    }
    return TIN_OK;
}

tin_status tin_list_parse(tin_context *context, tin_list_kind kind, const char *text,
                          tin_list *list)
{
    do {
        text += strspn(text, " ");
        const size_t length = strcspn(text, ",");
        size_t kept = length;
        while (kept > 0 && text[kept - 1] == ' ')
            kept--;
        if (kept == 0 || kept > MAX_ITEM_LENGTH)
            return tin_fail(context, TIN_ERROR_USAGE,
                            "--%s has %s item; give short values with one comma between them",
                            KINDS[kind].name, kept == 0 ? "an empty" : "an overlong");
        char item[MAX_ITEM_LENGTH + 1];
        snprintf(item, sizeof item, "%.*s", (int)kept, text);
        TIN_TRY(KINDS[kind].example ? add_numbers(context, kind, item, list)
                                    : add_word(context, kind, item, list));
        text += length;
    } while (*text++ == ',');
    return TIN_OK;
}

static tin_status add_single_values(tin_context *context, const tin_build_options *single,
                                    tin_list lists[TIN_LIST_KINDS])
{
    const tin_list_item items[TIN_LIST_KINDS] = {
        [TIN_LIST_SELECT] = {single->select, NAN},
        [TIN_LIST_VERTICES] = single->vertices >= 0 ? (tin_list_item){NULL, single->vertices}
                                                    : (tin_list_item){"%", single->vertex_percent},
        [TIN_LIST_MAX_ERROR] = {single->max_error.unit, single->max_error.value},
        [TIN_LIST_RMSE] = {single->rmse.unit, single->rmse.value},
        [TIN_LIST_CRITERION] = {single->criterion, NAN},
        [TIN_LIST_OBJECTIVE] = {single->objective, NAN},
        [TIN_LIST_SOLVER] = {single->solver, NAN},
        [TIN_LIST_ORDER] = {NULL,
                            single->order < 0 ? NAN : fmin(single->order, TIN_ORDER_UNLIMITED)},
    };
    for (tin_list_kind kind = 0; kind < TIN_LIST_KINDS; kind++) {
        if (lists[kind].count > 0)
            continue;
        if (!isnan(items[kind].number))
            TIN_TRY(add(context, kind, items[kind], &lists[kind]));
        else if (!KINDS[kind].example && items[kind].word)
            TIN_TRY(add_word(context, kind, items[kind].word, &lists[kind]));
    }
    return TIN_OK;
}

tin_status tin_lists_read(tin_context *context, const char *const *pairs,
                          const tin_build_options *single, tin_list lists[TIN_LIST_KINDS])
{
    for (; pairs && pairs[0]; pairs += 2) {
        tin_list_kind kind = 0;
        while (kind < TIN_LIST_KINDS && strcmp(KINDS[kind].name, pairs[0]) != 0)
            kind++;
        if (kind == TIN_LIST_KINDS)
            return tin_fail(context, TIN_ERROR_USAGE, "--%s takes no list; give it one value",
                            pairs[0]);
        if (!pairs[1])
            return tin_fail(context, TIN_ERROR_USAGE, "--%s needs a list of values", pairs[0]);
        TIN_TRY(tin_list_parse(context, kind, pairs[1], &lists[kind]));
    }
    return add_single_values(context, single, lists);
}
