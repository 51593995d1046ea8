/* The library's side of a context: failing, warning, and reporting progress. */
#ifndef TIN_BASE_CONTEXT_H
#define TIN_BASE_CONTEXT_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "tinsmith/context.h"

#define TIN_PRINTF(text, arguments) __attribute__((format(printf, text, arguments)))

/* Returns a failure to the caller. Functions that own memory split into an owner and a worker. */
#define TIN_TRY(call)                         \
    do {                                      \
        const tin_status tin_tried_ = (call); \
        if (tin_tried_ != TIN_OK)             \
            return tin_tried_;                \
    } while (0)

enum { TIN_MESSAGE_SIZE = 2048, TIN_MAX_WARNINGS = 32 };

struct tin_context {
    int threads;
    bool plain_kernels; /* no vector instructions; set by TINSMITH_SIMD=off */
    atomic_bool cancelled;
    /* For tests: when positive, counts allocations down and fails the one that reaches zero. */
    atomic_long failing_allocation;

    tin_context *parent; /* of a task's own context: cancelling that one cancels this one */
    pthread_t caller;
    tin_progress_callback on_progress;
    void *progress_data;
    tin_warning_callback on_warning;
    void *warning_data;

    /* Edits each error and warning in place; NULL except while a second input is opened. */
    void (*reword)(const void *data, char line[TIN_MESSAGE_SIZE]);
    const void *reword_data;

    pthread_mutex_t message_lock;
    char error[TIN_MESSAGE_SIZE];
    char warnings[TIN_MAX_WARNINGS][TIN_MESSAGE_SIZE];
    int warning_count;
    int warnings_delivered;
};

/* Every public call that can fail starts with begin and returns through end. */
void tin_context_begin(tin_context *context);
tin_status tin_context_end(tin_context *context, tin_status status);

/* Sets the error line: name the input, the cause and the remedy. Control characters are replaced,
 * and the current error may be one of the arguments. Safe from any thread. */
void tin_set_error(tin_context *context, const char *format, ...) TIN_PRINTF(2, 3);

/* Sets the error line and evaluates to the status; a macro, so that analysers see the value. */
#define tin_fail(context, status, ...) (tin_set_error((context), __VA_ARGS__), (status))

/* Keeps a warning for the report, once, and passes it to the callback. Safe from any thread. */
void tin_warn(tin_context *context, const char *format, ...) TIN_PRINTF(2, 3);

/* Keeps a warning of an earlier call, which the callback has had. On the caller's thread alone. */
void tin_recall_warning(tin_context *context, const char *message);

/* Returns TIN_CANCELLED once the call should stop. Cheap, and safe from any thread. */
tin_status tin_check_cancel(tin_context *context);

/* The same, after telling the callback if this is the caller's thread. */
tin_status tin_progress(tin_context *context, const char *stage, double fraction);

int tin_thread_count(const tin_context *context);

/* A monotonic clock, in seconds. */
double tin_seconds(void);

#endif
