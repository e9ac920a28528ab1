#include "sim/engines/mpi/datatype.h"

#include "solver/support/memory.h"

#include <stdalign.h>
#include <string.h>

#define SLOT(handle) [(handle)-MPI_CHAR]

/* Each is aligned to its size, unless it is complex. */
static const size_t BASIC_BYTES[] = {
    SLOT(MPI_CHAR) = 1,
    SLOT(MPI_SIGNED_CHAR) = 1,
    SLOT(MPI_UNSIGNED_CHAR) = 1,
    SLOT(MPI_BYTE) = 1,
    SLOT(MPI_PACKED) = 1,
    SLOT(MPI_WCHAR) = sizeof(wchar_t),
    SLOT(MPI_SHORT) = sizeof(short),
    SLOT(MPI_UNSIGNED_SHORT) = sizeof(short),
    SLOT(MPI_INT) = sizeof(int),
    SLOT(MPI_UNSIGNED) = sizeof(int),
    SLOT(MPI_LONG) = sizeof(long),
    SLOT(MPI_UNSIGNED_LONG) = sizeof(long),
    SLOT(MPI_LONG_LONG) = sizeof(long long),
    SLOT(MPI_UNSIGNED_LONG_LONG) = sizeof(long long),
    SLOT(MPI_INT8_T) = 1,
    SLOT(MPI_UINT8_T) = 1,
    SLOT(MPI_INT16_T) = 2,
    SLOT(MPI_UINT16_T) = 2,
    SLOT(MPI_INT32_T) = 4,
    SLOT(MPI_UINT32_T) = 4,
    SLOT(MPI_INT64_T) = 8,
    SLOT(MPI_UINT64_T) = 8,
    SLOT(MPI_FLOAT) = sizeof(float),
    SLOT(MPI_DOUBLE) = sizeof(double),
    SLOT(MPI_LONG_DOUBLE) = sizeof(long double),
    SLOT(MPI_C_BOOL) = sizeof(bool),
    SLOT(MPI_C_FLOAT_COMPLEX) = 2 * sizeof(float),
    SLOT(MPI_C_DOUBLE_COMPLEX) = 2 * sizeof(double),
    SLOT(MPI_C_LONG_DOUBLE_COMPLEX) = 2 * sizeof(long double),
};

/* From MPI_FLOAT_INT on, each has one of these and then an int. */
static const MPI_Datatype PAIRED[] = {MPI_FLOAT, MPI_DOUBLE, MPI_LONG,
                                      MPI_INT,   MPI_SHORT,  MPI_LONG_DOUBLE};

static void define_basic(Datatype *type, MPI_Datatype handle)
{
    size_t bytes = BASIC_BYTES[handle - MPI_CHAR];
    *APPEND(type->runs, type->run_count) = (ByteRun){0, 0, bytes, 1, bytes};
    type->size = bytes;
    type->upper = type->true_upper = (MPI_Aint)bytes;
    type->alignment = type->upper / (handle >= MPI_C_FLOAT_COMPLEX ? 2 : 1);
    type->has_bounds = true;
}

static void define_pair(Datatype *type, MPI_Datatype handle)
{
    const Datatype *value = datatype_predefined(PAIRED[handle - MPI_FLOAT_INT]);
    datatype_append(type, value, (StridedBlocks){0, 0, 1, 1});
    datatype_append(type, datatype_predefined(MPI_INT),
                    (StridedBlocks){MAX(value->upper, (MPI_Aint)alignof(int)), 0, 1, 1});
    datatype_pad(type);
}

Datatype *datatype_predefined(MPI_Datatype handle)
{
    static Datatype types[MPI_LONG_DOUBLE_INT - MPI_CHAR + 1];
    if (handle < MPI_CHAR || handle > MPI_LONG_DOUBLE_INT)
        return NULL;
    Datatype *type = &types[handle - MPI_CHAR];
    if (type->references == 0) {
        *type = (Datatype){1, handle, true, .alignment = 1};
        (handle < MPI_FLOAT_INT ? define_basic : define_pair)(type, handle);
    }
    return type;
}

Datatype *datatype_create(void)
{
    return g_memdup2(&(Datatype){1, .alignment = 1}, sizeof(Datatype));
}

Datatype *datatype_ref(Datatype *type)
{
    type->references++;
    return type;
}

void datatype_unref(Datatype *type)
{
    if (--type->references > 0)
        return;
    free(type->runs);
    g_free(type);
}

static void add_run(Datatype *type, ByteRun run)
{
    ByteRun *last = type->run_count > 0 ? &type->runs[type->run_count - 1] : NULL;
    if (last && last->count == 1 && run.count == 1 && last->element_bytes == run.element_bytes &&
        last->offset + (MPI_Aint)last->bytes == run.offset)
        last->bytes += run.bytes;
    else
        *APPEND(type->runs, type->run_count) = run;
}

/* Adds the runs of `old` so many times. */
static void repeat_runs(Datatype *type, const Datatype *old, MPI_Aint offset, size_t count,
                        MPI_Aint stride)
{
    if (old->run_count == 1 && old->runs->count == 1) {
        ByteRun run = {offset + old->runs->offset, stride, old->runs->bytes, count,
                       old->runs->element_bytes};
        if (stride == (MPI_Aint)run.bytes) {
            run.bytes *= count;
            run.count = 1;
        }
        add_run(type, run);
        return;
    }
    for (size_t i = 0; i < count; i++)
        for (int r = 0; r < old->run_count; r++) {
            ByteRun run = old->runs[r];
            run.offset += offset + (MPI_Aint)i * stride;
            add_run(type, run);
        }
}

/* Bounds that the program has set take the place of all others. */
static void widen_bounds(Datatype *type, const Datatype *old, MPI_Aint lowest, MPI_Aint highest)
{
    if (old->size > 0) {
        bool is_first = type->size == 0;
        type->true_lower = MIN(is_first ? G_MAXLONG : type->true_lower, lowest + old->true_lower);
        type->true_upper = MAX(is_first ? G_MINLONG : type->true_upper, highest + old->true_upper);
    }
    if (!old->has_bounds || (type->is_resized && !old->is_resized))
        return;
    bool is_first = !type->has_bounds || (old->is_resized && !type->is_resized);
    type->lower = MIN(is_first ? G_MAXLONG : type->lower, lowest + old->lower);
    type->upper = MAX(is_first ? G_MINLONG : type->upper, highest + old->upper);
    type->has_bounds = true;
    type->is_resized = old->is_resized;
}

void datatype_append(Datatype *type, const Datatype *old, StridedBlocks blocks)
{
    if (blocks.count == 0 || blocks.length == 0)
        return;
    Datatype block = {0};
    repeat_runs(&block, old, 0, blocks.length, datatype_extent(old));
    repeat_runs(type, &block, blocks.offset, blocks.count, blocks.stride);
    free(block.runs);

    MPI_Aint within = (MPI_Aint)(blocks.length - 1) * datatype_extent(old);
    MPI_Aint across = (MPI_Aint)(blocks.count - 1) * blocks.stride;
    widen_bounds(type, old, blocks.offset + MIN(within, 0) + MIN(across, 0),
                 blocks.offset + MAX(within, 0) + MAX(across, 0));
    type->size += blocks.count * blocks.length * old->size;
    type->alignment = MAX(type->alignment, old->alignment);
}

void datatype_pad(Datatype *type)
{
    MPI_Aint excess = datatype_extent(type) % type->alignment;
    if (excess > 0 && !type->is_resized)
        type->upper += type->alignment - excess;
}

void datatype_resize(Datatype *type, MPI_Aint lower, MPI_Aint extent)
{
    type->lower = lower;
    type->upper = lower + extent;
    type->has_bounds = type->is_resized = true;
}

int datatype_elements(const Datatype *type, size_t bytes)
{
    size_t items = type->size > 0 ? bytes / type->size : 0;
    size_t left = bytes - items * type->size;
    size_t elements = 0;
    for (const ByteRun *run = type->runs; run < type->runs + type->run_count; run++) {
        size_t taken = MIN(left, run->bytes * run->count);
        if (taken % run->element_bytes != 0)
            return MPI_UNDEFINED;
        elements += (items * run->bytes * run->count + taken) / run->element_bytes;
        left -= taken;
    }
    return elements <= G_MAXINT ? (int)elements : MPI_UNDEFINED;
}

Buffer buffer_of_bytes(const void *address, size_t bytes)
{
    return (Buffer){(uintptr_t)address, bytes, datatype_predefined(MPI_BYTE)};
}

Buffer buffer_of_padding(size_t bytes)
{
    static Datatype padding = {1, .size = 1, .upper = 1};
    return (Buffer){0, bytes, &padding};
}

Buffer buffer_part(Buffer buffer, MPI_Aint first, size_t count)
{
    return (Buffer){buffer.address + (uintptr_t)(first * datatype_extent(buffer.type)), count,
                    buffer.type};
}

/* A program's operator may assign whole structs, so the room has their padding too. */
Buffer buffer_allocate_like(Buffer buffer, void **memory)
{
    *memory = NULL;
    if (!buffer_has_content(buffer))
        return buffer;
    const Datatype *type = buffer.type;
    MPI_Aint span = (MPI_Aint)(buffer.count - 1) * datatype_extent(type);
    MPI_Aint lowest =
        (MIN(type->lower, type->true_lower) + MIN(span, 0)) & -(MPI_Aint)alignof(max_align_t);
    *memory = g_malloc0((gsize)(MAX(type->upper, type->true_upper) + MAX(span, 0) - lowest));
    buffer.address = (uintptr_t)*memory - (uintptr_t)lowest;
    return buffer;
}

/* A place in a buffer, and the bytes from there on that lie together. */
typedef struct {
    Buffer buffer;
    MPI_Aint item;
    int run;
    size_t stretch;
    char *at;
    size_t bytes;
} Cursor;

static void take_stretch(Cursor *cursor)
{
    const Datatype *type = cursor->buffer.type;
    const ByteRun *run = &type->runs[cursor->run];
    MPI_Aint extent = datatype_extent(type);
    bool is_dense = type->run_count == 1 && run->count == 1 && (MPI_Aint)run->bytes == extent;
    cursor->at =
        (char *)(cursor->buffer.address + (uintptr_t)(cursor->item * extent + run->offset +
                                                      (MPI_Aint)cursor->stretch * run->stride));
    cursor->bytes = run->bytes * (is_dense ? cursor->buffer.count : 1);
    if (++cursor->stretch < run->count)
        return;
    cursor->stretch = 0;
    cursor->run = (cursor->run + 1) % type->run_count;
    cursor->item += cursor->run == 0;
}

void buffer_copy(Buffer from, Buffer to)
{
    if (!buffer_has_content(from) || !buffer_has_content(to))
        return;
    Cursor source = {.buffer = from};
    Cursor target = {.buffer = to};
    for (size_t left = MIN(buffer_bytes(from), buffer_bytes(to)); left > 0;) {
        if (source.bytes == 0)
            take_stretch(&source);
        if (target.bytes == 0)
            take_stretch(&target);
        size_t bytes = MIN(left, MIN(source.bytes, target.bytes));
        memmove(target.at, source.at, bytes);
        source.at += bytes;
        target.at += bytes;
        source.bytes -= bytes;
        target.bytes -= bytes;
        left -= bytes;
    }
}
