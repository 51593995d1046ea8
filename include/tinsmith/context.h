/* Status codes, and the context that carries messages, progress, cancellation and threads. */
#ifndef TINSMITH_CONTEXT_H
#define TINSMITH_CONTEXT_H

#include <stddef.h>

#if defined(__GNUC__)
#define TIN_API __attribute__((visibility("default")))
#else
#define TIN_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases may add values: treat any that is not TIN_OK as a failure. */
typedef enum tin_status {
    TIN_OK = 0,
    TIN_ERROR_USAGE = 1,   /* an argument is out of range, or options contradict each other */
    TIN_ERROR_INPUT = 2,   /* the input cannot be read, or holds no usable terrain */
    TIN_ERROR_OUTPUT = 3,  /* the output cannot be written; what was there is untouched */
    TIN_ERROR_MEMORY = 4,  /* an allocation failed */
    TIN_ERROR_LIMIT = 5,   /* the job passes a documented limit */
    TIN_CANCELLED = 6,     /* stopped by tin_context_cancel or by the progress callback */
    TIN_ERROR_INTERNAL = 7 /* a bug in Tinsmith */
} tin_status;

/* One context serves one call at a time. Separate contexts may work at once on separate threads.
 * Only tin_context_free takes a NULL one. */
typedef struct tin_context tin_context;

/* Gets a stage's name and how much of it is done, from 0 to 1. A non-zero result cancels the call.
 * Stages are "read", "select", "triangulate", "optimize", "measure" and "write"; some are left
 * out or repeated, and tiles and other commands add more. Both kinds of callback run on the thread
 * that called the library, and must return to it. */
typedef int (*tin_progress_callback)(void *user_data, const char *stage, double fraction);

/* Gets one line of text, valid until the callback returns. */
typedef void (*tin_warning_callback)(void *user_data, const char *message);

/* The library's version, as "major.minor.patch". */
TIN_API const char *tin_version(void);

/* Returns NULL when memory runs out. */
TIN_API tin_context *tin_context_create(void);
TIN_API void tin_context_free(tin_context *context);

/* 0, the default, uses every processor, or OMP_NUM_THREADS. Results do not depend on the count. */
TIN_API void tin_context_set_threads(tin_context *context, int threads);

/* A NULL callback, the default, is none. Reports hold the warnings either way. */
TIN_API void tin_context_set_progress_callback(tin_context *context, tin_progress_callback callback,
                                               void *user_data);
TIN_API void tin_context_set_warning_callback(tin_context *context, tin_warning_callback callback,
                                              void *user_data);

/* Makes the running call, or else the next one, return TIN_CANCELLED; the context is usable again
 * afterwards. Safe from any thread and from a signal handler. */
TIN_API void tin_context_cancel(tin_context *context);

/* One line on the last failure, owned by the context and valid until its next call. */
TIN_API const char *tin_context_error(const tin_context *context);

#ifdef __cplusplus
}
#endif

#endif
