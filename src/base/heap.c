#include "base/heap.h"

static void sift_up(tin_heap_entry *items, size_t top, size_t slot, tin_heap_entry entry)
{
    while (slot > top && items[(slot - 1) / 2].key < entry.key) {
        items[slot] = items[(slot - 1) / 2];
        slot = (slot - 1) / 2;
    }
    items[slot] = entry;
}

/* The gap sinks to a leaf and the entry rises from there, which spares a hard-to-predict branch. */
static void sift_down(tin_heap_entry *items, size_t count, size_t top, tin_heap_entry entry)
{
    size_t slot = top;
    for (size_t child = 2 * slot + 1; child < count; child = 2 * slot + 1) {
        if (child + 1 < count)
            child += items[child].key < items[child + 1].key;
        items[slot] = items[child];
        slot = child;
    }
    sift_up(items, top, slot, entry);
}

tin_status tin_heap_push(tin_context *context, tin_heap *heap, tin_heap_entry entry)
{
    TIN_TRY(TIN_ARRAY_RESERVE(context, heap, heap->count + 1));
    sift_up(heap->items, 0, heap->count++, entry);
    return TIN_OK;
}

tin_heap_entry tin_heap_pop(tin_heap *heap)
{
    const tin_heap_entry top = heap->items[0];
    heap->count--;
    sift_down(heap->items, heap->count, 0, heap->items[heap->count]);
    return top;
}

void tin_heap_build(tin_heap *heap)
{
    for (size_t slot = heap->count / 2; slot-- > 0;)
        sift_down(heap->items, heap->count, slot, heap->items[slot]);
}
