/* The calls of user-level failure mitigation. */
#include "sim/engines/mpi/agreement.h"
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/failure.h"

int PMPIX_Comm_revoke(MPI_Comm comm)
{
    CALL_BEGIN(__func__);
    failure_revoke(argument_comm(comm));
    return call_end(MPI_SUCCESS);
}

/* Programs poll this and the count of failures, so time must pass. */
int PMPIX_Comm_is_revoked(MPI_Comm comm, int *flag)
{
    CALL_BEGIN(__func__);
    const Comm *own = argument_comm(comm);
    progress_pause();
    *flag = own->is_revoked;
    return call_end(MPI_SUCCESS);
}

int PMPIX_Comm_iagree(MPI_Comm comm, int *flag, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    if (!flag)
        call_reject(MPI_ERR_ARG, "the flag is NULL");
    return call_end_with(agreement_start(own, call.name, flag, NULL), request);
}

int PMPIX_Comm_ishrink(MPI_Comm comm, MPI_Comm *made, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    return call_end_with(agreement_start(argument_comm(comm), call.name, NULL, made), request);
}

int PMPIX_Comm_agree(MPI_Comm comm, int *flag)
{
    return PMPIX_Comm_iagree(comm, flag, call_blocking(__func__));
}

int PMPIX_Comm_shrink(MPI_Comm comm, MPI_Comm *made)
{
    return PMPIX_Comm_ishrink(comm, made, call_blocking(__func__));
}

static int known_failures(const Comm *comm)
{
    progress_pause();
    return context_review_failures(comm->context);
}

static MPI_Group first_failures(const Context *context, int count)
{
    Group *group = group_of_range(0, count);
    for (int i = 0; i < count; i++)
        group->processes[i] =
            context->members[g_array_index(context->failures, int, i)].process->rank;
    return result_group(group);
}

int PMPIX_Comm_failure_ack(MPI_Comm comm)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    own->acknowledged = known_failures(own);
    return call_end(MPI_SUCCESS);
}

int PMPIX_Comm_failure_get_acked(MPI_Comm comm, MPI_Group *group)
{
    CALL_BEGIN(__func__);
    const Comm *own = argument_comm(comm);
    *group = first_failures(own->context, own->acknowledged);
    return call_end(MPI_SUCCESS);
}

int PMPIX_Comm_get_failed(MPI_Comm comm, MPI_Group *group)
{
    CALL_BEGIN(__func__);
    const Comm *own = argument_comm(comm);
    *group = first_failures(own->context, known_failures(own));
    return call_end(MPI_SUCCESS);
}

int PMPIX_Comm_ack_failed(MPI_Comm comm, int most, int *acked)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    int known = known_failures(own);
    *acked = own->acknowledged = CLAMP(most, own->acknowledged, known);
    return call_end(MPI_SUCCESS);
}
