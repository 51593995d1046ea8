/* What a finished TIN scores under every criterion, without changing it. */
#ifndef TIN_OPTIMIZE_SCORE_H
#define TIN_OPTIMIZE_SCORE_H

#include "optimize/optimize.h"

enum { TIN_MAX_CRITERIA = 16 };

/* As in a tin_optimize_result, the boundary buffer is left out. */
typedef struct {
    uint32_t order;
    tin_shape shape;
    /* By the index of tin_criterion_at; NaN where nothing has a cost. */
    double worst[TIN_MAX_CRITERIA], total[TIN_MAX_CRITERIA];
} tin_score;

/* Whether a criterion's cost follows from the TIN alone. Only those are scored. */
static inline bool tin_criterion_is_scored(const tin_criterion *criterion)
{
    return criterion->kind == TIN_COST_PER_EDGE || criterion->kind == TIN_COST_PER_VERTEX;
}

/* The surface must be valid. */
tin_status tin_score_surface(tin_context *context, tin_surface *surface, double buffer_percent,
                             tin_score *score);

#endif
