/* The first stage of the commands that take a finished TIN. */
#ifndef TIN_PIPELINE_IMPORT_H
#define TIN_PIPELINE_IMPORT_H

#include "io/mesh/assemble.h"
#include "pipeline/job.h"

/* All zeros is an empty one. */
typedef struct {
    tin_mesh_file file;
    tin_surface surface;
    tin_faults faults;
} tin_import;

/* Reads the file, protects it, and starts the report's "input". */
tin_status tin_import_read(tin_job *job, const char *path, const tin_input_options *options,
                           tin_import *tin);

/* For a TIN without a CRS, as from 2DM, whose x and y seem to be longitude and latitude. */
void tin_import_warn_of_degrees(tin_context *context, const tin_import *tin);

/* The frame that the file's own CRS and extent give. */
tin_status tin_import_frame(tin_context *context, const tin_import *tin, tin_frame *frame);

/* Makes the surface, in that frame if `frame` is NULL, and adds its size to the report's "tin". */
tin_status tin_import_assemble(tin_job *job, const tin_frame *frame, tin_import *tin);

/* For commands that can work with faults: warns of them, and fails if no triangle is left. */
tin_status tin_import_tolerate_faults(tin_context *context, const tin_import *tin);

/* Opens a DEM as the job's input, and moves the file's points into its CRS and height unit. What
 * only one of the two declares holds for both. */
tin_status tin_import_align(tin_job *job, const char *dem, const tin_input_options *options,
                            tin_import *tin);

/* The move of tin_import_align, for any points in map coordinates. */
tin_status tin_move_points(tin_context *context, const char *path, const tin_georef *from,
                           const tin_georef *to, tin_point_array *points);

void tin_import_free(tin_import *tin);

#endif
