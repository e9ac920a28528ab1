/* Turns the program's arguments into what they name. Each rejects the present call if it cannot. */
#pragma once

#include "sim/engines/mpi/api/call.h"
#include "sim/engines/mpi/operator.h"

void *argument_object(HandleKind kind, int handle);

Comm *argument_comm(MPI_Comm handle);
Comm *argument_intracomm(MPI_Comm handle);
Comm *argument_intercomm(MPI_Comm handle);
Group *argument_group(MPI_Group handle);
Datatype *argument_type(MPI_Datatype handle);
Operator argument_operator(MPI_Op handle, const Datatype *type);
Buffer argument_buffer(const void *address, int count, MPI_Datatype type);
size_t argument_count(int count);

/* From 0 to below `size`; otherwise this error. */
int argument_rank(int rank, int size, int error);
int argument_tag(int tag);

/* In a collective with a root. On an intercommunicator the root's own group has no part. */
typedef enum { ROLE_ROOT, ROLE_MEMBER, ROLE_NONE } Role;
Role argument_root(const Comm *comm, int root);

static inline bool is_in_place(const Comm *comm, const void *address)
{
    return address == MPI_IN_PLACE && !comm->context->is_inter;
}

/* A group's handle, which takes over the reference. */
MPI_Group result_group(Group *group);

/* Copies as much of a text as fits. `length` may be NULL. */
void result_text(const char *text, char *copy, int room, int *length);
