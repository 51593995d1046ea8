/* Every allocation passes through here, so that tests can fail each in turn. A failure sets the
 * context's error; the caller only returns TIN_ERROR_MEMORY. */
#ifndef TIN_BASE_MEMORY_H
#define TIN_BASE_MEMORY_H

#include <stddef.h>
#include <string.h>

#include "base/context.h"

#define TIN_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *tin_alloc(tin_context *context, size_t count, size_t size);
void *tin_alloc_zeroed(tin_context *context, size_t count, size_t size);
char *tin_copy_string(tin_context *context, const char *text);
char *tin_format_string(tin_context *context, const char *format, ...) TIN_PRINTF(2, 3);
void tin_free(void *memory);

/* `array` is the address of a pointer of any type, which a failure leaves as it was. */
tin_status tin_resize(tin_context *context, void *array, size_t count, size_t size);
tin_status tin_grow(tin_context *context, void *array, size_t *capacity, size_t needed,
                    size_t size);

/* A growing array; all zeros is an empty one. */
#define TIN_ARRAY(type)  \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

#define TIN_ARRAY_RESERVE(context, array, needed)                                             \
    ((needed) <= (array)->capacity ? TIN_OK                                                   \
                                   : tin_grow((context), &(array)->items, &(array)->capacity, \
                                              (needed), sizeof *(array)->items))

#define TIN_ARRAY_PUSH(context, array, ...)                           \
    (TIN_ARRAY_RESERVE(context, array, (array)->count + 1) == TIN_OK  \
         ? ((array)->items[(array)->count++] = (__VA_ARGS__), TIN_OK) \
         : TIN_ERROR_MEMORY)

typedef TIN_ARRAY(uint32_t) tin_index_array;

#endif
