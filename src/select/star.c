#include "select/star.h"

/* The spoke to start from: the border's or a line's if there is one. TIN_NONE on a seam. */
static uint32_t first_spoke(const tin_patch *patch, uint32_t edge)
{
    const tin_mesh *mesh = &patch->mesh;
    if (!(patch->draft->nodes[mesh->origin[edge]].flags & TIN_NODE_ON_LINE))
        return edge;
    uint32_t first = edge;
    uint32_t spoke = edge;
    do {
        if (tin_mesh_is_border(mesh, spoke))
            return tin_patch_is_seam(patch, spoke) ? TIN_NONE : spoke;
        if (!tin_mesh_is_free(mesh, spoke))
            first = spoke;
        spoke = tin_mesh_turn_right(mesh, spoke);
    } while (spoke != edge);
    return first;
}

tin_star_result tin_star_gather(const tin_patch *patch, uint32_t edge, tin_star *star)
{
    const tin_mesh *mesh = &patch->mesh;
    const tin_facet *facets = patch->draft->facets;
    const uint32_t first = first_spoke(patch, edge);
    if (first == TIN_NONE)
        return TIN_STAR_ON_SEAM;
    star->centre = mesh->origin[edge];
    star->degree = star->line_end = 0;
    star->cost = star->excess = 0;
    star->ring[0] = tin_mesh_target(mesh, first);
    uint32_t spoke = first;
    do {
        const uint32_t inward = tin_edge_previous(spoke);
        if (star->degree++ < TIN_STAR_MAX_DEGREE) {
            star->spokes[star->degree - 1] = spoke;
            star->ring[star->degree] = mesh->origin[inward];
        }
        star->cost += facets[spoke / 3].cost;
        star->excess += tin_draft_excess(patch->draft, spoke / 3);
        spoke = mesh->link[inward];
        if (spoke > TIN_LINK_INDEX) {
            if (tin_patch_is_seam(patch, inward))
                return TIN_STAR_ON_SEAM;
            star->line_end = star->line_end > 0 ? star->line_end : star->degree;
            spoke = tin_mesh_twin(mesh, inward);
        }
    } while (spoke != first && spoke != TIN_NONE);
    return star->degree <= TIN_STAR_MAX_DEGREE ? TIN_STAR_FOUND : TIN_STAR_TOO_LARGE;
}

void tin_star_clear_mark(const tin_patch *patch, const tin_star *star, uint32_t mark)
{
    for (int i = 0; i < star->degree; i++)
        patch->draft->facets[star->spokes[i] / 3].marks &= ~(mark << star->spokes[i] % 3);
}

bool tin_patch_is_last_marked(const tin_patch *patch, uint32_t edge, uint32_t mark)
{
    const tin_mesh *mesh = &patch->mesh;
    for (uint32_t at = edge; (at = tin_mesh_next_spoke(mesh, at, edge)) != TIN_NONE;)
        if (at > edge && (patch->draft->facets[at / 3].marks & mark << at % 3))
            return false;
    return true;
}
