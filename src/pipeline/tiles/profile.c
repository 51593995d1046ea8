/* A shortest path over all the segments that are allowed (Imai and Iri). */
#include "pipeline/tiles/profile.h"

#include <math.h>

static const double MOST_MEAN_LENGTHS = 1.25;
static const double MOST_HARMLESS_LENGTHS = 8;

typedef struct {
    double segments, squares;
} route;

static bool is_cheaper(route a, route b, double vertex_cost)
{
    if (a.segments == b.segments)
        return a.squares < b.squares;
    return (a.segments - b.segments) * vertex_cost < b.squares - a.squares;
}

/* Tries each segment from a point. The slopes that pass near enough to all the points so far make a
 * wedge, and three sums give any slope's squared error. */
static route best_route_from(const tin_profile_point *points, size_t count, size_t from,
                             const tin_profile_rule *rule, const route *routes, uint32_t *next)
{
    route best = {1 + routes[from + 1].segments, routes[from + 1].squares};
    *next = (uint32_t)from + 1;
    double lowest = -INFINITY;
    double highest = INFINITY;
    double runs = 0;
    double products = 0;
    double rises = 0;
    for (size_t to = from + 1; to < count && lowest <= highest; to++) {
        const double run = points[to].along - points[from].along;
        const double rise = points[to].z - points[from].z;
        if (run > rule->longest)
            break;
        const double slope = rise / run;
        const double squares = fmax(rises + slope * (slope * runs - 2 * products), 0);
        const route trial = {1 + routes[to].segments, squares + routes[to].squares};
        if (slope >= lowest && slope <= highest && is_cheaper(trial, best, rule->vertex_cost)) {
            best = trial;
            *next = (uint32_t)to;
        }
        if (!isinf(rule->max_error)) {
            lowest = fmax(lowest, (rise - rule->max_error) / run);
            highest = fmin(highest, (rise + rule->max_error) / run);
        }
        runs += run * run;
        products += run * rise;
        rises += rise * rise;
    }
    return best;
}

static void find_routes(const tin_profile_point *points, size_t count, const tin_profile_rule *rule,
                        route *routes, uint32_t *next)
{
    for (size_t from = count - 1; from-- > 0;)
        routes[from] = best_route_from(points, count, from, rule, routes, &next[from]);
}

tin_status tin_simplify_profile(tin_context *context, const tin_profile_point *points, size_t count,
                                const tin_profile_rule *rule, uint32_t *next)
{
    route *routes = tin_alloc_zeroed(context, count, sizeof *routes);
    if (!routes)
        return TIN_ERROR_MEMORY;
    tin_profile_rule limited = *rule;
    const double harmless = rule->harmless_length;
    if (harmless > 0)
        limited.longest = fmin(rule->longest, MOST_HARMLESS_LENGTHS * harmless);
    find_routes(points, count, &limited, routes, next);
    if (harmless > 0) {
        const double mean = (points[count - 1].along - points[0].along) / routes[0].segments;
        limited.longest = fmin(limited.longest, fmax(harmless, MOST_MEAN_LENGTHS * mean));
        find_routes(points, count, &limited, routes, next);
    }
    tin_free(routes);
    return TIN_OK;
}
