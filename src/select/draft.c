#include "select/draft.h"

#include <float.h>
#include <stdlib.h>

#include "base/parallel.h"

static double largest_height(const tin_draft *draft)
{
    /* Only the magnitude matters, so a sample will do. */
    enum { SAMPLES = 1 << 14 };
    const size_t count = tin_grid_cell_count(draft->terrain);
    double largest = FLT_MIN;
    for (size_t i = 0; i < count; i += (count / SAMPLES) | 1)
        largest = fmax(largest, fabs(tin_grid_height_at(draft->terrain, i)));
    for (uint32_t vertex = 0; vertex < draft->fixed_count; vertex++)
        largest = fmax(largest, fabs(draft->surface->vertices.items[vertex].z));
    return largest;
}

static tin_node fixed_node(const tin_grid *grid, const tin_point *point)
{
    tin_node node = {.z = (float)point->z, .flags = TIN_NODE_FIXED};
    if (!tin_grid_cell_of(grid, point, &node.column, &node.row)) {
        const tin_point position = tin_grid_position(grid, *point);
        node.column = (int32_t)fmin(fmax(round(position.x), 0), grid->width - 1);
        node.row = (int32_t)fmin(fmax(round(position.y), 0), grid->height - 1);
        node.flags |= TIN_NODE_BETWEEN_CELLS;
    }
    return node;
}

/* A cell whose error no new vertex can change must not draw the search. */
static tin_status blank_cell(tin_draft *draft, int32_t column, int32_t row)
{
    tin_grid *blanked = &draft->blanked;
    if (blanked->width == 0)
        TIN_TRY(tin_grid_copy(draft->context, draft->terrain, blanked));
    const double nodata = NAN;
    return tin_grid_store(draft->context, blanked, tin_grid_index(blanked, column, row), &nodata,
                          1);
}

static tin_status blank_cells_on(tin_draft *draft, const tin_point *from, const tin_point *to)
{
    const tin_grid *grid = draft->terrain;
    const tin_point start = tin_grid_position(grid, *from);
    const tin_point end = tin_grid_position(grid, *to);
    const bool is_steep = fabs(end.y - start.y) > fabs(end.x - start.x);
    const double first = is_steep ? start.y : start.x;
    const double last = is_steep ? end.y : end.x;
    const int32_t stop = (int32_t)floor(fmax(first, last));
    for (int32_t along = (int32_t)ceil(fmin(first, last)); along <= stop; along++) {
        const double share = (along - first) / (last - first);
        const int32_t column = (int32_t)round(start.x + share * (end.x - start.x));
        const int32_t row = (int32_t)round(start.y + share * (end.y - start.y));
        const tin_point centre = tin_grid_point(grid, column, row);
        if (!isnan(centre.z) && tin_orientation(from, to, &centre) == 0)
            TIN_TRY(blank_cell(draft, column, row));
    }
    return TIN_OK;
}

static void note_border(tin_draft *draft, uint32_t edge)
{
    tin_mesh *mesh = &draft->surface->mesh;
    /* Patches tell the true border from their seams by its having no tag. */
    mesh->link[edge] = (mesh->link[edge] & TIN_LINK_FLAGS) | TIN_LINK_CONSTRAINED;
    /* Where the border touches itself, one fan of triangles does not show all that a lift moves. */
    tin_node *node = &draft->nodes[mesh->origin[edge]];
    node->flags |= node->flags & TIN_NODE_ON_BORDER ? TIN_NODE_PINNED : TIN_NODE_ON_BORDER;
}

static tin_status note_lines(tin_draft *draft)
{
    tin_mesh *mesh = &draft->surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_is_free(mesh, edge))
            continue;
        if (tin_mesh_is_border(mesh, edge))
            note_border(draft, edge);
        const bool is_sealed = mesh->link[edge] & TIN_LINK_SEALED;
        const uint32_t flags = TIN_NODE_ON_LINE | (is_sealed ? TIN_NODE_PINNED : 0);
        draft->nodes[mesh->origin[edge]].flags |= flags;
        draft->nodes[tin_mesh_target(mesh, edge)].flags |= flags;
        if (is_sealed)
            TIN_TRY(blank_cells_on(draft, tin_surface_origin(draft->surface, edge),
                                   tin_surface_origin(draft->surface, tin_edge_next(edge))));
    }
    return TIN_OK;
}

/* A surveyed line that only touches the terrain leaves a vertex with its height, and no edge. */
static tin_status pin_if_surveyed(tin_draft *draft, uint32_t vertex)
{
    tin_node *node = &draft->nodes[vertex];
    const double ground = tin_grid_height(draft->terrain, node->column, node->row);
    if ((node->flags & TIN_NODE_BETWEEN_CELLS) ||
        ground == draft->surface->vertices.items[vertex].z)
        return TIN_OK;
    node->flags |= TIN_NODE_PINNED;
    return isnan(ground) ? TIN_OK : blank_cell(draft, node->column, node->row);
}

tin_status tin_draft_start(tin_context *context, const tin_grid *grid, tin_surface *surface,
                           tin_draft *draft)
{
    const uint32_t count = (uint32_t)surface->vertices.count;
    *draft = (tin_draft){.context = context,
                         .surface = surface,
                         .terrain = grid,
                         .fixed_count = count,
                         .node_count = count,
                         .node_capacity = count,
                         .vertex_count = count,
                         .bar = {0, 1},
                         .max_stretch = INFINITY,
                         .ceiling_square = INFINITY};
    const size_t triangles = surface->mesh.triangle_capacity;
    TIN_TRY(tin_resize(context, &draft->nodes, count, sizeof *draft->nodes));
    TIN_TRY(tin_resize(context, &draft->removal_costs, count, sizeof *draft->removal_costs));
    TIN_TRY(tin_resize(context, &draft->facets, triangles, sizeof *draft->facets));
    TIN_TRY(tin_resize(context, &draft->spare, triangles, sizeof *draft->facets));
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        draft->nodes[vertex] = fixed_node(grid, &surface->vertices.items[vertex]);
        draft->removal_costs[vertex] = INFINITY;
        TIN_TRY(pin_if_surveyed(draft, vertex));
    }
    TIN_TRY(note_lines(draft));
    draft->scanner = tin_scanner_for(context, draft->blanked.width > 0 ? &draft->blanked : grid);
    draft->noise = 2 * FLT_EPSILON * largest_height(draft);
    tin_draft_set_tolerance(draft, NAN);
    return TIN_OK;
}

void tin_draft_free(tin_draft *draft)
{
    tin_grid_free(&draft->blanked);
    tin_free(draft->nodes);
    tin_free(draft->removal_costs);
    tin_free(draft->facets);
    tin_free(draft->spare);
    *draft = (tin_draft){0};
}

static float square_of(double value)
{
    return (float)fmin(value * value, FLT_MAX / 2);
}

void tin_draft_set_tolerance(tin_draft *draft, double tolerance)
{
    if (isnan(tolerance)) {
        draft->tolerance = draft->noise;
        draft->doubtful_from = draft->doubtful_to = 0;
    } else {
        /* Double-precision heights are not coplanar beyond their own last bits. */
        const double rounding = draft->terrain->doubles ? draft->noise * 0x1p-27 : 0;
        const double doubt = draft->noise + 1e-5 * tolerance;
        draft->tolerance = fmax(tolerance, rounding);
        draft->doubtful_from = square_of(fmax(tolerance - doubt, 0));
        draft->doubtful_to = nextafterf(square_of(tolerance + doubt), INFINITY);
    }
    draft->limit_square = square_of(draft->tolerance);
}

tin_point tin_draft_point(const tin_draft *draft, uint32_t vertex, const tin_node *node)
{
    tin_point point = node->flags & TIN_NODE_FIXED
                          ? draft->surface->vertices.items[vertex]
                          : tin_grid_point(draft->terrain, node->column, node->row);
    if (node->flags & TIN_NODE_LIFTED)
        point.z = node->z;
    return point;
}

void tin_trial_points(const tin_draft *draft, const tin_trial *trial, tin_point points[3])
{
    for (int i = 0; i < 3; i++)
        points[i] = tin_draft_point(draft, trial->vertex[i], trial->node[i]);
}

double tin_trial_excess_between_cells(const tin_draft *draft, const tin_trial *trial)
{
    tin_point p[3];
    tin_trial_points(draft, trial, p);
    if (tin_orientation(&p[0], &p[1], &p[2]) <= 0)
        return INFINITY;
    const double u[2] = {p[1].x - p[0].x, p[1].y - p[0].y};
    const double v[2] = {p[2].x - p[0].x, p[2].y - p[0].y};
    const double excess =
        tin_excess_of(draft, u[0], u[1], v[0], v[1], fmax(u[0] * v[1] - u[1] * v[0], 1e-30));
    return tin_trial_is_excused(draft, trial, excess) ? 0 : excess;
}

/* Within the outline, only a square's inside may have a corner without a height, and only one. */
static bool is_over_void(const tin_grid *grid, double column, double row)
{
    int voids = 0;
    for (int corner = 0; corner < 4; corner++)
        voids += isnan(tin_grid_height(grid, (int32_t)(corner & 1 ? ceil(column) : column),
                                       (int32_t)(corner & 2 ? ceil(row) : row))) != 0;
    return voids > 1;
}

bool tin_trial_spans_void(const tin_draft *draft, const tin_trial *trial)
{
    const tin_node *from = trial->node[0];
    tin_point run = {0};
    for (int side = 0; side < 3; side++) {
        const tin_node *a = trial->node[side];
        const tin_node *b = trial->node[(side + 1) % 3];
        const tin_point other = {b->column - a->column, b->row - a->row, 0};
        if (other.x * other.x + other.y * other.y > run.x * run.x + run.y * run.y) {
            from = a;
            run = other;
        }
    }
    int hits = 0;
    for (int quarter = 1; quarter < 4; quarter++)
        hits += is_over_void(draft->terrain, from->column + run.x * quarter / 4,
                             from->row + run.y * quarter / 4);
    return hits >= 2;
}

tin_estimate tin_trial_estimate_between_cells(const tin_draft *draft, const tin_trial *trial,
                                              tin_cell *worst)
{
    tin_point p[3];
    tin_trial_points(draft, trial, p);
    return tin_scan_estimate(&draft->scanner, &p[0], &p[1], &p[2], tin_trial_rule(trial), worst);
}

float tin_trial_measure_max_square(const tin_draft *draft, const tin_trial *trial)
{
    tin_point p[3];
    tin_trial_points(draft, trial, p);
    const unsigned rule = tin_trial_rule(trial) | TIN_SCAN_WITHOUT_CORNERS;
    const double max = tin_scan_triangle(&draft->scanner, &p[0], &p[1], &p[2], rule).max;
    if (max <= draft->tolerance || square_of(max) > draft->limit_square)
        return square_of(max);
    return nextafterf(draft->limit_square, INFINITY);
}

tin_cell tin_cell_step(tin_cell run)
{
    int32_t divisor = abs(run.column);
    for (int32_t other = abs(run.row); other != 0;) {
        const int32_t rest = divisor % other;
        divisor = other;
        other = rest;
    }
    return divisor == 0 ? run : (tin_cell){run.column / divisor, run.row / divisor};
}

void tin_draft_score(tin_draft *draft, uint32_t triangle)
{
    const tin_trial trial = tin_trial_at(draft, triangle);
    const double excess = isinf(draft->max_stretch) ? 0 : tin_trial_excess(draft, &trial);
    draft->facets[triangle] = tin_trial_score(draft, &trial, excess);
}

static void verify_triangle(tin_draft *draft, uint32_t triangle)
{
    const tin_trial trial = tin_trial_at(draft, triangle);
    const double error = sqrtf(draft->facets[triangle].max_square);
    if (!tin_trial_is_on_cells(&trial) ||
        !(error + tin_scan_estimate_doubt(trial.node[0], trial.node[1], trial.node[2], error) <=
          draft->tolerance))
        tin_draft_score(draft, triangle);
}

enum { TRIANGLE_RUN = 512 };

typedef struct {
    tin_draft *draft;
    void (*visit)(tin_draft *draft, uint32_t triangle);
} triangle_job;

static tin_status visit_run(void *data, size_t run, int worker)
{
    (void)worker;
    const triangle_job *job = data;
    const tin_mesh *mesh = &job->draft->surface->mesh;
    const uint32_t first = (uint32_t)run * TRIANGLE_RUN;
    for (uint32_t t = first; t < first + TRIANGLE_RUN && t < mesh->triangle_count; t++)
        if (!tin_mesh_is_discarded(mesh, t))
            job->visit(job->draft, t);
    return TIN_OK;
}

static tin_status for_each_triangle(triangle_job job)
{
    const size_t runs = (job.draft->surface->mesh.triangle_count + TRIANGLE_RUN - 1) / TRIANGLE_RUN;
    return tin_parallel_for(job.draft->context, runs, visit_run, &job);
}

tin_status tin_draft_rescore(tin_draft *draft)
{
    return for_each_triangle((triangle_job){draft, tin_draft_score});
}

tin_status tin_draft_verify(tin_draft *draft)
{
    draft->doubtful_from = 0;
    draft->doubtful_to = INFINITY;
    return for_each_triangle((triangle_job){draft, verify_triangle});
}

tin_status tin_draft_drop_lifts(tin_draft *draft)
{
    draft->max_lift = 0;
    for (uint32_t vertex = 0; vertex < draft->node_count; vertex++) {
        tin_node *node = &draft->nodes[vertex];
        if (!(node->flags & TIN_NODE_LIFTED))
            continue;
        const double ground = tin_grid_height(draft->terrain, node->column, node->row);
        node->flags &= ~(uint32_t)TIN_NODE_LIFTED;
        node->z = (float)ground;
        if (vertex < draft->fixed_count)
            draft->surface->vertices.items[vertex].z = ground;
    }
    return tin_draft_rescore(draft);
}

uint32_t tin_draft_mark_slivers(tin_draft *draft)
{
    const tin_mesh *mesh = &draft->surface->mesh;
    uint32_t count = 0;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        if (tin_mesh_is_discarded(mesh, t) || !(draft->facets[t].marks & TIN_MARK_SLIVER))
            continue;
        draft->facets[t].marks |= TIN_MARK_MEND;
        count++;
    }
    return count;
}

double tin_draft_total_cost(const tin_draft *draft)
{
    const tin_mesh *mesh = &draft->surface->mesh;
    double total = 0;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++)
        if (!tin_mesh_is_discarded(mesh, triangle))
            total += draft->facets[triangle].cost;
    return total;
}
