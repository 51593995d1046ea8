#include "select/refill.h"

/* Dynamic programming over the chords of the ring. Any filling by counter-clockwise triangles is a
 * valid one, so chords need no other test. */

typedef struct {
    const tin_draft *draft;
    const tin_star *star;
    double cost_bound;
    tin_refill *refill;
} planner;

static void try_apex(const planner *p, int i, int apex, int j)
{
    tin_refill_part *part = &p->refill->parts[i][j];
    const tin_refill_part *left = &p->refill->parts[i][apex];
    const tin_refill_part *right = &p->refill->parts[apex][j];
    double cost = left->cost + right->cost;
    if (!(cost < p->cost_bound) || (part->excess == 0 && cost >= part->cost))
        return;
    const uint32_t *ring = p->star->ring;
    const tin_trial trial = tin_trial_of(p->draft, ring[i], ring[apex], ring[j]);
    const double own_excess = tin_trial_excess(p->draft, &trial);
    const double excess = left->excess + right->excess + own_excess;
    if (excess > p->star->excess)
        return;
    const tin_facet facet = tin_trial_score(p->draft, &trial, own_excess);
    cost += facet.cost;
    if (facet.max_square <= p->draft->ceiling_square && cost < p->cost_bound &&
        tin_is_improvement(cost, excess, part->cost, part->excess))
        *part = (tin_refill_part){cost, excess, facet, apex};
}

static const tin_refill_part *plan_polygon(const planner *p, int first, int last)
{
    for (int i = first; i < last; i++)
        p->refill->parts[i][i + 1] = (tin_refill_part){0};
    for (int length = 2; length <= last - first; length++) {
        for (int i = first, j = first + length; j <= last; i++, j++) {
            p->refill->parts[i][j] = (tin_refill_part){.cost = INFINITY, .excess = INFINITY};
            for (int apex = i + 1; apex < j; apex++)
                try_apex(p, i, apex, j);
        }
    }
    return &p->refill->parts[first][last];
}

bool tin_refill_plan(const tin_draft *draft, const tin_star *star, double cost_bound,
                     tin_refill *refill)
{
    const planner p = {draft, star, cost_bound, refill};
    const tin_refill_part *one =
        plan_polygon(&p, 0, star->line_end > 0 ? star->line_end : star->degree - 1);
    refill->cost = one->cost;
    double excess = one->excess;
    if (star->line_end > 0 && star->line_end < star->degree && one->cost < cost_bound) {
        const tin_refill_part *other = plan_polygon(&p, star->line_end, star->degree);
        refill->cost += other->cost;
        excess += other->excess;
    }
    return refill->cost < cost_bound && excess <= star->excess;
}

typedef struct {
    tin_patch *patch;
    const tin_star *star;
    const tin_refill *refill;
    uint32_t outer_links[TIN_STAR_MAX_DEGREE];
    int slots_used;
} builder;

/* Returns the link that the other side of the part's chord should get. */
static uint32_t build_part(builder *b, int i,
                           int j) // NOLINT(misc-no-recursion): the degree bounds it
{
    if (j == i + 1)
        return b->outer_links[i];
    tin_mesh *mesh = &b->patch->mesh;
    const tin_refill_part *part = &b->refill->parts[i][j];
    const uint32_t first = b->star->spokes[b->slots_used++] / 3 * 3;
    mesh->origin[first] = b->star->ring[i];
    mesh->origin[first + 1] = b->star->ring[part->apex];
    mesh->origin[first + 2] = b->star->ring[j];
    b->patch->draft->facets[first / 3] = part->facet;
    tin_mesh_attach(mesh, first, build_part(b, i, part->apex));
    tin_mesh_attach(mesh, first + 1, build_part(b, part->apex, j));
    return first + 2;
}

void tin_refill_apply(tin_patch *patch, const tin_star *star, const tin_refill *refill)
{
    tin_mesh *mesh = &patch->mesh;
    builder b = {.patch = patch, .star = star, .refill = refill};
    for (int i = 0; i < star->degree; i++)
        b.outer_links[i] = mesh->link[tin_edge_next(star->spokes[i])];
    const uint32_t line_flags = mesh->link[star->spokes[0]] & TIN_LINK_FLAGS;
    if (star->line_end == 0) {
        tin_mesh_attach(mesh, build_part(&b, 0, star->degree - 1), b.outer_links[star->degree - 1]);
    } else {
        const uint32_t line = build_part(&b, 0, star->line_end);
        const bool is_border = star->line_end == star->degree;
        tin_mesh_attach(mesh, line,
                        line_flags |
                            (is_border ? 0 : build_part(&b, star->line_end, star->degree)));
    }
    while (b.slots_used < star->degree)
        tin_mesh_discard(mesh, star->spokes[b.slots_used++] / 3);
    patch->draft->nodes[star->centre].flags = TIN_NODE_UNUSED;
    patch->draft->removal_costs[star->centre] = INFINITY;
    patch->vertex_change--;
    patch->cost_change += refill->cost - star->cost;
}
