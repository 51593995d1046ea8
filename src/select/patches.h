/* Rounds of work on a draft. A round cuts the mesh into patches, which threads change
 * independently, and joins it again. The cuts depend on the mesh alone, so the result does not
 * depend on the thread count, and they shift each round, so what a seam holds up is done in a later
 * one. */
#ifndef TIN_SELECT_PATCHES_H
#define TIN_SELECT_PATCHES_H

#include "base/heap.h"
#include "select/draft.h"

typedef struct {
    tin_draft *draft;
    /* A view of the whole mesh whose count and capacity end this patch's triangles and their room.
     * Its seams are border edges with a tag. */
    tin_mesh mesh;
    uint32_t first_triangle;
    uint32_t next_node, end_node; /* its room for new vertices */
    int32_t vertex_change;
    double cost_change;
    tin_index_array pending;
    tin_heap heap;
} tin_patch;

typedef struct {
    tin_status (*work)(tin_patch *patch, const void *settings);
    const void *settings;
    bool whole; /* one patch, with no seams: cheaper to set up, and one thread */
    /* Room for new vertices, shared out by the number of triangles that want some. */
    uint32_t room;
    bool (*wants_room)(const tin_draft *draft, uint32_t triangle, const void *settings);
    tin_index_array *seams; /* unless NULL, gets one half of each edge that was cut */
} tin_round;

tin_status tin_draft_run(tin_draft *draft, const tin_round *round);

/* Whether a round that is not `whole` would have several patches. */
bool tin_draft_is_worth_cutting(const tin_draft *draft);

/* Makes the draft's surface complete, as it stands. Work may go on afterwards. */
tin_status tin_draft_publish(tin_draft *draft);

static inline bool tin_patch_is_seam(const tin_patch *patch, uint32_t edge)
{
    return tin_mesh_is_border(&patch->mesh, edge) && (patch->mesh.link[edge] & TIN_LINK_INDEX) != 0;
}

#endif
