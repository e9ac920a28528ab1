/* MPI's datatypes, each flattened into strided runs of bytes, and buffers that are made of them. */
#pragma once

#include "sim/engines/mpi/include/mpi.h"

#include <glib.h>
#include <stdbool.h>

/* `count` equal stretches of bytes, at a constant distance. */
typedef struct {
    MPI_Aint offset, stride;
    size_t bytes, count;
    size_t element_bytes;
} ByteRun;

typedef struct {
    int references;
    MPI_Datatype handle;
    bool is_committed;
    bool has_bounds, is_resized; /* the second: the program has set them */
    int run_count;
    ByteRun *runs; /* in the order in which they are packed */
    size_t size;
    MPI_Aint lower, upper, true_lower, true_upper, alignment;
} Datatype;

/* NULL unless the handle is one of mpi.h's. */
Datatype *datatype_predefined(MPI_Datatype handle);

/* An empty type, with one reference. */
Datatype *datatype_create(void);
Datatype *datatype_ref(Datatype *type);
void datatype_unref(Datatype *type);

typedef struct {
    MPI_Aint offset, stride; /* in bytes: of the first block, and between blocks */
    size_t count, length;    /* of the blocks, and of the items in each */
} StridedBlocks;

/* Adds blocks of another type at the end. */
void datatype_append(Datatype *type, const Datatype *old, StridedBlocks blocks);

/* Rounds the extent up as a compiler does a struct's. */
void datatype_pad(Datatype *type);
void datatype_resize(Datatype *type, MPI_Aint lower, MPI_Aint extent);

static inline MPI_Aint datatype_extent(const Datatype *type)
{
    return type->upper - type->lower;
}

/* The basic elements in so many packed bytes; MPI_UNDEFINED if those end inside one. */
int datatype_elements(const Datatype *type, size_t bytes);

/* It borrows its type. */
typedef struct {
    uintptr_t address;
    size_t count;
    Datatype *type;
} Buffer;

Buffer buffer_of_bytes(const void *address, size_t bytes);

/* Bytes that take time to send, but have no content. Copying them does nothing. */
Buffer buffer_of_padding(size_t bytes);

static inline size_t buffer_bytes(Buffer buffer)
{
    return buffer.count * buffer.type->size;
}

static inline bool buffer_has_content(Buffer buffer)
{
    return buffer.count > 0 && buffer.type->run_count > 0;
}

/* Some of its items, counted from its address. */
Buffer buffer_part(Buffer buffer, MPI_Aint first, size_t count);

/* Zeroed room for as many items of the same type. The caller frees `*memory`. */
Buffer buffer_allocate_like(Buffer buffer, void **memory);

/* Copies as many bytes as the smaller one holds. */
void buffer_copy(Buffer from, Buffer to);
