/* The exact solver for order 1, after van Kreveld, Löffler and Silveira.
 *
 * Every order-1 triangulation is the Delaunay one with some flippable quadrilaterals flipped, and
 * these never overlap. Each is a variable, true if flipped. An edge's cost depends on two of them
 * at most, so forbidding one of its costs is a 2-SAT clause.
 *
 * Clauses leave a heap worst first, and the optimum is the threshold at which they first cannot be
 * met. A quadrilateral is opened, and its flipped costs join the heap, only when a clause could be
 * met by flipping it: any other may as well stay Delaunay. */
#include <math.h>
#include <two_sat.h>

#include "optimize/solvers.h"

/* A heap entry's stamp says which of the edge's triangles are flipped. */
enum { NEAR_FLIPPED = 1, FAR_FLIPPED = 2, BOTH_FLIPPED = 3 };

enum { NOT_OPENED = 0, NOT_FLIPPABLE = -1 };

typedef struct {
    tin_search *search;
    tin_heap *ranked;
    int32_t *literals;         /* for each triangle: its quadrilateral's, or one of the above */
    tin_index_array diagonals; /* for each variable */
    TIN_ARRAY(tin_sat_clause) clauses;
    TIN_ARRAY(double) costs; /* that each clause forbids */
    TIN_ARRAY(bool) values;
} problem;

/* The apex that faces a side of an opened quadrilateral once that is flipped. */
static uint32_t flipped_apex(const problem *state, uint32_t side)
{
    const tin_mesh *mesh = &state->search->surface->mesh;
    const uint32_t diagonal = state->diagonals.items[state->literals[side / 3] - 1];
    return tin_mesh_apex(mesh, diagonal / 3 == side / 3 ? mesh->link[diagonal] : diagonal);
}

static tin_status rank(problem *state, double cost, uint32_t edge, uint32_t flipped)
{
    return tin_heap_push(state->search->context, state->ranked,
                         (tin_heap_entry){cost, edge, flipped});
}

static tin_status rank_flipped_side(problem *state, uint32_t side)
{
    const tin_search *search = state->search;
    if (!tin_search_counts_edge(search, side))
        return TIN_OK;
    const uint32_t outside = tin_mesh_twin(&search->surface->mesh, side);
    const uint32_t apex = flipped_apex(state, side);
    const uint32_t far_apex = tin_mesh_apex(&search->surface->mesh, outside);
    TIN_TRY(rank(state, tin_search_edge_cost(search, side, apex, far_apex), side, NEAR_FLIPPED));
    /* A neighbour that is opened later ranks this pair itself. */
    if (state->literals[outside / 3] <= 0)
        return TIN_OK;
    const double cost = tin_search_edge_cost(search, side, apex, flipped_apex(state, outside));
    return rank(state, cost, side, BOTH_FLIPPED);
}

static tin_status add_variable(problem *state, const tin_quad *quad)
{
    const tin_search *search = state->search;
    TIN_TRY(TIN_ARRAY_PUSH(search->context, &state->diagonals, quad->edge));
    state->literals[quad->edge / 3] = (int32_t)state->diagonals.count;
    state->literals[quad->twin / 3] = (int32_t)state->diagonals.count;
    for (int side = 0; side < 4; side++)
        TIN_TRY(rank_flipped_side(state, quad->sides[side]));
    const double cost =
        tin_criterion_of_edge(search->options->criterion, &search->surface->frame, quad->points[1],
                              quad->points[3], quad->points[0], quad->points[2]);
    return rank(state, cost, quad->edge, BOTH_FLIPPED);
}

static tin_status open_triangle(problem *state, uint32_t triangle)
{
    if (state->literals[triangle] != NOT_OPENED)
        return TIN_OK;
    const tin_search *search = state->search;
    state->literals[triangle] = NOT_FLIPPABLE;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        tin_quad quad;
        if (tin_search_can_flip(search, edge, &quad) &&
            state->literals[quad.twin / 3] == NOT_OPENED &&
            tin_search_flip_order(search, &quad, 1) <= 1 &&
            tin_search_keeps_max_error(search, &quad))
            return add_variable(state, &quad);
    }
    return TIN_OK;
}

/* Forbids the worst cost left: one of the edge's triangles must be otherwise than it says. */
static tin_status add_clause(problem *state)
{
    tin_context *context = state->search->context;
    const tin_heap_entry entry = tin_heap_pop(state->ranked);
    const uint32_t halves[] = {entry.id, tin_mesh_twin(&state->search->surface->mesh, entry.id)};
    tin_sat_clause clause = {{0}};
    for (int half = 0; half < 2; half++) {
        TIN_TRY(open_triangle(state, halves[half] / 3));
        const int32_t literal = state->literals[halves[half] / 3];
        const bool is_flipped = entry.stamp & (half == 0 ? NEAR_FLIPPED : FAR_FLIPPED);
        if (literal != NOT_FLIPPABLE)
            clause.literals[half] = is_flipped ? -literal : literal;
    }
    TIN_TRY(TIN_ARRAY_PUSH(context, &state->clauses, clause));
    TIN_TRY(TIN_ARRAY_PUSH(context, &state->costs, entry.key));
    return tin_check_cancel(context);
}

static tin_status prefer_delaunay(problem *state)
{
    TIN_TRY(TIN_ARRAY_RESERVE(state->search->context, &state->values, state->diagonals.count + 1));
    memset(state->values.items, 0, state->diagonals.count * sizeof(bool));
    return TIN_OK;
}

static tin_status solve(problem *state, size_t clause_count, bool *is_solved)
{
    const tin_sat_outcome outcome = tin_sat_solve(state->clauses.items, clause_count,
                                                  state->values.items, state->diagonals.count);
    if (outcome == TIN_SAT_OUT_OF_MEMORY)
        return tin_fail(state->search->context, TIN_ERROR_MEMORY,
                        "out of memory in the exact solver; try --solver lop");
    *is_solved = outcome == TIN_SAT_SOLVED;
    return tin_check_cancel(state->search->context);
}

/* Doubles the clauses until they cannot be met, as happens at the latest when all are in, then
 * bisects for the first that is too many. */
static tin_status find_optimum(problem *state, double *optimum)
{
    size_t possible = 0;
    size_t impossible = SIZE_MAX;
    while (possible + 1 < impossible) {
        size_t count = possible + (impossible - possible) / 2;
        if (impossible == SIZE_MAX) {
            while (state->clauses.count <= 2 * possible && state->ranked->count > 0)
                TIN_TRY(add_clause(state));
            count = state->clauses.count;
        }
        bool is_solved = false;
        TIN_TRY(prefer_delaunay(state));
        TIN_TRY(solve(state, count, &is_solved));
        *(is_solved ? &possible : &impossible) = count;
    }
    *optimum = INFINITY;
    for (size_t clause = 0; clause < impossible; clause++)
        *optimum = fmin(*optimum, state->costs.items[clause]);
    return TIN_OK;
}

static tin_status keep_clauses_above(problem *state, double optimum)
{
    while (state->ranked->count > 0 && state->ranked->items[0].key > optimum)
        TIN_TRY(add_clause(state));
    size_t kept = 0;
    for (size_t clause = 0; clause < state->clauses.count; clause++) {
        if (state->costs.items[clause] > optimum)
            state->clauses.items[kept++] = state->clauses.items[clause];
    }
    state->clauses.count = kept;
    return TIN_OK;
}

/* As published, the method does not know which diagonal is the Delaunay one. Here it leans to the
 * one from the westernmost corner, which is a flip about half the time. */
static void prefer_westernmost(problem *state)
{
    for (size_t variable = 0; variable < state->diagonals.count; variable++) {
        const tin_quad quad =
            tin_quad_around(state->search->surface, state->diagonals.items[variable]);
        state->values.items[variable] =
            fmin(quad.points[1]->x, quad.points[3]->x) < fmin(quad.points[0]->x, quad.points[2]->x);
    }
}

/* A flip moves two sides to other half-edges, but no other quadrilateral's diagonal. */
static void make_flips(problem *state)
{
    tin_search *search = state->search;
    for (size_t variable = 0; variable < state->diagonals.count; variable++) {
        if (state->values.items[variable]) {
            tin_mesh_flip(&search->surface->mesh, state->diagonals.items[variable]);
            search->flips++;
        }
    }
}

static tin_status solve_problem(problem *state, double *optimum)
{
    tin_search *search = state->search;
    const bool keeps_delaunay = search->options->solver == TIN_SOLVER_EXACT;
    TIN_TRY(find_optimum(state, optimum));
    for (uint32_t triangle = 0; !keeps_delaunay && triangle < search->surface->mesh.triangle_count;
         triangle++) {
        TIN_TRY(tin_check_cancel(search->context));
        TIN_TRY(open_triangle(state, triangle));
    }
    TIN_TRY(keep_clauses_above(state, *optimum));
    TIN_TRY(prefer_delaunay(state));
    if (!keeps_delaunay)
        prefer_westernmost(state);
    bool is_solved = false;
    TIN_TRY(solve(state, state->clauses.count, &is_solved));
    if (!is_solved)
        return tin_fail(search->context, TIN_ERROR_INTERNAL,
                        "the exact solver lost its solution; please report this");
    make_flips(state);
    return TIN_OK;
}

tin_status tin_solve_order_one(tin_search *search, tin_heap *ranked, double *worst)
{
    problem state = {.search = search, .ranked = ranked};
    state.literals = tin_alloc_zeroed(search->context, search->surface->mesh.triangle_count,
                                      sizeof *state.literals);
    const tin_status status = state.literals ? solve_problem(&state, worst) : TIN_ERROR_MEMORY;
    tin_free(state.literals);
    tin_free(state.diagonals.items);
    tin_free(state.clauses.items);
    tin_free(state.costs.items);
    tin_free(state.values.items);
    return status;
}
