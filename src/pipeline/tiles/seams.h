/* The vertices along a tile's sides: wherever either outline has one, and between those the best
 * polyline through the shared row of cells. Both neighbours find the same. */
#ifndef TIN_PIPELINE_TILES_SEAMS_H
#define TIN_PIPELINE_TILES_SEAMS_H

#include "pipeline/tiles/profile.h"
#include "pipeline/tiles/rim.h"

/* What two tiles share is counted by the earlier one, and is foreign to the later. */
typedef struct {
    tin_rim rim;

    uint64_t foreign_vertices;
    uint64_t plain_vertices; /* the tile's own, that no outline or line calls for */
    tin_index_array cells;   /* on shared edges or vertices, as indices in the grid */
    tin_index_array foreign_cells;
    double own_squares; /* the squared error at those of `cells` that are not foreign */
} tin_seams;

/* The rule's lengths are in plan units. `seams` must be all zeros, and needs freeing even after a
 * failure. */
tin_status tin_seams_find(const tin_tile *tile, const tin_profile_rule *rule, tin_seams *seams);
void tin_seams_free(tin_seams *seams);

#endif
