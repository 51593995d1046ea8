/* The stages in sequence, for a terrain that is in memory. */
#ifndef TIN_PIPELINE_MAKE_H
#define TIN_PIPELINE_MAKE_H

#include "pipeline/job.h"
#include "pipeline/stages.h"

/* Makes the TIN and describes it in `top`. The plan must be fitted. `made` must be all zeros, and
 * needs freeing even after a failure. */
tin_status tin_make(tin_section top, const tin_plan *plan, const tin_terrain *terrain,
                    tin_selected *made);

/* For the reports that draw. */
tin_report_subject tin_subject_of(const tin_terrain *terrain, const tin_selected *made);

#endif
