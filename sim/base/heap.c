#include "sim/base/heap.h"

#include "solver/support/memory.h"

#include <math.h>

void heap_push(Heap *heap, HeapItem item)
{
    if (heap->count == heap->capacity) {
        heap->capacity = 2 * heap->capacity + 8;
        heap->items = memory_resized(heap->items, (size_t)heap->capacity, sizeof item);
    }
    int at = heap->count++;
    for (; at > 0 && item.key < heap->items[(at - 1) / 2].key; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = item;
}

HeapItem heap_pop(Heap *heap)
{
    HeapItem *items = heap->items;
    HeapItem lowest = items[0];
    HeapItem last = items[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && items[child + 1].key < items[child].key;
        if (last.key <= items[child].key)
            break;
        items[at] = items[child];
    }
    items[at] = last;
    return lowest;
}

double heap_lowest_key(const Heap *heap)
{
    return heap->count > 0 ? heap->items[0].key : HUGE_VAL;
}
