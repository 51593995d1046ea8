/* Where a tile's outline lies on the sides that it shares with other tiles. Nodata, a clip or a
 * breakline can put a vertex there that the neighbour would not know of. */
#ifndef TIN_PIPELINE_TILES_RIM_H
#define TIN_PIPELINE_TILES_RIM_H

#include "pipeline/tiles/pass.h"

/* Counter-clockwise, so that the opposite of a side is side ^ 2. */
typedef enum { TIN_SOUTH, TIN_EAST, TIN_NORTH, TIN_WEST, TIN_SIDES } tin_side;

enum {
    TIN_POST_COVERS = 1,   /* the tile has a border edge from here to the next post */
    TIN_POST_SURVEYED = 2, /* that edge is a breakline with heights */
    /* Only once two rims are joined. */
    TIN_POST_SHARES = 4,  /* so has the neighbour */
    TIN_POST_TOUCHES = 8, /* the neighbour has this vertex too */
    TIN_POST_PLAIN = 16   /* it only serves to follow the terrain */
};

/* A vertex on a side. */
typedef struct {
    double along; /* the raster's column or row */
    double z;
    uint64_t flags;
} tin_post;

typedef TIN_ARRAY(tin_post) tin_post_array;

/* All zeros is an empty one. Posts are in order, and a corner's is on both its sides. */
typedef struct {
    tin_post_array sides[TIN_SIDES];
} tin_rim;

/* Of the tile's surface. `rim` must be empty, and needs freeing even after a failure. */
tin_status tin_rim_find(const tin_tile *tile, tin_rim *rim);
void tin_rim_free(tin_rim *rim);

/* Whether a point is on a shared side, up to the rounding of lines laid across it. */
bool tin_side_holds(const tin_tile *tile, tin_side side, const tin_point *point, double *along);

/* The reverse, in plan coordinates. */
tin_point tin_side_point(const tin_grid *grid, tin_side side, double along, double z);

/* The index in the grid of a cell on a side. */
size_t tin_side_cell(const tin_grid *grid, tin_side side, double along);

/* There must be one. */
size_t tin_nearest_post(const tin_post_array *posts, double along);

#endif
