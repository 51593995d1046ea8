/* The finished tiles as one TIN. */
#ifndef TIN_PIPELINE_TILES_ASSEMBLE_H
#define TIN_PIPELINE_TILES_ASSEMBLE_H

#include "pipeline/job.h"
#include "pipeline/tiles/pass.h"

/* Runs a mesh pass, and fills in what its tiles add up to: the counts, `optimized`, `accuracy` and
 * `tiles`. */
tin_status tin_add_up_tiles(tin_tiled *run, const tin_pass *pass, tin_build_figures *figures);

/* Streams them to the job's writer. */
tin_status tin_write_tiles(tin_tiled *run, const tin_pass *pass, tin_job *job);

#endif
