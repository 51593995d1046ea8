#include "optimize/search.h"

#include <math.h>

bool tin_search_can_flip(const tin_search *search, uint32_t edge, tin_quad *quad)
{
    if (!tin_mesh_is_free(&search->surface->mesh, edge) || !tin_search_counts_edge(search, edge))
        return false;
    *quad = tin_quad_around(search->surface, edge);
    const tin_point *const *points = quad->points;
    return tin_quad_is_convex(quad) &&
           tin_aspect(points[1], points[2], points[3]) < TIN_DEGENERATE_ASPECT &&
           tin_aspect(points[3], points[0], points[1]) < TIN_DEGENERATE_ASPECT;
}

bool tin_search_keeps_max_error(const tin_search *search, const tin_quad *quad)
{
    const double max_error = search->options->max_error;
    return isnan(max_error) || !search->fit.surface ||
           tin_fit_allows_flip(&search->fit, quad, max_error);
}

uint32_t tin_search_flip_order(const tin_search *search, const tin_quad *quad, uint32_t limit)
{
    const uint32_t *corners = quad->corners;
    const uint32_t first =
        tin_order_of_triangle(&search->counter, corners[1], corners[2], corners[3], limit);
    if (first > limit)
        return first;
    const uint32_t second =
        tin_order_of_triangle(&search->counter, corners[3], corners[0], corners[1], limit);
    return first > second ? first : second;
}

void tin_search_record_flip(tin_search *search, const tin_trial *trial)
{
    for (int term = 0; search->costs && term < trial->term_count; term++)
        search->costs[trial->terms[term]] = trial->after[term];
    if (search->fans.leaving)
        tin_fans_follow_flip(&search->fans, &trial->quad);
    tin_fit_follow_flip(&search->fit, &trial->quad);
    search->flips++;
}
