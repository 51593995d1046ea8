/* What the solvers share: the costs, what a flip would do to them, and which flips are allowed.
 * A term is whatever has a cost: an edge, named by either half, a vertex or a triangle. */
#ifndef TIN_OPTIMIZE_SEARCH_H
#define TIN_OPTIMIZE_SEARCH_H

#include "base/heap.h"
#include "optimize/fans.h"
#include "optimize/fit.h"
#include "optimize/optimize.h"

/* The cost of a term that does not count: on the border, or in the buffer. */
#define TIN_NO_COST (-1.0)

enum { TIN_FLIP_TERMS = 5 };

typedef struct {
    tin_context *context;
    tin_surface *surface;
    const tin_optimize_options *options;
    tin_order_counter counter;
    bool *in_buffer; /* for each triangle; a flip never changes it */
    double *costs;   /* of each vertex or triangle; edges' costs are not kept */
    tin_fans fans;   /* where the criterion is about vertices */
    tin_fit fit;     /* where the criterion or a limit is about error */
    uint64_t flips;
} tin_search;

/* A flip that has not been made, and the costs it changes. */
typedef struct {
    tin_quad quad;
    int term_count;
    uint32_t terms[TIN_FLIP_TERMS]; /* as they are named after the flip */
    double before[TIN_FLIP_TERMS];
    double after[TIN_FLIP_TERMS];
} tin_trial;

/* Whether an edge has two triangles, both outside the buffer. */
static inline bool tin_search_counts_edge(const tin_search *search, uint32_t edge)
{
    const uint32_t twin = tin_mesh_twin(&search->surface->mesh, edge);
    return twin != TIN_NONE && !search->in_buffer[edge / 3] && !search->in_buffer[twin / 3];
}

/* Whether an edge counts, is free, and flips into two sound triangles. Fills `quad`. */
bool tin_search_can_flip(const tin_search *search, uint32_t edge, tin_quad *quad);

/* The larger order of a flip's two triangles, or some number past `limit`. */
uint32_t tin_search_flip_order(const tin_search *search, const tin_quad *quad, uint32_t limit);

bool tin_search_keeps_max_error(const tin_search *search, const tin_quad *quad);

/* Brings the records up to date for a flip that the caller makes next. */
void tin_search_record_flip(tin_search *search, const tin_trial *trial);

/* costs.c */

/* Fills `costs`, once the buffer and the fit are there. */
tin_status tin_search_store_costs(tin_search *search);

double tin_search_cost(const tin_search *search, uint32_t term);

/* The cost of an inner edge if its triangle's apex were `left` and its twin's `right`. */
double tin_search_edge_cost(const tin_search *search, uint32_t edge, uint32_t left, uint32_t right);

/* Fills a trial, unless the edge cannot flip. */
bool tin_search_try_flip(const tin_search *search, uint32_t edge, tin_trial *trial);

/* Appends the edges whose flip changes a term's cost. */
tin_status tin_search_list_flips(const tin_search *search, uint32_t term, tin_index_array *edges);

/* NaN if no term counts. */
double tin_search_total_cost(const tin_search *search);

/* Puts every term that counts into an empty heap, with its cost as the key and a stamp of 0. */
tin_status tin_search_rank_terms(const tin_search *search, tin_heap *heap);

#endif
