#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static bool may_allocate(tin_context *context, size_t count, size_t size)
{
    if (size != 0 && count > PTRDIFF_MAX / size)
        return false;
    context = context->parent ? context->parent : context;
    return atomic_load_explicit(&context->failing_allocation, memory_order_relaxed) <= 0 ||
           atomic_fetch_sub(&context->failing_allocation, 1) != 1;
}

/* Never zero, so that NULL always means failure. */
static size_t byte_count(size_t count, size_t size)
{
    const size_t bytes = count * size;
    return bytes > 0 ? bytes : 1;
}

/* Large arrays are read at random, and with small pages the faults and address look-ups cost as
 * much as the work. The advice covers whole pages so that the block stays one mapping, which can
 * grow. */
static void ask_for_huge_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < (size_t)4 << 20)
        return;
    const size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)memory - lead, lead + bytes, MADV_HUGEPAGE);
#else
    (void)memory, (void)bytes;
#endif
}

static void *checked(tin_context *context, void *memory, size_t count, size_t size)
{
    if (memory)
        ask_for_huge_pages(memory, count * size);
    else
        tin_set_error(context, "out of memory: could not get another %.1f MB",
                      (double)count * (double)size / 1e6);
    return memory;
}

void *tin_alloc(tin_context *context, size_t count, size_t size)
{
    void *memory = may_allocate(context, count, size) ? malloc(byte_count(count, size)) : NULL;
    return checked(context, memory, count, size);
}

void *tin_alloc_zeroed(tin_context *context, size_t count, size_t size)
{
    void *memory = may_allocate(context, count, size) ? calloc(byte_count(count, size), 1) : NULL;
    return checked(context, memory, count, size);
}

char *tin_copy_string(tin_context *context, const char *text)
{
    return tin_format_string(context, "%s", text);
}

char *tin_format_string(tin_context *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    const size_t size = length < 0 ? SIZE_MAX : (size_t)length + 1;
    char *text = tin_alloc(context, size, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void tin_free(void *memory)
{
    free(memory);
}

tin_status tin_resize(tin_context *context, void *array, size_t count, size_t size)
{
    void *old;
    memcpy(&old, array, sizeof old);
    void *moved = may_allocate(context, count, size) ? realloc(old, byte_count(count, size)) : NULL;
    if (!checked(context, moved, count, size))
        return TIN_ERROR_MEMORY;
    memcpy(array, &moved, sizeof moved);
    return TIN_OK;
}

tin_status tin_grow(tin_context *context, void *array, size_t *capacity, size_t needed, size_t size)
{
    const size_t roomy = *capacity + *capacity / 2 + 16;
    const size_t count = needed > roomy ? needed : roomy;
    TIN_TRY(tin_resize(context, array, count, size));
    *capacity = count;
    return TIN_OK;
}
