/* The terms of each kind of criterion, and how a flip changes them. */
#include <math.h>

#include "optimize/search.h"

enum { DIAGONAL = 4, TERMS_PER_CHECK = 1 << 16 };

static tin_cost_kind kind_of(const tin_search *search)
{
    return search->options->criterion->kind;
}

double tin_search_edge_cost(const tin_search *search, uint32_t edge, uint32_t left, uint32_t right)
{
    const tin_surface *surface = search->surface;
    return tin_criterion_of_edge(search->options->criterion, &surface->frame,
                                 tin_surface_origin(surface, edge),
                                 tin_surface_origin(surface, tin_edge_next(edge)),
                                 &surface->vertices.items[left], &surface->vertices.items[right]);
}

static double cost_with_apex(const tin_search *search, uint32_t edge, uint32_t apex)
{
    if (!tin_search_counts_edge(search, edge))
        return TIN_NO_COST;
    const tin_mesh *mesh = &search->surface->mesh;
    return tin_search_edge_cost(search, edge, apex, tin_mesh_apex(mesh, tin_mesh_twin(mesh, edge)));
}

static double present_edge_cost(const tin_search *search, uint32_t edge)
{
    return cost_with_apex(search, edge, tin_mesh_apex(&search->surface->mesh, edge));
}

double tin_search_cost(const tin_search *search, uint32_t term)
{
    return search->costs ? search->costs[term] : present_edge_cost(search, term);
}

/* An edge's part in a vertex's cost. Rounded so that sums are exact, and do not drift as flips add
 * and subtract. */
static double share_of(double edge_cost)
{
    return edge_cost > 0 ? rint(edge_cost * 0x1p30) * 0x1p-30 : 0;
}

static void store_vertex_costs(tin_search *search)
{
    const tin_mesh *mesh = &search->surface->mesh;
    for (size_t vertex = 0; vertex < search->surface->vertices.count; vertex++)
        search->costs[vertex] = TIN_NO_COST;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_twin(mesh, edge) < edge || !tin_search_counts_edge(search, edge))
            continue;
        const double share = share_of(present_edge_cost(search, edge));
        double *from = &search->costs[mesh->origin[edge]];
        double *to = &search->costs[tin_mesh_target(mesh, edge)];
        *from = fmax(*from, 0) + share;
        *to = fmax(*to, 0) + share;
    }
}

static tin_status store_triangle_costs(tin_search *search)
{
    for (uint32_t triangle = 0; triangle < search->surface->mesh.triangle_count; triangle++) {
        TIN_TRY(tin_check_cancel(search->context));
        search->costs[triangle] = search->in_buffer[triangle]
                                      ? TIN_NO_COST
                                      : tin_fit_squared_error(&search->fit, triangle);
    }
    return TIN_OK;
}

static uint32_t term_limit(const tin_search *search)
{
    const tin_surface *surface = search->surface;
    if (kind_of(search) == TIN_COST_PER_EDGE)
        return tin_mesh_edge_count(&surface->mesh);
    return kind_of(search) == TIN_COST_PER_VERTEX ? (uint32_t)surface->vertices.count
                                                  : surface->mesh.triangle_count;
}

tin_status tin_search_store_costs(tin_search *search)
{
    if (kind_of(search) == TIN_COST_PER_EDGE)
        return TIN_OK;
    search->costs = tin_alloc(search->context, term_limit(search), sizeof *search->costs);
    if (!search->costs)
        return TIN_ERROR_MEMORY;
    if (kind_of(search) == TIN_COST_PER_TRIANGLE)
        return store_triangle_costs(search);
    store_vertex_costs(search);
    return TIN_OK;
}

/* The four sides, then the diagonal. */
static void try_edges(const tin_search *search, tin_trial *trial)
{
    const tin_quad *quad = &trial->quad;
    const uint32_t renamed[] = {quad->sides[0], quad->edge, quad->sides[2], quad->twin,
                                quad->sides[3]};
    memcpy(trial->terms, renamed, sizeof renamed);
    trial->term_count = 5;
    for (int side = 0; side < 4; side++) {
        trial->before[side] = present_edge_cost(search, quad->sides[side]);
        trial->after[side] =
            cost_with_apex(search, quad->sides[side], quad->corners[tin_quad_new_apex(side)]);
    }
    trial->before[DIAGONAL] = present_edge_cost(search, quad->edge);
    trial->after[DIAGONAL] =
        tin_criterion_of_edge(search->options->criterion, &search->surface->frame, quad->points[1],
                              quad->points[3], quad->points[0], quad->points[2]);
}

static void try_vertices(const tin_search *search, tin_trial *trial)
{
    tin_trial edges = {.quad = trial->quad};
    try_edges(search, &edges);
    trial->term_count = 4;
    for (int corner = 0; corner < 4; corner++) {
        const int arriving = (corner + 3) % 4;
        const double diagonal =
            corner % 2 == 1 ? share_of(edges.after[DIAGONAL]) : -share_of(edges.before[DIAGONAL]);
        trial->terms[corner] = trial->quad.corners[corner];
        trial->before[corner] = search->costs[trial->terms[corner]];
        trial->after[corner] = fmax(trial->before[corner], 0) + diagonal +
                               (share_of(edges.after[corner]) - share_of(edges.before[corner])) +
                               (share_of(edges.after[arriving]) - share_of(edges.before[arriving]));
    }
}

static void try_triangles(const tin_search *search, tin_trial *trial)
{
    trial->term_count = 2;
    trial->terms[0] = trial->quad.edge / 3;
    trial->terms[1] = trial->quad.twin / 3;
    trial->before[0] = search->costs[trial->terms[0]];
    trial->before[1] = search->costs[trial->terms[1]];
    tin_fit_flipped_squared_errors(&search->fit, &trial->quad, trial->after);
}

bool tin_search_try_flip(const tin_search *search, uint32_t edge, tin_trial *trial)
{
    if (!tin_search_can_flip(search, edge, &trial->quad))
        return false;
    if (kind_of(search) == TIN_COST_PER_EDGE)
        try_edges(search, trial);
    else if (kind_of(search) == TIN_COST_PER_VERTEX)
        try_vertices(search, trial);
    else
        try_triangles(search, trial);
    return true;
}

tin_status tin_search_list_flips(const tin_search *search, uint32_t term, tin_index_array *edges)
{
    if (kind_of(search) == TIN_COST_PER_VERTEX)
        return tin_fans_list_edges(search->context, &search->fans, &search->surface->mesh, term,
                                   edges);
    if (kind_of(search) == TIN_COST_PER_TRIANGLE) {
        for (uint32_t side = 0; side < 3; side++)
            TIN_TRY(TIN_ARRAY_PUSH(search->context, edges, 3 * term + side));
        return TIN_OK;
    }
    const tin_quad quad = tin_quad_around(search->surface, term);
    for (int side = 0; side < 4; side++)
        TIN_TRY(TIN_ARRAY_PUSH(search->context, edges, quad.sides[side]));
    return TIN_ARRAY_PUSH(search->context, edges, term);
}

/* Like tin_search_cost, but an edge counts under one of its names only. */
static double cost_once(const tin_search *search, uint32_t term)
{
    if (!search->costs && tin_mesh_twin(&search->surface->mesh, term) < term)
        return TIN_NO_COST;
    return tin_search_cost(search, term);
}

double tin_search_total_cost(const tin_search *search)
{
    double total = 0;
    bool any_counts = false;
    for (uint32_t term = 0, limit = term_limit(search); term < limit; term++) {
        const double cost = cost_once(search, term);
        if (cost >= 0) {
            total += cost;
            any_counts = true;
        }
    }
    return any_counts ? total : NAN;
}

tin_status tin_search_rank_terms(const tin_search *search, tin_heap *heap)
{
    const uint32_t limit = term_limit(search);
    TIN_TRY(TIN_ARRAY_RESERVE(search->context, heap, search->costs ? limit : limit / 2));
    for (uint32_t term = 0; term < limit; term++) {
        if (term % TERMS_PER_CHECK == 0)
            TIN_TRY(tin_progress(search->context, "optimize", (double)term / limit));
        const double cost = cost_once(search, term);
        if (cost >= 0)
            heap->items[heap->count++] = (tin_heap_entry){cost, term, 0};
    }
    tin_heap_build(heap);
    return TIN_OK;
}
