/* The lists and ranges that a comparison takes in place of single options. */
#ifndef TIN_PIPELINE_COMPARE_LISTS_H
#define TIN_PIPELINE_COMPARE_LISTS_H

#include "base/memory.h"
#include "tinsmith/options.h"

typedef enum {
    TIN_LIST_SELECT,
    TIN_LIST_VERTICES,
    TIN_LIST_MAX_ERROR,
    TIN_LIST_RMSE,
    TIN_LIST_CRITERION,
    TIN_LIST_OBJECTIVE,
    TIN_LIST_SOLVER,
    TIN_LIST_ORDER,
    TIN_LIST_KINDS
} tin_list_kind;

typedef struct {
    const char *word; /* static: a choice, a number's unit or "%", or NULL */
    double number;    /* NaN for a choice */
} tin_list_item;

/* Has no repeats. Empty if the option was not given. */
typedef TIN_ARRAY(tin_list_item) tin_list;

/* Fills all kinds from pairs of name and text, or else from the single values in `single`. The
 * lists must start empty, and their items need freeing even after a failure. */
tin_status tin_lists_read(tin_context *context, const char *const *pairs,
                          const tin_build_options *single, tin_list lists[TIN_LIST_KINDS]);

/* Appends what a text such as "0-20,inf" holds. */
tin_status tin_list_parse(tin_context *context, tin_list_kind kind, const char *text,
                          tin_list *list);

/* An empty list stands for one item that leaves the choice open. */
static inline size_t tin_list_turns(const tin_list *list)
{
    return list->count > 0 ? list->count : 1;
}

tin_list_item tin_list_at(const tin_list *list, size_t turn);

#endif
