/* A TIN while greedy or refine works on it: the surface's mesh, with compact vertices and each
 * triangle's error. */
#ifndef TIN_SELECT_DRAFT_H
#define TIN_SELECT_DRAFT_H

#include "geom/predicates.h"
#include "measure/shape.h"
#include "mesh/surface.h"
#include "terrain/scan.h"

enum {
    TIN_NODE_FIXED = 1,         /* came with the surface: never moves or goes */
    TIN_NODE_BETWEEN_CELLS = 2, /* fixed, and its column and row are only the nearest */
    TIN_NODE_PINNED = 4,        /* fixed, and keeps its height too */
    TIN_NODE_ON_LINE = 8,       /* on the border or a breakline */
    TIN_NODE_LIFTED = 16,       /* z is a fitted height, not the terrain's */
    TIN_NODE_CHOSEN = 32,       /* for removal in this round */
    TIN_NODE_UNUSED = 64,
    TIN_NODE_ON_BORDER = 128 /* fixed ones only */
};

/* What is still to be tried since a triangle last changed. Keeping a vertex's marks on the
 * triangles around it lets two threads share the vertex without writing to it. */
enum {
    TIN_MARK_MOVE = 1,   /* shifted by the corner */
    TIN_MARK_REMOVE = 8, /* likewise */
    TIN_MARK_FLIP = 64,
    TIN_MARK_INSERT = 128,
    TIN_MARK_MEND = 256,
    TIN_MARK_ALL = 511,
    TIN_MARK_SLIVER = 512 /* a fact, not a task */
};

typedef struct {
    float cost, max_square;
    uint32_t marks;
} tin_facet;

/* The stretch of the progress bar that one draft fills. */
typedef struct {
    double from, to;
} tin_bar_part;

typedef struct {
    tin_context *context;
    tin_surface *surface; /* its vertices are the fixed ones alone, until published */
    const tin_grid *terrain;
    tin_grid blanked; /* a copy without the cells on sealed edges, if there are any */
    tin_scanner scanner;
    bool bridges_voids;

    tin_node *nodes;
    float *removal_costs;
    uint32_t fixed_count, node_count, node_capacity;
    uint32_t vertex_count; /* the nodes in use */
    tin_facet *facets;
    void *spare; /* as large as the facets, the origins and the links each are */
    uint32_t round_count;
    double step_from, step_to, progress; /* of this draft's work, from 0 to 1 */
    tin_bar_part bar;

    double noise;     /* errors below this are the rounding of single precision */
    double tolerance; /* see tin_draft_set_tolerance */
    float limit_square, doubtful_from, doubtful_to;
    double max_stretch;   /* the largest longest edge over height that is no sliver */
    float ceiling_square; /* no flip, move or removal may leave a larger max_square */
    double max_lift;      /* how far a fitted height may be from the terrain's; 0 fits none */
} tin_draft;

/* Needs tin_draft_free even after a failure. Triangles are scored by the first tin_draft_rescore.
 */
tin_status tin_draft_start(tin_context *context, const tin_grid *grid, tin_surface *surface,
                           tin_draft *draft);
void tin_draft_free(tin_draft *draft);

/* From now on a facet's max_square passes limit_square just when its error passes the tolerance:
 * estimates too near to tell are replaced by measurements. With NaN, the limit is the noise. */
void tin_draft_set_tolerance(tin_draft *draft, double tolerance);

/* A vertex's exact position. `node` may be a trial copy of it, moved or lifted. */
tin_point tin_draft_point(const tin_draft *draft, uint32_t vertex, const tin_node *node);

/* The same without a height. */
static inline tin_point tin_draft_plan(const tin_draft *draft, uint32_t vertex)
{
    const tin_node *node = &draft->nodes[vertex];
    if (node->flags & TIN_NODE_BETWEEN_CELLS)
        return draft->surface->vertices.items[vertex];
    return tin_grid_plan(draft->terrain, node->column, node->row, 0);
}

/* A triangle that need not be in the mesh. */
typedef struct {
    uint32_t vertex[3];
    const tin_node *node[3];
} tin_trial;

static inline tin_trial tin_trial_of(const tin_draft *draft, uint32_t a, uint32_t b, uint32_t c)
{
    return (tin_trial){{a, b, c}, {&draft->nodes[a], &draft->nodes[b], &draft->nodes[c]}};
}

static inline tin_trial tin_trial_at(const tin_draft *draft, uint32_t triangle)
{
    const uint32_t *corners = &draft->surface->mesh.origin[3 * (size_t)triangle];
    return tin_trial_of(draft, corners[0], corners[1], corners[2]);
}

/* What flipping a free edge would put in its own triangle's slot, and in its twin's. */
static inline void tin_trials_after_flip(const tin_draft *draft, uint32_t edge, tin_trial after[2])
{
    const tin_mesh *mesh = &draft->surface->mesh;
    const uint32_t c = tin_mesh_apex(mesh, edge);
    const uint32_t d = tin_mesh_apex(mesh, mesh->link[edge]);
    after[0] = tin_trial_of(draft, d, tin_mesh_target(mesh, edge), c);
    after[1] = tin_trial_of(draft, c, mesh->origin[edge], d);
}

void tin_trial_points(const tin_draft *draft, const tin_trial *trial, tin_point points[3]);

static inline bool tin_trial_is_on_cells(const tin_trial *trial)
{
    const tin_node *const *n = trial->node;
    return !((n[0]->flags | n[1]->flags | n[2]->flags) & TIN_NODE_BETWEEN_CELLS);
}

/* Triangles that may have an edge on the border take the cells on all their edges, so that none is
 * missed. Deciding by the corners keeps a triangle's cost the same wherever it is tried. */
static inline bool tin_trial_is_closed(const tin_trial *trial)
{
    const uint32_t a = trial->node[0]->flags;
    const uint32_t b = trial->node[1]->flags;
    const uint32_t c = trial->node[2]->flags;
    return ((a & b) | (b & c) | (c & a)) & TIN_NODE_ON_LINE;
}

static inline unsigned tin_trial_rule(const tin_trial *trial)
{
    return tin_trial_is_closed(trial) ? TIN_SCAN_CLOSED : TIN_SCAN_OPEN;
}

/* The general cases of the inline functions below. */
double tin_trial_excess_between_cells(const tin_draft *draft, const tin_trial *trial);
tin_estimate tin_trial_estimate_between_cells(const tin_draft *draft, const tin_trial *trial,
                                              tin_cell *worst);
float tin_trial_measure_max_square(const tin_draft *draft, const tin_trial *trial);

/* Whether its longest edge runs mostly over a bridged void, where no vertex can mend a sliver. */
bool tin_trial_spans_void(const tin_draft *draft, const tin_trial *trial);

/* A sliver over a void may stay, unless it is so thin that rounding could turn it over. */
static inline bool tin_trial_is_excused(const tin_draft *draft, const tin_trial *trial,
                                        double excess)
{
    return excess > 0 && draft->bridges_voids &&
           excess + draft->max_stretch < TIN_DEGENERATE_ASPECT &&
           tin_trial_spans_void(draft, trial);
}

static inline double tin_excess_of(const tin_draft *draft, double ux, double uy, double vx,
                                   double vy, double twice_area)
{
    const double u = ux * ux + uy * uy;
    const double v = vx * vx + vy * vy;
    const double w = (ux - vx) * (ux - vx) + (uy - vy) * (uy - vy);
    const double longer = u > v ? u : v;
    const double longest = longer > w ? longer : w;
    return longest > draft->max_stretch * twice_area ? longest / twice_area - draft->max_stretch
                                                     : 0;
}

/* How far the aspect passes its limit: 0 within it, infinite unless counter-clockwise. */
static inline double tin_trial_excess(const tin_draft *draft, const tin_trial *trial)
{
    if (!tin_trial_is_on_cells(trial))
        return tin_trial_excess_between_cells(draft, trial);
    const tin_node *const *n = trial->node;
    const double u[2] = {n[1]->column - n[0]->column, n[1]->row - n[0]->row};
    const double v[2] = {n[2]->column - n[0]->column, n[2]->row - n[0]->row};
    const double cells = u[0] * v[1] - u[1] * v[0];
    if (cells <= 0)
        return INFINITY;
    const double skew = draft->terrain->frame.row_skew;
    const double step = draft->terrain->frame.row_step;
    const double excess = tin_excess_of(draft, u[0] + u[1] * skew, u[1] * step, v[0] + v[1] * skew,
                                        v[1] * step, cells * step);
    return tin_trial_is_excused(draft, trial, excess) ? 0 : excess;
}

static inline tin_estimate tin_trial_estimate(const tin_draft *draft, const tin_trial *trial,
                                              tin_cell *worst)
{
    if (!tin_trial_is_on_cells(trial))
        return tin_trial_estimate_between_cells(draft, trial, worst);
    return tin_scan_estimate_nodes(&draft->scanner, trial->node[0], trial->node[1], trial->node[2],
                                   tin_trial_is_closed(trial), worst);
}

/* The facet that a counter-clockwise trial with this excess would have in the mesh. */
static inline tin_facet tin_trial_score(const tin_draft *draft, const tin_trial *trial,
                                        double excess)
{
    tin_estimate estimate = tin_trial_estimate(draft, trial, NULL);
    if ((estimate.max_square >= draft->doubtful_from) & (estimate.max_square < draft->doubtful_to))
        estimate.max_square = tin_trial_measure_max_square(draft, trial);
    return (tin_facet){estimate.cost, estimate.max_square,
                       TIN_MARK_ALL | (excess > 0 ? TIN_MARK_SLIVER : 0)};
}

/* The excess of a triangle in the mesh. */
static inline double tin_draft_excess(const tin_draft *draft, uint32_t triangle)
{
    if (!(draft->facets[triangle].marks & TIN_MARK_SLIVER))
        return 0;
    const tin_trial trial = tin_trial_at(draft, triangle);
    return tin_trial_excess(draft, &trial);
}

/* The shortest step from cell to cell along a run of columns and rows. */
tin_cell tin_cell_step(tin_cell run);

void tin_draft_score(tin_draft *draft, uint32_t triangle);

/* Scores every triangle again, after a change of cost, tolerance or aspect limit. */
tin_status tin_draft_rescore(tin_draft *draft);

/* Measures each triangle that rounding could have kept within the tolerance, and all from now on.
 */
tin_status tin_draft_verify(tin_draft *draft);

/* Puts every vertex back on the terrain, for good. */
tin_status tin_draft_drop_lifts(tin_draft *draft);

/* Marks every sliver for mending again, and counts them. */
uint32_t tin_draft_mark_slivers(tin_draft *draft);

double tin_draft_total_cost(const tin_draft *draft);

/* Begins a step that will take the progress bar this far. */
static inline void tin_draft_begin_step(tin_draft *draft, double end)
{
    draft->step_from = draft->progress = draft->step_to;
    draft->step_to = fmax(end, draft->step_to);
}

static inline void tin_draft_advance(tin_draft *draft, double share_of_step)
{
    const double span = draft->step_to - draft->step_from;
    draft->progress = fmax(draft->progress, draft->step_from + span * fmin(share_of_step, 1));
}

#endif
