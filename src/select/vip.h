/* The selections that take no account of the TIN: very important points (Chen and Guevara), and
 * every cell. They append cells to the vertices of a surface that tin_domain_of_grid made, and
 * tin_delaunay_rebuild then triangulates them. */
#ifndef TIN_SELECT_VIP_H
#define TIN_SELECT_VIP_H

#include "mesh/surface.h"
#include "terrain/grid.h"

/* Leaves exactly `budget` vertices, or all the covered cells if they are fewer. The surface must
 * not have more already. */
tin_status tin_select_vip(tin_context *context, const tin_grid *grid, uint32_t budget,
                          tin_surface *surface);

tin_status tin_select_all_cells(tin_context *context, const tin_grid *grid, tin_surface *surface);

/* VIP's steps, for a raster that is seen one window at a time. */

/* Appends cells on the constrained edges that are not sealed, about `spacing` plan units apart. */
tin_status tin_vip_sample_outline(tin_context *context, const tin_grid *grid, double spacing,
                                  tin_surface *surface);

/* One value for each cell: its significance in metres, or NaN if it cannot be chosen because it is
 * nodata, outside the surface, on a sealed edge or a vertex already. Lines through a cell that meet
 * nodata are left out of its mean. Release it with tin_free, even after a failure. */
tin_status tin_vip_significance(tin_context *context, const tin_grid *grid,
                                const tin_surface *surface, float **significance);

/* Cells are ranked by significance, and ties by an ordered dither of their place in the whole
 * raster, which spreads them evenly. The last rank to keep is found a digit at a time:
 *
 *     tin_vip_threshold threshold = {.wanted = count};
 *     do {
 *         zero the tally, then tin_vip_tally for every window;
 *     } while (!tin_vip_narrow(&threshold, tally));
 *     tin_vip_take for every window;
 */
enum { TIN_VIP_TALLY_SIZE = 1 << 16 };

typedef struct {
    uint64_t wanted; /* among the cells that match the digits so far */
    int digits;
    uint32_t significance; /* a float's bits */
    uint64_t dither;
} tin_vip_threshold;

void tin_vip_tally(const tin_grid *grid, const float *significance,
                   const tin_vip_threshold *threshold, uint64_t tally[TIN_VIP_TALLY_SIZE]);

/* True once the threshold is final. */
bool tin_vip_narrow(tin_vip_threshold *threshold, const uint64_t tally[TIN_VIP_TALLY_SIZE]);

tin_status tin_vip_take(tin_context *context, const tin_grid *grid, const float *significance,
                        const tin_vip_threshold *threshold, tin_point_array *vertices);

#endif
