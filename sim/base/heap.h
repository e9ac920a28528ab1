/* A binary heap of small items, the one with the lowest key first. Starts zeroed. */
#pragma once

typedef struct {
    double key;
    int tag, index;
} HeapItem;

typedef struct {
    HeapItem *items; /* items[0] is the lowest; free at the end */
    int count, capacity;
} Heap;

/* Adds an item, and takes the lowest out of a heap that is not empty. */
void heap_push(Heap *heap, HeapItem item);
HeapItem heap_pop(Heap *heap);

/* Infinite if the heap is empty. */
double heap_lowest_key(const Heap *heap);
