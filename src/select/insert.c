#include "select/insert.h"

#include "mesh/flips.h"
#include "select/edits.h"
#include "select/site.h"

static bool breaks_delaunay_between_cells(const tin_draft *draft, uint32_t edge)
{
    const tin_mesh *mesh = &draft->surface->mesh;
    const tin_point a = tin_draft_plan(draft, mesh->origin[edge]);
    const tin_point b = tin_draft_plan(draft, tin_mesh_target(mesh, edge));
    const tin_point c = tin_draft_plan(draft, tin_mesh_apex(mesh, edge));
    const tin_point d = tin_draft_plan(draft, tin_mesh_apex(mesh, mesh->link[edge]));
    return tin_in_circle(&a, &b, &c, &d);
}

/* Exact, as cell centres' plan coordinates are. */
static inline tin_point offset_of(const tin_frame *frame, const tin_node *node,
                                  const tin_node *from)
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

static tin_status insert_at(tin_patch *patch, tin_site where, tin_insertion insertion,
                            uint32_t *spoke)
{
    tin_draft *draft = patch->draft;
    tin_mesh *mesh = &patch->mesh;
    TIN_TRY(TIN_ARRAY_RESERVE(draft->context, &patch->pending, 4));
    const bool is_on_line =
        where.relation == TIN_SITE_ON_EDGE && !tin_mesh_is_free(mesh, where.edge);
    const uint32_t vertex = patch->next_node++;
    const double z = tin_grid_height(draft->terrain, where.cell.column, where.cell.row);
    draft->nodes[vertex] =
        (tin_node){where.cell.column, where.cell.row, (float)z, is_on_line ? TIN_NODE_ON_LINE : 0};
    draft->removal_costs[vertex] = INFINITY;
    patch->vertex_change++;

    const uint32_t first_new = mesh->triangle_count;
    patch->pending.count = 3;
    if (where.relation == TIN_SITE_INSIDE)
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

/* Splitting ends in halves of cells, so splitting a better shape could spread to every cell. */
static bool is_thinner_than_half_a_cell(const tin_draft *draft, uint32_t triangle)
{
    const tin_frame *frame = &draft->terrain->frame;
    const double of_half_a_cell =
        tin_excess_of(draft, 1, 0, fabs(frame->row_skew), frame->row_step, frame->row_step);
    return tin_draft_excess(draft, triangle) > of_half_a_cell * (1 + 1e-6);
}

tin_status tin_patch_insert(tin_patch *patch, uint32_t triangle, bool mends_shape,
                            tin_insertion insertion, uint32_t *spoke)
{
    tin_draft *draft = patch->draft;
    *spoke = TIN_NONE;
    tin_site where = {.relation = TIN_SITE_NOWHERE};
    if (!mends_shape)
        where = tin_site_of_worst_cell(patch, triangle);
    else if (is_thinner_than_half_a_cell(draft, triangle))
        where = tin_site_in_sliver(patch, triangle);
    if (tin_site_is_at_seam(patch, where))
        return TIN_OK;
    if (tin_site_is_open(patch, where))
        return insert_at(patch, where, insertion, spoke);
    /* Among crowded vertices no cell is free. Later insertions repair the error of a flip. */
    for (uint32_t edge = 3 * triangle; mends_shape && edge < 3 * triangle + 3; edge++)
        if (tin_patch_is_seam(patch, edge) ||
            (tin_mesh_is_free(&patch->mesh, edge) && tin_force_flip_for_shape(patch, edge)))
            return TIN_OK;
    draft->facets[triangle].marks &= ~(uint32_t)(mends_shape ? TIN_MARK_MEND : TIN_MARK_INSERT);
    return TIN_OK;
}

static bool rescores_if_flipped(void *data, uint32_t edge)
{
    tin_draft *draft = data;
    if (!breaks_delaunay(draft, edge))
        return false;
    tin_trial after[2];
    tin_trials_after_flip(draft, edge, after);
    const uint32_t triangles[2] = {edge / 3, draft->surface->mesh.link[edge] / 3};
    for (int i = 0; i < 2; i++)
        draft->facets[triangles[i]] =
            tin_trial_score(draft, &after[i], tin_trial_excess(draft, &after[i]));
    return true;
}

tin_status tin_draft_restore_delaunay(tin_draft *draft, tin_index_array *pending)
{
    return tin_mesh_flip_pending(draft->context, &draft->surface->mesh, pending, TIN_RECHECK_ALL,
                                 rescores_if_flipped, draft);
}
