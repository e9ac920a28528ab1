/* A buffer that has one block for each rank. */
#pragma once

#include "sim/engines/mpi/collective.h"

typedef struct {
    Buffer first;      /* rank 0's, unless the rest says otherwise; equal ones follow it */
    const int *counts; /* these may be NULL */
    const int *displacements;
    Datatype *const *types; /* with these, displacements are in bytes */
} Blocks;

Buffer blocks_at(const Blocks *blocks, int rank);

/* Scratch for so many packed bytes; mere padding if `like` is. */
Buffer blocks_packed_scratch(Collective *collective, Buffer like, size_t bytes);

/* Copies all ranks' blocks, from `first` on and round again, into packed bytes or out of them. */
void blocks_copy(Collective *collective, const Blocks *blocks, int first, Buffer packed,
                 bool packs);

/* The items from `offsets[first]` to before `offsets[end]`. */
static inline Buffer buffer_span(Buffer buffer, const size_t *offsets, int first, int end)
{
    return buffer_part(buffer, (MPI_Aint)offsets[first], offsets[end] - offsets[first]);
}

/* A rank so far round the ring from another; the distance may be negative. */
static inline int ring_step(const Collective *collective, int rank, int distance)
{
    return (rank + distance + collective->size) % collective->size;
}

/* The ranks of the binomial tree below and with one that is so far from the root. Its parent is
 * that far before it, unless it is the root. */
static inline int subtree_span(int distance, int size)
{
    int span = 1;
    while (span < size && !(distance & span))
        span *= 2;
    return span;
}

static inline bool is_power_of_two(int size)
{
    return (size & (size - 1)) == 0;
}
