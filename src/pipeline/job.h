/* What every command from files to files shares: its input, its outputs and its report.
 *
 *     static tin_status work(tin_job *job, const void *request)
 *     {
 *         tin_job_open(job, input, reading);  tin_job_add_tin(job, output);  ...
 *         fill job->top;  return tin_job_commit(job, subject);
 *     }
 *     return tin_job_run(context, "name", writing, work, &request, report);
 */
#ifndef TIN_PIPELINE_JOB_H
#define TIN_PIPELINE_JOB_H

#include "io/write/writer.h"
#include "pipeline/terrain.h"
#include "report/formats.h"

typedef struct {
    const tin_report_format *format;
    tin_output *output;
} tin_report_file;

/* Whatever it points at is freed when the job ends. */
typedef struct {
    tin_context *context;
    double started;
    tin_output_options options;
    tin_transaction *transaction;
    TIN_ARRAY(tin_report_file) report_files;
    tin_section top; /* of the report */

    tin_reader *reader;   /* from tin_job_open to tin_job_load */
    tin_terrain *terrain; /* after tin_job_load */
    tin_writer *writer;   /* after tin_job_add_tin */
    tin_grid_source like; /* the cells of a raster output; the terrain's unless set */
} tin_job;

/* A whole public call: `work` between set-up and clean-up. `report` may be NULL. */
tin_status tin_job_run(tin_context *context, const char *command, const tin_output_options *options,
                       tin_status (*work)(tin_job *job, const void *request), const void *request,
                       tin_report **report);

/* Opens the input, and protects its files from being overwritten. */
tin_status tin_job_open(tin_job *job, const char *path, const tin_input_options *options);

/* Reads the open input whole, and closes it. */
tin_status tin_job_load(tin_job *job);

/* Both check that the files can be written, and come after all inputs are protected. */
tin_status tin_job_add_tin(tin_job *job, const char *path);
tin_status tin_job_add_reports(tin_job *job);

/* Writes the report files, and puts every output in place. Without `subject.report`, the report is
 * the job's own, which gets its warnings here. */
tin_status tin_job_commit(tin_job *job, tin_report_subject subject);

#endif
