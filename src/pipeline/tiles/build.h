/* A build that never holds the whole raster. pass.h gives the plan of it. */
#ifndef TIN_PIPELINE_TILES_BUILD_H
#define TIN_PIPELINE_TILES_BUILD_H

#include "pipeline/job.h"
#include "pipeline/tiles/tiling.h"

/* Takes a job whose input is open, and whose outputs are added if the plan writes any, to its end.
 */
tin_status tin_build_in_tiles(tin_job *job, const tin_plan *plan, const tin_tiling *tiling,
                              const char *output);

#endif
