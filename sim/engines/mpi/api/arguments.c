#include "sim/engines/mpi/api/arguments.h"

#include <string.h>

void *argument_object(HandleKind kind, int handle)
{
    static const int ERRORS[] = {
        [HANDLE_COMM] = MPI_ERR_COMM,       [HANDLE_GROUP] = MPI_ERR_GROUP,
        [HANDLE_DATATYPE] = MPI_ERR_TYPE,   [HANDLE_OP] = MPI_ERR_OP,
        [HANDLE_ERRHANDLER] = MPI_ERR_ARG,  [HANDLE_INFO] = MPI_ERR_INFO,
        [HANDLE_REQUEST] = MPI_ERR_REQUEST, [HANDLE_MESSAGE] = MPI_ERR_REQUEST,
        [HANDLE_KEYVAL] = MPI_ERR_KEYVAL};
    void *object = handle_find(kind, handle);
    if (!object)
        call_reject(ERRORS[kind],
                    handle ? "the handle was freed, or never set" : "the handle is null");
    return object;
}

Comm *argument_comm(MPI_Comm handle)
{
    Comm *comm = argument_object(HANDLE_COMM, handle);
    call_concerns(comm);
    return comm;
}

Comm *argument_intracomm(MPI_Comm handle)
{
    Comm *comm = argument_comm(handle);
    if (comm->context->is_inter)
        call_reject(MPI_ERR_COMM, "it is an intercommunicator");
    return comm;
}

Comm *argument_intercomm(MPI_Comm handle)
{
    Comm *comm = argument_comm(handle);
    if (!comm->context->is_inter)
        call_reject(MPI_ERR_COMM, "it is no intercommunicator");
    return comm;
}

Group *argument_group(MPI_Group handle)
{
    return argument_object(HANDLE_GROUP, handle);
}

Datatype *argument_type(MPI_Datatype handle)
{
    Datatype *type = datatype_predefined(handle);
    return type ? type : argument_object(HANDLE_DATATYPE, handle);
}

Operator argument_operator(MPI_Op handle, const Datatype *type)
{
    Operator op = handle >= MPI_MAX && handle <= MPI_MINLOC
                      ? (Operator){handle, NULL, true}
                      : *(Operator *)argument_object(HANDLE_OP, handle);
    if (type && !operator_takes(&op, type))
        call_reject(MPI_ERR_OP, "MPI does not define it for this datatype");
    return op;
}

size_t argument_count(int count)
{
    if (count < 0)
        call_reject(MPI_ERR_COUNT, "it is %d", count);
    return (size_t)count;
}

Buffer argument_buffer(const void *address, int count, MPI_Datatype type)
{
    if (count == 0 && type == MPI_DATATYPE_NULL)
        return buffer_of_bytes(address, 0);
    Buffer buffer = {(uintptr_t)address, argument_count(count), argument_type(type)};
    if (!buffer.type->is_committed)
        call_reject(MPI_ERR_TYPE, "it needs MPI_Type_commit");
    if (address == MPI_IN_PLACE)
        call_reject(MPI_ERR_BUFFER, "MPI_IN_PLACE cannot stand here");
    if (!address && buffer_has_content(buffer) && buffer.type->true_lower == 0)
        call_reject(MPI_ERR_BUFFER, "it is NULL");
    return buffer;
}

int argument_rank(int rank, int size, int error)
{
    if (rank < 0 || rank >= size)
        call_reject(error, "%d is not from 0 to %d", rank, size - 1);
    return rank;
}

int argument_tag(int tag)
{
    if (tag < 0)
        call_reject(MPI_ERR_TAG, "it is %d", tag);
    return tag;
}

Role argument_root(const Comm *comm, int root)
{
    bool is_inter = comm->context->is_inter;
    if (is_inter && (root == MPI_ROOT || root == MPI_PROC_NULL))
        return root == MPI_ROOT ? ROLE_ROOT : ROLE_NONE;
    argument_rank(root, comm_remote(comm)->size, MPI_ERR_ROOT);
    return !is_inter && root == comm->rank ? ROLE_ROOT : ROLE_MEMBER;
}

MPI_Group result_group(Group *group)
{
    if (group->size > 0)
        return handle_create(HANDLE_GROUP, group);
    group_unref(group);
    return MPI_GROUP_EMPTY;
}

void result_text(const char *text, char *copy, int room, int *length)
{
    g_strlcpy(copy, text, (gsize)room);
    if (length)
        *length = (int)strlen(copy);
}
