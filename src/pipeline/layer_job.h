/* What the commands share that turn places into a layer: sample and voronoi. */
#ifndef TIN_PIPELINE_LAYER_JOB_H
#define TIN_PIPELINE_LAYER_JOB_H

#include "io/write/layer_file.h"
#include "pipeline/job.h"

/* Like tin_job_open, for points that need no heights. A raster is refused with `remedy`. */
tin_status tin_job_open_places(tin_job *job, const char *path, const tin_input_options *options,
                               const char *remedy);

/* Adds the output and the reports. It comes after all inputs are protected. */
tin_status tin_job_add_layer(tin_job *job, const char *path, tin_shape_kind shape,
                             tin_layer_file *file);

#endif
