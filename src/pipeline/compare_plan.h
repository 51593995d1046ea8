/* What a comparison runs. A study is one choice of vertices on one terrain, and a method is one way
 * to flip its edges; each pair of them is a row of the results. */
#ifndef TIN_PIPELINE_COMPARE_PLAN_H
#define TIN_PIPELINE_COMPARE_PLAN_H

#include "pipeline/compare_lists.h"
#include "pipeline/plan.h"

typedef struct {
    tin_plan plan; /* fitted, with no criterion */
    size_t target; /* equal in a terrain's studies that differ in their selection alone */
    /* NaN unless the budget is the protocol's. An outline that fills this share comes on top. */
    double outline_percent;

    /* Once it has run. */
    size_t number; /* from 1, through all terrains */
    uint64_t vertices;
    double best_score;
} tin_study;

typedef TIN_ARRAY(tin_study) tin_study_array;

/* All zeros is empty. */
typedef struct {
    tin_build_options shared; /* what every study has in common */
    double buffer_percent;    /* NaN for each method's default */
    tin_list lists[TIN_LIST_KINDS];
    tin_list protocol[TIN_LIST_KINDS]; /* stands in for the lists that were not given */
    TIN_ARRAY(tin_optimize_options) methods;
} tin_comparison;

/* Reads the lists and works out the methods. Needs freeing even after a failure. */
tin_status tin_comparison_create(tin_context *context, const char *const *lists,
                                 const tin_build_options *building, tin_comparison *comparison);
void tin_comparison_free(tin_comparison *comparison);

/* Appends a terrain's studies. */
tin_status tin_comparison_studies(tin_context *context, const tin_comparison *comparison,
                                  const tin_source_info *source, tin_study_array *studies);

/* refine makes its own edges, so it is scored as it is, in one row. */
static inline size_t tin_study_row_count(const tin_comparison *comparison, const tin_study *study)
{
    return study->plan.selection == TIN_SELECT_REFINE ? 1 : comparison->methods.count;
}

#endif
