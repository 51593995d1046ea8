/* Running a comparison's studies on one terrain. */
#ifndef TIN_PIPELINE_COMPARE_STUDY_H
#define TIN_PIPELINE_COMPARE_STUDY_H

#include "pipeline/compare_plan.h"
#include "pipeline/stages.h"

/* A terrain, ready for its studies. All zeros is empty. */
typedef struct {
    tin_terrain terrain; /* a borrowed view, whose points lack the held-out ones */
    const char *name;    /* for people; borrowed */
    tin_extras extras;
    tin_point_array kept, held_out;
} tin_testbed;

/* `plan` is any of the terrain's studies'. Needs freeing even after a failure. */
tin_status tin_testbed_create(tin_context *context, const tin_comparison *comparison,
                              const tin_plan *plan, const tin_terrain *terrain, tin_testbed *bed);
void tin_testbed_free(tin_testbed *bed);

/* NaN where there is nothing to measure at. */
typedef struct {
    double rmse, max_error; /* at every cell, or every point that is not a vertex */
    double checkpoint_rmse;
    uint64_t checkpoints;
    double score; /* what ranks it: the RMSE, though for points only that at the checkpoints */
} tin_scores;

typedef struct {
    tin_optimize_options method;
    tin_optimize_result optimized;
    tin_scores scores;
    double seconds; /* of processor time in the optimiser */
} tin_row;

/* All zeros is empty; release it with tin_free(rows). */
typedef struct {
    uint64_t triangles;
    tin_scores unflipped;
    tin_row *rows;
    size_t row_count;
    atomic_size_t rows_done;
} tin_outcome;

/* Sets the study's vertex count too. */
tin_status tin_study_run(tin_context *context, const tin_comparison *comparison,
                         const tin_testbed *bed, tin_study *study, tin_outcome *outcome);

#endif
