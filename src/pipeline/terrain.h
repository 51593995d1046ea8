/* The first stage: a terrain, read whole. */
#ifndef TIN_PIPELINE_TERRAIN_H
#define TIN_PIPELINE_TERRAIN_H

#include "io/read/input.h"
#include "tinsmith/terrain.h"

typedef TIN_ARRAY(char *) tin_text_array;

struct tin_terrain {
    atomic_int references;
    tin_source_info source;  /* its path and georef are the terrain's own */
    tin_text_array files;    /* that it was read from */
    tin_text_array warnings; /* that reading it gave */

    /* Either of these, by source.is_raster. The points are all different, and spatially sorted. */
    tin_grid grid;
    tin_point_array points;

    tin_height_summary heights; /* of the valid cells or the points */
    size_t merged_points;
    double read_seconds;
};

/* Reads what an open reader holds; the reader may be closed afterwards. `started` is tin_seconds
 * from before it was opened. On failure, *terrain is NULL. */
tin_status tin_terrain_load(tin_context *context, tin_reader *reader, double started,
                            tin_terrain **terrain);

/* Another owner, who calls tin_terrain_free too. */
tin_terrain *tin_terrain_share(const tin_terrain *terrain);

static inline const tin_grid *tin_terrain_grid(const tin_terrain *terrain)
{
    return terrain->source.is_raster ? &terrain->grid : NULL;
}

/* Puts a file's name before the error line of a stage that does not know it. Returns `status`. */
tin_status tin_blame(tin_context *context, const char *path, tin_status status);

#endif
