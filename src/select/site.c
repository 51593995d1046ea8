#include "select/site.h"

static int side_of(const tin_patch *patch, uint32_t edge, tin_cell cell)
{
    const tin_draft *draft = patch->draft;
    const uint32_t ends[2] = {patch->mesh.origin[edge], tin_mesh_target(&patch->mesh, edge)};
    const tin_node *a = &draft->nodes[ends[0]];
    const tin_node *b = &draft->nodes[ends[1]];
    if ((a->flags | b->flags) & TIN_NODE_BETWEEN_CELLS) {
        const tin_point p[3] = {tin_draft_plan(draft, ends[0]), tin_draft_plan(draft, ends[1]),
                                tin_grid_plan(draft->terrain, cell.column, cell.row, 0)};
        return tin_orientation(&p[0], &p[1], &p[2]);
    }
    const int64_t area = (int64_t)(b->column - a->column) * (cell.row - a->row) -
                         (int64_t)(b->row - a->row) * (cell.column - a->column);
    return (area > 0) - (area < 0);
}

static tin_site relate(const tin_patch *patch, uint32_t triangle, tin_cell cell)
{
    tin_site found = {TIN_SITE_INSIDE, 3 * triangle, cell};
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const int side = side_of(patch, edge, cell);
        if (side < 0)
            return (tin_site){TIN_SITE_BEYOND_EDGE, edge, cell};
        if (side == 0)
            found =
                (tin_site){found.relation == TIN_SITE_INSIDE ? TIN_SITE_ON_EDGE : TIN_SITE_NOWHERE,
                           edge, cell};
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

tin_site tin_site_of_worst_cell(const tin_patch *patch, uint32_t triangle)
{
    const tin_draft *draft = patch->draft;
    const tin_trial trial = tin_trial_at(draft, triangle);
    worst_cell worst = {0};
    if (tin_trial_estimate(draft, &trial, &worst.cell).max_square > draft->noise * draft->noise) {
        const tin_site estimated = relate(patch, triangle, worst.cell);
        if (estimated.relation == TIN_SITE_INSIDE || estimated.relation == TIN_SITE_ON_EDGE)
            return estimated;
    }
    /* The estimate is lost in rounding, or has found a corner that does not lie on the terrain. */
    tin_point p[3];
    tin_trial_points(draft, &trial, p);
    tin_scan_visit(draft->scanner.grid, &p[0], &p[1], &p[2],
                   tin_trial_rule(&trial) | TIN_SCAN_WITHOUT_CORNERS, keep_worst, &worst);
    return worst.error > 0 ? relate(patch, triangle, worst.cell)
                           : (tin_site){.relation = TIN_SITE_NOWHERE};
}

/* ---- A cell that breaks up a sliver ---- */

static uint32_t longest_edge(const tin_patch *patch, uint32_t triangle)
{
    uint32_t longest = 3 * triangle;
    double longest_square = 0;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const tin_point a = tin_draft_plan(patch->draft, patch->mesh.origin[edge]);
        const tin_point b = tin_draft_plan(patch->draft, tin_mesh_target(&patch->mesh, edge));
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

static tin_site walk_to(const tin_patch *patch, uint32_t triangle, tin_cell cell)
{
    enum { MAX_STEPS = 16 };
    tin_site found = relate(patch, triangle, cell);
    for (int step = 0; step < MAX_STEPS && found.relation == TIN_SITE_BEYOND_EDGE; step++) {
        if (!tin_mesh_is_free(&patch->mesh, found.edge))
            break;
        found = relate(patch, patch->mesh.link[found.edge] / 3, cell);
    }
    return found;
}

typedef struct {
    tin_cell target, cell;
    double distance;
} nearest_cell;

static void keep_nearest(void *data, int32_t column, int32_t row, int32_t count,
                         const double *errors)
{
    nearest_cell *nearest = data;
    for (int32_t i = 0; i < count; i++) {
        const double distance =
            hypot(column + i - nearest->target.column, row - nearest->target.row);
        if (distance < nearest->distance && !isnan(errors[i]))
            *nearest = (nearest_cell){nearest->target, {column + i, row}, distance};
    }
}

static tin_site nearest_free_cell(const tin_patch *patch, uint32_t triangle, tin_cell target)
{
    const tin_trial trial = tin_trial_at(patch->draft, triangle);
    tin_point p[3];
    tin_trial_points(patch->draft, &trial, p);
    nearest_cell nearest = {.target = target, .distance = INFINITY};
    tin_scan_visit(patch->draft->scanner.grid, &p[0], &p[1], &p[2],
                   TIN_SCAN_CLOSED | TIN_SCAN_WITHOUT_CORNERS, keep_nearest, &nearest);
    return isinf(nearest.distance) ? (tin_site){.relation = TIN_SITE_NOWHERE}
                                   : relate(patch, triangle, nearest.cell);
}

tin_site tin_site_in_sliver(const tin_patch *patch, uint32_t triangle)
{
    const uint32_t edge = longest_edge(patch, triangle);
    const tin_cell middle = middle_of(patch, edge);
    const tin_site found = walk_to(patch, triangle, middle);
    if (tin_site_is_open(patch, found) || !tin_mesh_is_free(&patch->mesh, edge))
        return found;
    /* A nearer apex across the edge lets it flip. */
    const tin_site across = nearest_free_cell(patch, patch->mesh.link[edge] / 3, middle);
    return tin_site_is_open(patch, across) ? across : nearest_free_cell(patch, triangle, middle);
}
