/* The best polyline through some of a row's cells. */
#ifndef TIN_PIPELINE_TILES_PROFILE_H
#define TIN_PIPELINE_TILES_PROFILE_H

#include "base/memory.h"

typedef struct {
    double along, z;
} tin_profile_point;

/* Any may be infinite. */
typedef struct {
    double max_error;
    double longest;     /* of a segment that passes over points */
    double vertex_cost; /* in squared error; if infinite, that error only breaks ties */
    /* Unless 0: segments past this length must not be much longer than the mean. One that happens
     * to run level through rough ground would leave slivers beside it. */
    double harmless_length;
} tin_profile_rule;

/* Finds the cheapest polyline from the first point to the last, which are in order. It leads from
 * point i to point next[i]. Takes quadratic time at worst. */
tin_status tin_simplify_profile(tin_context *context, const tin_profile_point *points, size_t count,
                                const tin_profile_rule *rule, uint32_t *next);

#endif
