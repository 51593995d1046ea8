/* A max-heap of ids. It has no update: push the id again, and skip stale entries as they surface.
 */
#ifndef TIN_BASE_HEAP_H
#define TIN_BASE_HEAP_H

#include "base/memory.h"

typedef struct {
    double key;
    uint32_t id;
    uint32_t stamp; /* the caller's, for telling stale entries */
} tin_heap_entry;

/* All zeros is empty; items[0] is the top. Release it with tin_free(items). */
typedef TIN_ARRAY(tin_heap_entry) tin_heap;

tin_status tin_heap_push(tin_context *context, tin_heap *heap, tin_heap_entry entry);

/* The heap must not be empty. */
tin_heap_entry tin_heap_pop(tin_heap *heap);

/* Orders entries that were appended directly, in linear time. */
void tin_heap_build(tin_heap *heap);

#endif
