/* The last pass: each tile's TIN, and the figures that add up to the report. */
#ifndef TIN_PIPELINE_TILES_MESH_H
#define TIN_PIPELINE_TILES_MESH_H

#include "pipeline/tiles/pass.h"
#include "pipeline/tiles/recipe.h"

/* Absolute errors are counted by the leading bits of a float, rounded up: by at most 0.2%. */
enum { TIN_ERROR_BIN_SHIFT = 14, TIN_ERROR_BINS = 1 << (31 - TIN_ERROR_BIN_SHIFT) };

/* What is foreign to the tile is left out. */
typedef struct {
    uint64_t vertices, slivers;
    uint64_t seam_digest;

    uint64_t cells;
    double error_sum, absolute_sum, square_sum, max_error;

    uint64_t shaped_triangles; /* those outside the boundary buffer */
    double aspect_sum, aspect_max;
    double cost_before, cost_after; /* NaN for none */
    uint64_t flips, order, not_type_o;
} tin_tile_sums;

/* The turn of a random cell, or the index of a surveyed point. */
typedef struct {
    uint64_t rank;
    double error;
} tin_checkpoint;

typedef TIN_ARRAY(tin_checkpoint) tin_checkpoint_array;

/* All zeros is an empty one. */
typedef struct {
    tin_surface surface; /* a stored one has no frame */
    tin_tile_sums sums;
    tin_bin_array errors;
    tin_checkpoint_array checkpoints;
} tin_finished_tile;

/* `attempt` counts from 0, and keeps the files for different goals apart. Borrows the recipe. */
tin_pass tin_mesh_pass(const tin_recipe *recipe, int attempt);

/* Writes or reads. */
void tin_record_finished_tile(tin_record *record, tin_finished_tile *finished);
void tin_finished_tile_free(tin_finished_tile *finished);

/* Sorts by rank, and keeps at most so many different ones. */
void tin_keep_first_checkpoints(tin_checkpoint_array *checkpoints, uint64_t count);

#endif
