/* The one place that starts threads. */
#ifndef TIN_BASE_PARALLEL_H
#define TIN_BASE_PARALLEL_H

#include "base/context.h"

/* `worker` is below tin_thread_count, and no two tasks run with the same one at once. */
typedef tin_status (*tin_task)(void *data, size_t index, int worker);

/* Runs tasks 0 to count - 1 in any order, and starts no more after a failure or a cancellation.
 * For results that do not depend on the thread count, cut the work by its size alone and combine
 * the parts in index order. A call from inside a task runs on that task's thread. */
tin_status tin_parallel_for(tin_context *context, size_t count, tin_task task, void *data);

#endif
