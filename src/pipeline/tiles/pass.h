/* A tiled build is a few passes over the raster:
 *
 *     survey    each tile's outline, and where it meets the seams
 *     trial     how fast its error falls with vertices, to share a budget or an RMSE; or
 *     tally     its cells' significance, to find VIP's threshold
 *     mesh      its TIN and its figures
 *
 * A pass makes one record for each tile, which depends only on the cells of that tile and its
 * neighbours, and on values that all processes derive alike from earlier passes. So any process
 * may make any record at any time, and whoever needs one that is missing just makes it. */
#ifndef TIN_PIPELINE_TILES_PASS_H
#define TIN_PIPELINE_TILES_PASS_H

#include <stdatomic.h>

#include "pipeline/build_report.h"
#include "pipeline/tiles/cells.h"
#include "pipeline/tiles/store.h"

typedef struct tin_tiled tin_tiled;

/* A tile in hand. The pass frees its grid and its surface. */
typedef struct {
    tin_context *context; /* its own, whose warnings go no further */
    tin_tiled *run;
    size_t index;
    tin_grid grid;
    tin_surface surface;
} tin_tile;

typedef struct {
    char name[16];     /* of its files */
    const char *stage; /* for progress */
    tin_status (*make)(tin_tile *tile, const void *settings, double share, tin_record *record);

    const void *settings;
    uint64_t settings_digest;
    const double *shares; /* a further setting for each tile, or NULL */

    bool is_survey; /* depends on no neighbour, and fills in the digests of the cells */
    bool is_final;  /* a shard leaves the other shards' tiles alone */
} tin_pass;

struct tin_tiled {
    tin_context *context;
    const tin_plan *plan;
    const tin_source_info *source;
    tin_tiling tiling;
    tin_extras extras;
    tin_cell_source cells;
    tin_store store;

    uint64_t options_digest;
    uint64_t *cell_digests;
    atomic_bool has_stale_surveys; /* some cells are not those that a survey saw */

    /* From the survey. */
    tin_pass survey;
    double drape_density; /* vertices for each cell, as a guide to lines; 0 for none */
    tin_height_summary heights;
    uint64_t kept;    /* the valid cells, less those that --clip cuts off */
    double area;      /* covered, in plan units */
    uint64_t budget;  /* UINT64_MAX for none */
    uint64_t outline; /* the least budget, once a pass has counted it */

    tin_tile_figures figures; /* of the last final pass */
};

/* Makes the records that the work folder lacks. */
tin_status tin_pass_run(tin_tiled *run, const tin_pass *pass);

/* Fills an empty record to read from, which needs freeing even after a failure. `context` is the
 * run's, or a tile's. */
tin_status tin_pass_fetch(tin_tiled *run, tin_context *context, const tin_pass *pass, size_t tile,
                          tin_record *record);

/* Runs the pass, then hands over each record in the tiles' order. */
typedef tin_status (*tin_record_taker)(void *data, size_t tile, tin_record *record);
tin_status tin_pass_gather(tin_tiled *run, const tin_pass *pass, tin_record_taker take, void *data);

/* Waits for the rest of a crew, and checks that they all have this digest. */
tin_status tin_crew_agree(tin_tiled *run, uint64_t digest);

#endif
