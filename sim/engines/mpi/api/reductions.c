/* The collectives that combine data, and their operators. */
#include "sim/engines/mpi/algorithms/algorithms.h"
#include "sim/engines/mpi/algorithms/inter.h"
#include "sim/engines/mpi/api/arguments.h"

static Collective *begin_reduction(Comm *comm, MPI_Op handle, const Datatype *type)
{
    Operator op = argument_operator(handle, type);
    Collective *collective = collective_create(comm, running_process->call);
    collective->op = op;
    return collective;
}

static Buffer read_input(const Comm *comm, const void *sendbuf, const void *recvbuf, int count,
                         MPI_Datatype type)
{
    return argument_buffer(is_in_place(comm, sendbuf) ? recvbuf : sendbuf, count, type);
}

int PMPI_Ireduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
                 int root, MPI_Comm comm, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    Role role = argument_root(own, root);
    bool is_inter = own->context->is_inter;
    Buffer output =
        role == ROLE_ROOT ? argument_buffer(recvbuf, count, type) : buffer_of_padding(0);
    Buffer input = role == ROLE_MEMBER ? argument_buffer(sendbuf, count, type)
                   : is_inter          ? output
                                       : read_input(own, sendbuf, recvbuf, count, type);
    Collective *collective = begin_reduction(own, op, role == ROLE_NONE ? NULL : input.type);
    if (!is_inter)
        plan_reduce(collective, input, output, root);
    else if (role == ROLE_ROOT)
        plan_reduce_from_remote(collective, output);
    else if (role == ROLE_MEMBER)
        collective_send(collective, comm_peer(own, root), input);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Iallreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
                    MPI_Comm comm, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    Buffer input = read_input(own, sendbuf, recvbuf, count, type);
    Buffer output = argument_buffer(recvbuf, count, type);
    Collective *collective = begin_reduction(own, op, input.type);
    if (own->context->is_inter) {
        plan_send_to_remote(collective, input);
        plan_reduce_from_remote(collective, output);
    } else {
        plan_allreduce(collective, input, output);
    }
    return call_end_with(collective_start(collective), request);
}

/* Without `counts`, each rank gets `count`. */
static int reduce_scatter(const char *function, const void *sendbuf, void *recvbuf,
                          const int *counts, int count, MPI_Datatype type, MPI_Op op,
                          MPI_Comm handle, MPI_Request *request)
{
    CALL_BEGIN(function);
    Comm *comm = argument_intracomm(handle);
    int size = comm->context->size;
    size_t total = 0;
    for (int rank = 0; rank < size; rank++)
        total += argument_count(counts ? counts[rank] : count);
    Buffer input = read_input(comm, sendbuf, recvbuf, total <= G_MAXINT ? (int)total : -1, type);
    Buffer output = argument_buffer(recvbuf, counts ? counts[comm->rank] : count, type);
    Collective *collective = begin_reduction(comm, op, input.type);
    size_t *offsets = g_new0(size_t, (gsize)size + 1);
    for (int rank = 0; rank < size; rank++)
        offsets[rank + 1] = offsets[rank] + (size_t)(counts ? counts[rank] : count);
    plan_reduce_scatter(collective, input, output, offsets);
    g_free(offsets);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Ireduce_scatter(const void *sendbuf, void *recvbuf, const int recvcounts[],
                         MPI_Datatype type, MPI_Op op, MPI_Comm comm, MPI_Request *request)
{
    return reduce_scatter(__func__, sendbuf, recvbuf, recvcounts, 0, type, op, comm, request);
}

int PMPI_Ireduce_scatter_block(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type,
                               MPI_Op op, MPI_Comm comm, MPI_Request *request)
{
    return reduce_scatter(__func__, sendbuf, recvbuf, NULL, count, type, op, comm, request);
}

static int scan(const char *function, bool is_exclusive, const void *sendbuf, void *recvbuf,
                int count, MPI_Datatype type, MPI_Op op, MPI_Comm handle, MPI_Request *request)
{
    CALL_BEGIN(function);
    Comm *comm = argument_intracomm(handle);
    Buffer input = read_input(comm, sendbuf, recvbuf, count, type);
    Buffer output = argument_buffer(recvbuf, is_exclusive && comm->rank == 0 ? 0 : count, type);
    Collective *collective = begin_reduction(comm, op, input.type);
    plan_scan(collective, input, output, is_exclusive);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Iscan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm, MPI_Request *request)
{
    return scan(__func__, false, sendbuf, recvbuf, count, type, op, comm, request);
}

int PMPI_Iexscan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
                 MPI_Comm comm, MPI_Request *request)
{
    return scan(__func__, true, sendbuf, recvbuf, count, type, op, comm, request);
}

int PMPI_Reduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
                int root, MPI_Comm comm)
{
    return PMPI_Ireduce(sendbuf, recvbuf, count, type, op, root, comm, call_blocking(__func__));
}

int PMPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
                   MPI_Comm comm)
{
    return PMPI_Iallreduce(sendbuf, recvbuf, count, type, op, comm, call_blocking(__func__));
}

int PMPI_Reduce_scatter(const void *sendbuf, void *recvbuf, const int recvcounts[],
                        MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
    return PMPI_Ireduce_scatter(sendbuf, recvbuf, recvcounts, type, op, comm,
                                call_blocking(__func__));
}

int PMPI_Reduce_scatter_block(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type,
                              MPI_Op op, MPI_Comm comm)
{
    return PMPI_Ireduce_scatter_block(sendbuf, recvbuf, count, type, op, comm,
                                      call_blocking(__func__));
}

int PMPI_Scan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
              MPI_Comm comm)
{
    return PMPI_Iscan(sendbuf, recvbuf, count, type, op, comm, call_blocking(__func__));
}

int PMPI_Exscan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op,
                MPI_Comm comm)
{
    return PMPI_Iexscan(sendbuf, recvbuf, count, type, op, comm, call_blocking(__func__));
}

int PMPI_Reduce_local(const void *sendbuf, void *recvbuf, int count, MPI_Datatype type, MPI_Op op)
{
    CALL_BEGIN(__func__);
    Buffer input = argument_buffer(sendbuf, count, type);
    Operator own = argument_operator(op, input.type);
    operator_apply(&own, input, argument_buffer(recvbuf, count, type));
    return call_end(MPI_SUCCESS);
}

int PMPI_Op_create(MPI_User_function *function, int commutes, MPI_Op *op)
{
    CALL_BEGIN(__func__);
    if (!function)
        call_reject(MPI_ERR_ARG, "the function is NULL");
    *op = handle_create(HANDLE_OP, g_memdup2(&(Operator){0, function, commutes}, sizeof(Operator)));
    return call_end(MPI_SUCCESS);
}

int PMPI_Op_commutative(MPI_Op op, int *commutes)
{
    CALL_BEGIN(__func__);
    *commutes = argument_operator(op, NULL).commutes;
    return call_end(MPI_SUCCESS);
}

int PMPI_Op_free(MPI_Op *op)
{
    CALL_BEGIN(__func__);
    g_free(argument_object(HANDLE_OP, *op));
    handle_drop(*op);
    *op = MPI_OP_NULL;
    return call_end(MPI_SUCCESS);
}
