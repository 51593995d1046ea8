/* Dyer and Hong's edge swapping. Call a vertex an anchor if it is on the border, or has degree 4 or
 * an odd degree. A vertex is type-O if it is an anchor, or has a non-degenerate edge to one.
 *
 * Swapping an edge at a vertex that is not type-O makes anchors of both its ends, and of at least
 * one apex, while it costs the other apex at most. So the anchors grow in number, and it ends. */
#include <math.h>

#include "optimize/solvers.h"

typedef struct {
    tin_search *search;
    uint32_t *degrees; /* right for inner vertices */
    tin_index_array candidates;
} swapper;

static bool is_anchor(const swapper *state, uint32_t vertex, int more_edges)
{
    const uint32_t degree = state->degrees[vertex] + (uint32_t)more_edges;
    return state->search->fans.gap_count[vertex] > 0 || degree == 4 || degree % 2 == 1;
}

/* Whether the edges on either side of this one, at its origin, are collinear. */
static bool is_degenerate(const tin_surface *surface, uint32_t edge)
{
    const tin_quad quad = tin_quad_around(surface, edge);
    return tin_orientation(quad.points[3], quad.points[0], quad.points[1]) == 0;
}

static bool is_type_o(const swapper *state, uint32_t vertex)
{
    if (is_anchor(state, vertex, 0))
        return true;
    const tin_surface *surface = state->search->surface;
    const uint32_t first = state->search->fans.leaving[vertex];
    uint32_t edge = first;
    do {
        if (is_anchor(state, tin_mesh_target(&surface->mesh, edge), 0) &&
            !is_degenerate(surface, edge))
            return true;
        edge = tin_mesh_turn_left(&surface->mesh, edge);
    } while (edge != first);
    return false;
}

static int degree_change(int corner)
{
    return corner % 2 == 1 ? 1 : -1;
}

static bool adds_anchors(const swapper *state, const tin_quad *quad)
{
    int gain = 0;
    for (int corner = 0; corner < 4; corner++)
        gain += is_anchor(state, quad->corners[corner], degree_change(corner)) -
                is_anchor(state, quad->corners[corner], 0);
    return gain > 0;
}

static double flipped_aspect(const tin_quad *quad)
{
    return fmax(tin_aspect(quad->points[1], quad->points[2], quad->points[3]),
                tin_aspect(quad->points[3], quad->points[0], quad->points[1]));
}

/* Makes the allowed swap with the best shape, among every second candidate from `first` on. */
static bool swap_best(swapper *state, size_t first)
{
    tin_search *search = state->search;
    tin_trial best = {0};
    double lowest = NAN;
    for (size_t index = first; index < state->candidates.count; index += 2) {
        tin_quad quad;
        if (!tin_search_can_flip(search, state->candidates.items[index], &quad) ||
            !adds_anchors(state, &quad))
            continue;
        const double aspect = flipped_aspect(&quad);
        if ((isnan(lowest) || aspect < lowest) && tin_search_keeps_max_error(search, &quad)) {
            best.quad = quad;
            lowest = aspect;
        }
    }
    if (isnan(lowest))
        return false;
    for (int corner = 0; corner < 4; corner++)
        state->degrees[best.quad.corners[corner]] += (uint32_t)degree_change(corner);
    tin_search_record_flip(search, &best);
    tin_mesh_flip(&search->surface->mesh, best.quad.edge);
    return true;
}

/* Where breaklines or the error limit hold every edge at the vertex, one that faces it will do. */
static tin_status mend(swapper *state, uint32_t vertex)
{
    const tin_search *search = state->search;
    state->candidates.count = 0;
    TIN_TRY(tin_fans_list_edges(search->context, &search->fans, &search->surface->mesh, vertex,
                                &state->candidates));
    if (!swap_best(state, 0))
        (void)swap_best(state, 1);
    return tin_check_cancel(search->context);
}

/* The last pass swaps nothing, and so verifies every vertex. */
static tin_status swap_all(swapper *state, uint32_t *remaining)
{
    const tin_search *search = state->search;
    const tin_mesh *mesh = &search->surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        state->degrees[mesh->origin[edge]]++;
    uint64_t flips;
    do {
        flips = search->flips;
        *remaining = 0;
        for (uint32_t vertex = 0; vertex < search->surface->vertices.count; vertex++) {
            if (is_type_o(state, vertex))
                continue;
            ++*remaining;
            TIN_TRY(mend(state, vertex));
        }
    } while (search->flips > flips);
    return TIN_OK;
}

tin_status tin_make_type_o(tin_search *search, uint32_t *remaining)
{
    swapper state = {.search = search};
    state.degrees =
        tin_alloc_zeroed(search->context, search->surface->vertices.count, sizeof *state.degrees);
    const tin_status status = state.degrees ? swap_all(&state, remaining) : TIN_ERROR_MEMORY;
    tin_free(state.degrees);
    tin_free(state.candidates.items);
    return status;
}
