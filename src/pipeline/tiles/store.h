/* The work folder: one file for each tile and pass. docs/large-terrains.md gives the format. Any
 * number of threads and processes may use one folder at once. */
#ifndef TIN_PIPELINE_TILES_STORE_H
#define TIN_PIPELINE_TILES_STORE_H

#include "pipeline/tiles/record.h"

/* Raised with any change to a record's layout or meaning. */
enum { TIN_STORE_VERSION = 1 };

/* All zeros is a closed one. */
typedef struct {
    char *folder;
    bool is_scratch; /* the user did not ask for it */
} tin_store;

/* What a record was made from. */
typedef struct {
    uint64_t options, cells;
} tin_fingerprint;

typedef enum { TIN_STORED_NOTHING, TIN_STORED_UNUSABLE, TIN_STORED_WHOLE } tin_stored;

/* Creates `work` if need be; for NULL, a hidden folder beside the output. Needs closing even after
 * a failure. */
tin_status tin_store_open(tin_context *context, const char *work, const char *output,
                          tin_store *store);

/* The last user removes what killed runs left half-written, and all of a scratch folder. */
void tin_store_close(tin_store *store, bool is_last_user);

/* The file appears whole or not at all. */
tin_status tin_store_put(const tin_store *store, const char *name, tin_fingerprint fingerprint,
                         const tin_record *record);

/* Fills the empty `record` and the fingerprint, if the file is whole and of this version. */
tin_status tin_store_get(const tin_store *store, const char *name, tin_stored *found,
                         tin_fingerprint *fingerprint, tin_record *record);

#endif
