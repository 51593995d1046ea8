#include "select/insert.h"

#include "mesh/flips.h"
#include "select/edits.h"

static tin_point plan_of(const tin_draft *draft, uint32_t vertex)
{
    const tin_node *node = &draft->nodes[vertex];
    if (node->flags & TIN_NODE_BETWEEN_CELLS)
        return draft->surface->vertices.items[vertex];
    return tin_grid_plan(draft->terrain, node->column, node->row, 0);
}

static int side_of(const tin_patch *patch, uint32_t edge, tin_cell cell)
{
    const tin_draft *draft = patch->draft;
    const uint32_t ends[2] = {patch->mesh.origin[edge], tin_mesh_target(&patch->mesh, edge)};
    const tin_node *a = &draft->nodes[ends[0]];
    const tin_node *b = &draft->nodes[ends[1]];
    if ((a->flags | b->flags) & TIN_NODE_BETWEEN_CELLS) {
        const tin_point p[3] = {plan_of(draft, ends[0]), plan_of(draft, ends[1]),
                                tin_grid_plan(draft->terrain, cell.column, cell.row, 0)};
        return tin_orientation(&p[0], &p[1], &p[2]);
    }
    const int64_t area = (int64_t)(b->column - a->column) * (cell.row - a->row) -
                         (int64_t)(b->row - a->row) * (cell.column - a->column);
    return (area > 0) - (area < 0);
}

typedef enum { INSIDE, ON_EDGE, BEYOND_EDGE, NOWHERE } relation;

typedef struct {
    relation relation;
    uint32_t edge; /* the one that the relation names, else any of the triangle's */
    tin_cell cell;
} site;

static site relate(const tin_patch *patch, uint32_t triangle, tin_cell cell)
{
    site found = {INSIDE, 3 * triangle, cell};
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const int side = side_of(patch, edge, cell);
        if (side < 0)
            return (site){BEYOND_EDGE, edge, cell};
        if (side == 0)
            found = (site){found.relation == INSIDE ? ON_EDGE : NOWHERE, edge, cell};
    }
    return found;
}

/* ---- The worst cell ---- */

typedef struct {
    double error;
    tin_cell cell;
} worst_cell;

static void keep_worst(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    worst_cell *worst = data;
    for (int32_t i = 0; i < count; i++)
        if (fabs(errors[i]) > worst->error)
            *worst = (worst_cell){fabs(errors[i]), {column + i, row}};
}

static site find_worst_cell(const tin_patch *patch, uint32_t triangle)
{
    const tin_draft *draft = patch->draft;
    const tin_trial trial = tin_trial_at(draft, triangle);
    worst_cell worst = {0};
    if (tin_trial_estimate(draft, &trial, &worst.cell).max_square > draft->noise * draft->noise) {
        const site estimated = relate(patch, triangle, worst.cell);
        if (estimated.relation == INSIDE || estimated.relation == ON_EDGE)
            return estimated;
    }
    /* The estimate is lost in rounding, or has found a corner that does not lie on the terrain. */
    tin_point p[3];
    tin_trial_points(draft, &trial, p);
    tin_scan_visit(draft->scanner.grid, &p[0], &p[1], &p[2],
                   tin_trial_rule(&trial) | TIN_SCAN_WITHOUT_CORNERS, keep_worst, &worst);
    return worst.error > 0 ? relate(patch, triangle, worst.cell) : (site){.relation = NOWHERE};
}

/* ---- A cell that breaks up a sliver ---- */

static uint32_t longest_edge(const tin_patch *patch, uint32_t triangle)
{
    uint32_t longest = 3 * triangle;
    double longest_square = 0;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const tin_point a = plan_of(patch->draft, patch->mesh.origin[edge]);
        const tin_point b = plan_of(patch->draft, tin_mesh_target(&patch->mesh, edge));
        const double square = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
        if (square > longest_square) {
            longest_square = square;
            longest = edge;
        }
    }
    return longest;
}

/* The cell nearest the edge's middle; on a line, the nearest of those that lie on it. */
static tin_cell middle_of(const tin_patch *patch, uint32_t edge)
{
    const tin_node *a = &patch->draft->nodes[patch->mesh.origin[edge]];
    const tin_node *b = &patch->draft->nodes[tin_mesh_target(&patch->mesh, edge)];
    if (!(patch->mesh.link[edge] & TIN_LINK_CONSTRAINED))
        return (tin_cell){(a->column + b->column) / 2, (a->row + b->row) / 2};
    const tin_cell run = {b->column - a->column, b->row - a->row};
    const tin_cell step = tin_cell_step(run);
    const int32_t steps = step.column != 0 ? run.column / step.column
                          : step.row != 0  ? run.row / step.row
                                           : 0;
    return (tin_cell){a->column + steps / 2 * step.column, a->row + steps / 2 * step.row};
}

static site find_sliver_cell(const tin_patch *patch, uint32_t triangle)
{
    enum { MAX_STEPS = 16 };
    const tin_cell cell = middle_of(patch, longest_edge(patch, triangle));
    site found = relate(patch, triangle, cell);
    for (int step = 0; step < MAX_STEPS && found.relation == BEYOND_EDGE; step++) {
        if (!tin_mesh_is_free(&patch->mesh, found.edge))
            break;
        found = relate(patch, patch->mesh.link[found.edge] / 3, cell);
    }
    return found;
}

/* ---- Insertion ---- */

static bool breaks_delaunay_between_cells(const tin_draft *draft, uint32_t edge)
{
    const tin_mesh *mesh = &draft->surface->mesh;
    const tin_point a = plan_of(draft, mesh->origin[edge]);
    const tin_point b = plan_of(draft, tin_mesh_target(mesh, edge));
    const tin_point c = plan_of(draft, tin_mesh_apex(mesh, edge));
    const tin_point d = plan_of(draft, tin_mesh_apex(mesh, mesh->link[edge]));
    return tin_in_circle(&a, &b, &c, &d);
}

/* Exact, as cell centres' plan coordinates are. */
static inline tin_point offset_of(const tin_frame *frame, const tin_node *node, const tin_node *from)
{
    return tin_frame_source_to_plan(
        frame, (tin_point){node->column - from->column, node->row - from->row, 0});
}

static inline __attribute__((always_inline)) bool breaks_delaunay(void *data, uint32_t edge)
{
    const tin_draft *draft = data;
    const tin_mesh *mesh = &draft->surface->mesh;
    const tin_trial own = tin_trial_at(draft, edge / 3);
    const tin_node *far = &draft->nodes[tin_mesh_apex(mesh, mesh->link[edge])];
    if (!tin_trial_is_on_cells(&own) || (far->flags & TIN_NODE_BETWEEN_CELLS))
        return breaks_delaunay_between_cells(draft, edge);
    const tin_frame *frame = &draft->terrain->frame;
    const tin_point a = offset_of(frame, own.node[0], far);
    const tin_point b = offset_of(frame, own.node[1], far);
    const tin_point c = offset_of(frame, own.node[2], far);
    return tin_in_circle(&a, &b, &c, &(tin_point){0});
}

/* The vertex's edge in this triangle, turned right as far as the border if there is one. */
static uint32_t rightmost_spoke(const tin_mesh *mesh, uint32_t triangle, uint32_t vertex)
{
    uint32_t first = 3 * triangle;
    while (mesh->origin[first] != vertex)
        first++;
    uint32_t spoke = first;
    for (uint32_t next; (next = tin_mesh_turn_right(mesh, spoke)) != TIN_NONE && next != first;)
        spoke = next;
    return spoke;
}

static tin_status insert_at(tin_patch *patch, site where, tin_insertion insertion, uint32_t *spoke)
{
    tin_draft *draft = patch->draft;
    tin_mesh *mesh = &patch->mesh;
    TIN_TRY(TIN_ARRAY_RESERVE(draft->context, &patch->pending, 4));
    const bool is_on_line = where.relation == ON_EDGE && !tin_mesh_is_free(mesh, where.edge);
    const uint32_t vertex = patch->next_node++;
    const double z = tin_grid_height(draft->terrain, where.cell.column, where.cell.row);
    draft->nodes[vertex] =
        (tin_node){where.cell.column, where.cell.row, (float)z, is_on_line ? TIN_NODE_ON_LINE : 0};
    draft->removal_costs[vertex] = INFINITY;
    patch->vertex_change++;

    const uint32_t first_new = mesh->triangle_count;
    patch->pending.count = 3;
    if (where.relation == INSIDE)
        tin_mesh_split_triangle(mesh, where.edge / 3, vertex, patch->pending.items);
    else
        patch->pending.count = tin_mesh_split_edge(mesh, where.edge, vertex, patch->pending.items);
    TIN_TRY(tin_mesh_flip_pending(draft->context, mesh, &patch->pending, TIN_RECHECK_FAR,
                                  breaks_delaunay, draft));

    *spoke = rightmost_spoke(mesh, where.edge / 3, vertex);
    for (uint32_t at = *spoke; at != TIN_NONE; at = tin_mesh_next_spoke(mesh, at, *spoke)) {
        patch->cost_change -= at / 3 < first_new ? draft->facets[at / 3].cost : 0;
        tin_draft_score(draft, at / 3);
        patch->cost_change += draft->facets[at / 3].cost;
    }
    if (insertion == TIN_INSERT_DELAUNAY)
        return TIN_OK;
    for (uint32_t at = *spoke; at != TIN_NONE; at = tin_mesh_next_spoke(mesh, at, *spoke)) {
        TIN_TRY(TIN_ARRAY_PUSH(draft->context, &patch->pending, tin_edge_next(at)));
        TIN_TRY(TIN_ARRAY_PUSH(draft->context, &patch->pending, at));
    }
    *spoke = TIN_NONE;
    return tin_patch_flip_pending(patch);
}

tin_status tin_patch_insert(tin_patch *patch, uint32_t triangle, bool mends_shape,
                            tin_insertion insertion, uint32_t *spoke)
{
    tin_draft *draft = patch->draft;
    *spoke = TIN_NONE;
    const site where =
        mends_shape ? find_sliver_cell(patch, triangle) : find_worst_cell(patch, triangle);
    const bool names_edge = where.relation == ON_EDGE || where.relation == BEYOND_EDGE;
    if (names_edge && tin_patch_is_seam(patch, where.edge))
        return TIN_OK;
    if ((where.relation == INSIDE || where.relation == ON_EDGE) &&
        !isnan(tin_grid_height(draft->scanner.grid, where.cell.column, where.cell.row)))
        return insert_at(patch, where, insertion, spoke);
    /* Among crowded vertices no cell is free. Later insertions repair the error of a flip. */
    for (uint32_t edge = 3 * triangle; mends_shape && edge < 3 * triangle + 3; edge++)
        if (tin_patch_is_seam(patch, edge) ||
            (tin_mesh_is_free(&patch->mesh, edge) && tin_force_flip_for_shape(patch, edge)))
            return TIN_OK;
    draft->facets[triangle].marks &= ~(uint32_t)TIN_MARK_INSERT;
    return TIN_OK;
}

static bool rescores_if_flipped(void *data, uint32_t edge)
{
    tin_draft *draft = data;
    if (!breaks_delaunay(draft, edge))
        return false;
    tin_trial after[2];
    tin_trials_after_flip(draft, edge, after);
    draft->facets[edge / 3] = tin_trial_score(draft, &after[0], 0);
    draft->facets[draft->surface->mesh.link[edge] / 3] = tin_trial_score(draft, &after[1], 0);
    return true;
}

tin_status tin_draft_restore_delaunay(tin_draft *draft, tin_index_array *pending)
{
    return tin_mesh_flip_pending(draft->context, &draft->surface->mesh, pending, TIN_RECHECK_ALL,
                                 rescores_if_flipped, draft);
}
