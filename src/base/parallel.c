#include "base/parallel.h"

#include <omp.h>

typedef struct {
    tin_context *context;
    tin_task task;
    void *data;
    size_t count;
    atomic_size_t next;
    atomic_int status;
} task_queue;

static void drain(task_queue *queue, int worker)
{
    while (atomic_load(&queue->status) == TIN_OK) {
        const size_t index = atomic_fetch_add(&queue->next, 1);
        if (index >= queue->count)
            return;
        tin_status status = tin_check_cancel(queue->context);
        if (status == TIN_OK)
            status = queue->task(queue->data, index, worker);
        int no_failure = TIN_OK;
        if (status != TIN_OK)
            atomic_compare_exchange_strong(&queue->status, &no_failure, (int)status);
    }
}

tin_status tin_parallel_for(tin_context *context, size_t count, tin_task task, void *data)
{
    task_queue queue = {.context = context, .task = task, .data = data, .count = count};
    const int threads = tin_thread_count(context);
    if (threads == 1 || count < 2 || omp_in_parallel()) {
        drain(&queue, 0);
    } else {
#pragma omp parallel num_threads(threads)
        drain(&queue, omp_get_thread_num());
    }
    return (tin_status)atomic_load(&queue.status);
}
