#include "base/context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/c_locale.h"

/* OpenMP ends the process if it cannot start the threads it is asked for. */
enum { MAX_THREADS = 1024 };

const char *tin_version(void)
{
    return TIN_VERSION_STRING;
}

tin_context *tin_context_create(void)
{
    tin_context *context = calloc(1, sizeof *context);
    if (!context)
        return NULL;
    const char *simd = getenv("TINSMITH_SIMD");
    context->plain_kernels = simd && strcmp(simd, "off") == 0;
    context->caller = pthread_self();
    atomic_init(&context->cancelled, false);
    atomic_init(&context->failing_allocation, 0);
    pthread_mutex_init(&context->message_lock, NULL);
    return context;
}

void tin_context_free(tin_context *context)
{
    if (!context)
        return;
    pthread_mutex_destroy(&context->message_lock);
    free(context);
}

void tin_context_set_threads(tin_context *context, int threads)
{
    context->threads = threads < MAX_THREADS ? threads : MAX_THREADS;
}

void tin_context_set_progress_callback(tin_context *context, tin_progress_callback callback,
                                       void *user_data)
{
    context->on_progress = callback;
    context->progress_data = user_data;
}

void tin_context_set_warning_callback(tin_context *context, tin_warning_callback callback,
                                      void *user_data)
{
    context->on_warning = callback;
    context->warning_data = user_data;
}

void tin_context_cancel(tin_context *context)
{
    atomic_store(&context->cancelled, true);
}

const char *tin_context_error(const tin_context *context)
{
    return context->error;
}

static bool on_callers_thread(const tin_context *context)
{
    return pthread_equal(context->caller, pthread_self()) != 0;
}

/* Warnings from worker threads wait here until the caller's thread comes by. */
static void deliver_warnings(tin_context *context)
{
    if (!on_callers_thread(context))
        return;
    pthread_mutex_lock(&context->message_lock);
    const int count = context->warning_count;
    pthread_mutex_unlock(&context->message_lock);
    while (context->warnings_delivered < count) {
        const char *message = context->warnings[context->warnings_delivered++];
        if (context->on_warning)
            context->on_warning(context->warning_data, message);
    }
}

void tin_context_begin(tin_context *context)
{
    context->caller = pthread_self();
    context->error[0] = '\0';
    context->warning_count = 0;
    context->warnings_delivered = 0;
}

tin_status tin_context_end(tin_context *context, tin_status status)
{
    deliver_warnings(context);
    if (status == TIN_OK)
        context->error[0] = '\0';
    if (status == TIN_CANCELLED) {
        atomic_store(&context->cancelled, false);
        tin_set_error(context, "cancelled");
    }
    return status;
}

/* File names and file contents reach messages, and must not break the line or drive a terminal. */
TIN_PRINTF(2, 0)
static void format_line(char line[TIN_MESSAGE_SIZE], const char *format, va_list arguments)
{
    const locale_t previous = tin_enter_c_locale();
    if (vsnprintf(line, TIN_MESSAGE_SIZE, format, arguments) < 0)
        line[0] = '\0';
    tin_leave_c_locale(previous);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = ' ';
}

void tin_set_error(tin_context *context, const char *format, ...)
{
    char line[TIN_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    pthread_mutex_lock(&context->message_lock);
    format_line(line, format, arguments);
    if (context->reword)
        context->reword(context->reword_data, line);
    memcpy(context->error, line, strlen(line) + 1);
    pthread_mutex_unlock(&context->message_lock);
    va_end(arguments);
}

void tin_warn(tin_context *context, const char *format, ...)
{
    char line[TIN_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(line, format, arguments);
    va_end(arguments);
    if (context->reword)
        context->reword(context->reword_data, line);

    pthread_mutex_lock(&context->message_lock);
    bool keep = context->warning_count < TIN_MAX_WARNINGS;
    for (int i = 0; keep && i < context->warning_count; i++)
        keep = strcmp(context->warnings[i], line) != 0;
    if (keep) {
        const bool last = context->warning_count == TIN_MAX_WARNINGS - 1;
        const char *text = last ? "further warnings are left out" : line;
        memcpy(context->warnings[context->warning_count++], text, strlen(text) + 1);
    }
    pthread_mutex_unlock(&context->message_lock);
    deliver_warnings(context);
}

void tin_recall_warning(tin_context *context, const char *message)
{
    const tin_warning_callback callback = context->on_warning;
    context->on_warning = NULL;
    tin_warn(context, "%s", message);
    context->on_warning = callback;
}

tin_status tin_check_cancel(tin_context *context)
{
    if (atomic_load_explicit(&context->cancelled, memory_order_relaxed))
        return TIN_CANCELLED;
    return context->parent ? tin_check_cancel(context->parent) : TIN_OK;
}

tin_status tin_progress(tin_context *context, const char *stage, double fraction)
{
    deliver_warnings(context);
    if (context->on_progress && on_callers_thread(context) &&
        context->on_progress(context->progress_data, stage, fraction) != 0)
        tin_context_cancel(context);
    return tin_check_cancel(context);
}

int tin_thread_count(const tin_context *context)
{
    return context->threads > 0 ? context->threads : omp_get_max_threads();
}

double tin_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
