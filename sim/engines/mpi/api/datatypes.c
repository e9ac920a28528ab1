/* The calls that build datatypes, ask about them, and pack data. */
#include "sim/engines/mpi/api/arguments.h"

static int publish(Datatype *type, MPI_Datatype *made)
{
    *made = type->handle = handle_create(HANDLE_DATATYPE, type);
    return call_end(MPI_SUCCESS);
}

static Datatype *of_blocks(const Datatype *old, StridedBlocks blocks)
{
    Datatype *type = datatype_create();
    datatype_append(type, old, blocks);
    return type;
}

static int make_strided(const char *function, int count, int length, MPI_Aint stride,
                        bool is_in_bytes, MPI_Datatype old, MPI_Datatype *made)
{
    CALL_BEGIN(function);
    const Datatype *item = argument_type(old);
    StridedBlocks blocks = {0, stride * (is_in_bytes ? 1 : datatype_extent(item)),
                            argument_count(count), argument_count(length)};
    return publish(of_blocks(item, blocks), made);
}

int PMPI_Type_contiguous(int count, MPI_Datatype old, MPI_Datatype *made)
{
    return make_strided(__func__, 1, count, 0, true, old, made);
}

int PMPI_Type_vector(int count, int length, int stride, MPI_Datatype old, MPI_Datatype *made)
{
    return make_strided(__func__, count, length, stride, false, old, made);
}

int PMPI_Type_create_hvector(int count, int length, MPI_Aint stride, MPI_Datatype old,
                             MPI_Datatype *made)
{
    return make_strided(__func__, count, length, stride, true, old, made);
}

/* Of each pair, the list counts if there is one. */
typedef struct {
    int count;
    const int *lengths;
    int length;
    const int *items_before;
    const MPI_Aint *bytes_before;
    const MPI_Datatype *types;
    MPI_Datatype type;
} Listed;

static int make_listed(const char *function, Listed listed, MPI_Datatype *made)
{
    CALL_BEGIN(function);
    for (size_t i = 0; i < argument_count(listed.count); i++) {
        argument_type(listed.types ? listed.types[i] : listed.type);
        argument_count(listed.lengths ? listed.lengths[i] : listed.length);
    }
    if (listed.count > 0 && !listed.bytes_before && !listed.items_before)
        call_reject(MPI_ERR_ARG, "the displacements are NULL");
    Datatype *type = datatype_create();
    for (int i = 0; i < listed.count; i++) {
        const Datatype *item = argument_type(listed.types ? listed.types[i] : listed.type);
        MPI_Aint offset = listed.bytes_before ? listed.bytes_before[i]
                                              : listed.items_before[i] * datatype_extent(item);
        datatype_append(
            type, item,
            (StridedBlocks){offset, 0, 1,
                            (size_t)(listed.lengths ? listed.lengths[i] : listed.length)});
    }
    if (listed.types)
        datatype_pad(type);
    return publish(type, made);
}

int PMPI_Type_indexed(int count, const int lengths[], const int displs[], MPI_Datatype old,
                      MPI_Datatype *made)
{
    return make_listed(__func__, (Listed){count, lengths, .items_before = displs, .type = old},
                       made);
}

int PMPI_Type_create_hindexed(int count, const int lengths[], const MPI_Aint displs[],
                              MPI_Datatype old, MPI_Datatype *made)
{
    return make_listed(__func__, (Listed){count, lengths, .bytes_before = displs, .type = old},
                       made);
}

int PMPI_Type_create_indexed_block(int count, int length, const int displs[], MPI_Datatype old,
                                   MPI_Datatype *made)
{
    return make_listed(
        __func__, (Listed){count, .length = length, .items_before = displs, .type = old}, made);
}

int PMPI_Type_create_hindexed_block(int count, int length, const MPI_Aint displs[],
                                    MPI_Datatype old, MPI_Datatype *made)
{
    return make_listed(
        __func__, (Listed){count, .length = length, .bytes_before = displs, .type = old}, made);
}

int PMPI_Type_create_struct(int count, const int lengths[], const MPI_Aint displs[],
                            const MPI_Datatype types[], MPI_Datatype *made)
{
    return make_listed(__func__, (Listed){count, lengths, .bytes_before = displs, .types = types},
                       made);
}

int PMPI_Type_create_subarray(int count, const int sizes[], const int subsizes[],
                              const int starts[], int order, MPI_Datatype old, MPI_Datatype *made)
{
    CALL_BEGIN(__func__);
    Datatype *type = argument_type(old);
    if (count < 1 || (order != MPI_ORDER_C && order != MPI_ORDER_FORTRAN))
        call_reject(MPI_ERR_ARG, "it needs a dimension, and MPI_ORDER_C or MPI_ORDER_FORTRAN");
    for (int axis = 0; axis < count; axis++)
        if (subsizes[axis] < 0 || starts[axis] < 0 ||
            subsizes[axis] > (long)sizes[axis] - starts[axis])
            call_reject(MPI_ERR_ARG, "the subarray lies beyond dimension %d", axis);
    datatype_ref(type);
    for (int i = 0; i < count; i++) {
        int axis = order == MPI_ORDER_C ? count - 1 - i : i;
        MPI_Aint extent = datatype_extent(type);
        Datatype *inner = type;
        type =
            of_blocks(inner, (StridedBlocks){starts[axis] * extent, 0, 1, (size_t)subsizes[axis]});
        datatype_resize(type, 0, sizes[axis] * extent);
        datatype_unref(inner);
    }
    return publish(type, made);
}

int PMPI_Type_create_resized(MPI_Datatype old, MPI_Aint lower, MPI_Aint extent, MPI_Datatype *made)
{
    CALL_BEGIN(__func__);
    Datatype *type = of_blocks(argument_type(old), (StridedBlocks){0, 0, 1, 1});
    datatype_resize(type, lower, extent);
    return publish(type, made);
}

int PMPI_Type_dup(MPI_Datatype old, MPI_Datatype *made)
{
    CALL_BEGIN(__func__);
    const Datatype *original = argument_type(old);
    Datatype *type = of_blocks(original, (StridedBlocks){0, 0, 1, 1});
    type->is_committed = original->is_committed;
    return publish(type, made);
}

int PMPI_Type_commit(MPI_Datatype *type)
{
    CALL_BEGIN(__func__);
    argument_type(*type)->is_committed = true;
    return call_end(MPI_SUCCESS);
}

int PMPI_Type_free(MPI_Datatype *type)
{
    CALL_BEGIN(__func__);
    datatype_unref(argument_object(HANDLE_DATATYPE, *type));
    handle_drop(*type);
    *type = MPI_DATATYPE_NULL;
    return call_end(MPI_SUCCESS);
}

static int as_int(size_t bytes)
{
    return bytes <= G_MAXINT ? (int)bytes : MPI_UNDEFINED;
}

int PMPI_Type_size(MPI_Datatype type, int *size)
{
    CALL_BEGIN(__func__);
    *size = as_int(argument_type(type)->size);
    return call_end(MPI_SUCCESS);
}

int PMPI_Type_get_extent(MPI_Datatype type, MPI_Aint *lower, MPI_Aint *extent)
{
    CALL_BEGIN(__func__);
    const Datatype *own = argument_type(type);
    *lower = own->lower;
    *extent = datatype_extent(own);
    return call_end(MPI_SUCCESS);
}

int PMPI_Type_get_true_extent(MPI_Datatype type, MPI_Aint *lower, MPI_Aint *extent)
{
    CALL_BEGIN(__func__);
    const Datatype *own = argument_type(type);
    *lower = own->true_lower;
    *extent = own->true_upper - own->true_lower;
    return call_end(MPI_SUCCESS);
}

int PMPI_Get_address(const void *location, MPI_Aint *address)
{
    *address = (MPI_Aint)location;
    return MPI_SUCCESS;
}

/* The next bytes of a packed buffer, which `*position` then lies behind. */
static Buffer take_packed(const void *packed, int size, int *position, size_t bytes)
{
    if (*position < 0 || *position > size || bytes > (size_t)(size - *position))
        call_reject(MPI_ERR_TRUNCATE, "%zu bytes do not fit from %d to %d", bytes, *position, size);
    Buffer part = buffer_part(buffer_of_bytes(packed, 0), *position, bytes);
    *position += (int)bytes;
    return part;
}

int PMPI_Pack(const void *buf, int count, MPI_Datatype type, void *packed, int size, int *position,
              MPI_Comm comm)
{
    CALL_BEGIN(__func__);
    argument_comm(comm);
    Buffer items = argument_buffer(buf, count, type);
    buffer_copy(items, take_packed(packed, size, position, buffer_bytes(items)));
    return call_end(MPI_SUCCESS);
}

int PMPI_Unpack(const void *packed, int size, int *position, void *buf, int count,
                MPI_Datatype type, MPI_Comm comm)
{
    CALL_BEGIN(__func__);
    argument_comm(comm);
    Buffer items = argument_buffer(buf, count, type);
    buffer_copy(take_packed(packed, size, position, buffer_bytes(items)), items);
    return call_end(MPI_SUCCESS);
}

int PMPI_Pack_size(int count, MPI_Datatype type, MPI_Comm comm, int *size)
{
    CALL_BEGIN(__func__);
    argument_comm(comm);
    *size = as_int(argument_count(count) * argument_type(type)->size);
    return call_end(MPI_SUCCESS);
}
