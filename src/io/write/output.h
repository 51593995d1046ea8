/* Output that appears complete or not at all. A transaction names its inputs and outputs before the
 * work starts, has them written in hidden folders beside their destinations, and moves them all
 * into place at the end:
 *
 *     create, protect each input, add each output;  work;  write each output;  commit;  free
 */
#ifndef TIN_IO_WRITE_OUTPUT_H
#define TIN_IO_WRITE_OUTPUT_H

#include "base/memory.h"

typedef struct tin_transaction tin_transaction;

/* A file and its sidecars. Owned by its transaction. */
typedef struct tin_output tin_output;

tin_status tin_transaction_create(tin_context *context, bool overwrite,
                                  tin_transaction **transaction);

/* Names a file that no output may replace, nor any file that belongs to it: its sidecars, a
 * mosaic's sources. Call it before adding outputs. NULL is passed over. */
tin_status tin_transaction_protect(tin_transaction *transaction, const char *input);

/* Fails at once if the file cannot be written, is an input or another output, or exists without
 * `overwrite`. Leaves nothing on disk. `sidecars` is NULL, or a static NULL-ended list of the files
 * that go with it: ".prj" replaces the extension, "+.aux.xml" follows it. Those that are not
 * written again are stale, and go at the commit. */
tin_status tin_transaction_add(tin_transaction *transaction, const char *path,
                               const char *const *sidecars, tin_output **output);

/* Puts every output in place, or none. All must have been written. */
tin_status tin_transaction_commit(tin_transaction *transaction);

/* Discards whatever was not committed. NULL is allowed. */
void tin_transaction_free(tin_transaction *transaction);

/* The destination, as the user spelled it. */
const char *tin_output_path(const tin_output *output);

/* Writes a whole file from memory. For long ones, see sink.h. */
tin_status tin_output_write(tin_output *output, const void *bytes, size_t size);

/* Where a library should create the file (`sidecar` NULL) or one of its sidecars. The caller frees
 * the path. */
tin_status tin_output_stage(tin_output *output, const char *sidecar, char **staged_path);

/* Sets the error line for a system call on the output that failed with this errno value. */
void tin_output_set_error(const tin_output *output, int error);

tin_context *tin_output_context(const tin_output *output);

#endif
