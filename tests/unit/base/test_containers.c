#include "support/testing.h"

#include "base/heap.h"
#include "base/parallel.h"
#include "base/random.h"

static void heap_pops_every_entry_in_falling_order(void **state)
{
    enum { COUNT = 1000 };
    tin_context *context = *state;
    tin_random random = {1};
    tin_heap heap = {0};
    for (uint32_t id = 0; id < COUNT; id++) {
        const tin_heap_entry entry = {.key = (double)tin_random_below(&random, 50), .id = id};
        if (id == COUNT / 2)
            tin_heap_build(&heap);
        if (id < COUNT / 2)
            assert_ok(context, TIN_ARRAY_PUSH(context, &heap, entry));
        else
            assert_ok(context, tin_heap_push(context, &heap, entry));
    }
    bool seen[COUNT] = {0};
    double previous = INFINITY;
    for (int i = 0; i < COUNT; i++) {
        const tin_heap_entry top = tin_heap_pop(&heap);
        assert_true(top.key <= previous);
        assert_false(seen[top.id]);
        seen[top.id] = true;
        previous = top.key;
    }
    tin_free(heap.items);
}

static void failed_growth_keeps_the_array(void **state)
{
    tin_context *context = *state;
    tin_index_array array = {0};
    assert_ok(context, TIN_ARRAY_PUSH(context, &array, 7));
    context->failing_allocation = 1;
    assert_int_equal(TIN_ARRAY_RESERVE(context, &array, 1000), TIN_ERROR_MEMORY);
    assert_non_null(strstr(tin_context_error(context), "out of memory"));
    assert_int_equal(array.items[0], 7);
    assert_null(tin_alloc(context, SIZE_MAX / 2, 4));
    tin_free(array.items);
}

static tin_status count_visit(void *data, size_t index, int worker)
{
    (void)worker;
    ((int *)data)[index]++;
    return index == 99 ? TIN_ERROR_INPUT : TIN_OK;
}

static void tasks_run_once_and_pass_on_failure_and_cancellation(void **state)
{
    tin_context *context = *state;
    tin_context_set_threads(context, 3);
    int visits[100] = {0};
    assert_ok(context, tin_parallel_for(context, 99, count_visit, visits));
    for (int i = 0; i < 100; i++)
        assert_int_equal(visits[i], i < 99);
    assert_int_equal(tin_parallel_for(context, 100, count_visit, visits), TIN_ERROR_INPUT);
    tin_context_cancel(context);
    assert_int_equal(tin_parallel_for(context, 99, count_visit, visits), TIN_CANCELLED);
    tin_context_end(context, TIN_CANCELLED);
    assert_ok(context, tin_check_cancel(context));
}

static void messages_stay_on_one_line_and_warnings_come_once(void **state)
{
    tin_context *context = *state;
    tin_set_error(context, "two\nlines");
    tin_set_error(context, "file: %s", tin_context_error(context));
    assert_string_equal(tin_context_error(context), "file: two lines");
    tin_warn(context, "same");
    tin_warn(context, "same");
    assert_int_equal(context->warning_count, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(heap_pops_every_entry_in_falling_order),
        context_test(failed_growth_keeps_the_array),
        context_test(tasks_run_once_and_pass_on_failure_and_cancellation),
        context_test(messages_stay_on_one_line_and_warnings_come_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
