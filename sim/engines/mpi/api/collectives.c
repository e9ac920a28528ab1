/* The collectives that only move data. */
#include "sim/engines/mpi/algorithms/algorithms.h"
#include "sim/engines/mpi/algorithms/inter.h"
#include "sim/engines/mpi/api/arguments.h"

/* Blocks as the program describes them. */
typedef struct {
    const void *address;
    MPI_Datatype type;
    int count;
    const int *counts, *displacements;
    bool are_equal;
} Given;

static Given equal(const void *address, int count, MPI_Datatype type)
{
    return (Given){address, type, count, .are_equal = true};
}

static Given varying(const void *address, const int *counts, const int *displacements,
                     MPI_Datatype type)
{
    return (Given){address, type, 0, counts, displacements, false};
}

static Buffer read_buffer(Given given)
{
    return argument_buffer(given.address, given.count, given.type);
}

static Blocks read_blocks(const Comm *comm, Given given)
{
    for (int rank = 0; !given.are_equal && rank < comm_remote(comm)->size; rank++)
        given.count = MAX(given.count, (int)argument_count(given.counts[rank]));
    return (Blocks){read_buffer(given), given.counts, given.displacements, NULL};
}

int PMPI_Ibarrier(MPI_Comm comm, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Collective *collective = collective_create(argument_comm(comm), call.name);
    plan_barrier(collective);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Ibcast(void *buf, int count, MPI_Datatype type, int root, MPI_Comm comm,
                MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    Role role = argument_root(own, root);
    Buffer buffer = role == ROLE_NONE ? buffer_of_padding(0) : argument_buffer(buf, count, type);
    Collective *collective = collective_create(own, call.name);
    if (!own->context->is_inter)
        plan_broadcast(collective, buffer, root);
    else if (role == ROLE_ROOT)
        plan_send_to_remote(collective, buffer);
    else if (role == ROLE_MEMBER)
        collective_receive(collective, comm_peer(own, root), buffer);
    return call_end_with(collective_start(collective), request);
}

static int gather_or_scatter(const char *function, bool gathers, Given one, Given all, int root,
                             MPI_Comm handle, MPI_Request *request)
{
    CALL_BEGIN(function);
    Comm *comm = argument_comm(handle);
    Role role = argument_root(comm, root);
    bool is_inter = comm->context->is_inter;
    Blocks blocks = role == ROLE_ROOT ? read_blocks(comm, all) : (Blocks){0};
    Buffer own = buffer_of_padding(0);
    if (role == ROLE_ROOT && !is_inter && one.address == MPI_IN_PLACE)
        own = blocks_at(&blocks, root);
    else if (role == ROLE_MEMBER || !is_inter)
        own = read_buffer(one);
    Collective *collective = collective_create(comm, call.name);
    if (!is_inter && gathers)
        plan_gather(collective, own, &blocks, all.are_equal, root);
    else if (!is_inter)
        plan_scatter(collective, &blocks, own, all.are_equal, root);
    else if (role == ROLE_ROOT)
        (gathers ? plan_gather_from_remote : plan_scatter_to_remote)(collective, &blocks);
    else if (role == ROLE_MEMBER)
        (gathers ? collective_send : collective_receive)(collective, comm_peer(comm, root), own);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Igather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                 int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm,
                 MPI_Request *request)
{
    return gather_or_scatter(__func__, true, equal(sendbuf, sendcount, sendtype),
                             equal(recvbuf, recvcount, recvtype), root, comm, request);
}

int PMPI_Igatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                  const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype, int root,
                  MPI_Comm comm, MPI_Request *request)
{
    return gather_or_scatter(__func__, true, equal(sendbuf, sendcount, sendtype),
                             varying(recvbuf, recvcounts, recvdispls, recvtype), root, comm,
                             request);
}

int PMPI_Iscatter(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                  int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm,
                  MPI_Request *request)
{
    return gather_or_scatter(__func__, false, equal(recvbuf, recvcount, recvtype),
                             equal(sendbuf, sendcount, sendtype), root, comm, request);
}

int PMPI_Iscatterv(const void *sendbuf, const int sendcounts[], const int senddispls[],
                   MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype,
                   int root, MPI_Comm comm, MPI_Request *request)
{
    return gather_or_scatter(__func__, false, equal(recvbuf, recvcount, recvtype),
                             varying(sendbuf, sendcounts, senddispls, sendtype), root, comm,
                             request);
}

static int allgather(const char *function, Given one, Given all, MPI_Comm handle,
                     MPI_Request *request)
{
    CALL_BEGIN(function);
    Comm *comm = argument_comm(handle);
    Blocks blocks = read_blocks(comm, all);
    Buffer own = is_in_place(comm, one.address) ? blocks_at(&blocks, comm->rank) : read_buffer(one);
    Collective *collective = collective_create(comm, call.name);
    if (comm->context->is_inter) {
        plan_gather_from_remote(collective, &blocks);
        plan_send_to_remote(collective, own);
    } else {
        plan_allgather(collective, own, &blocks);
    }
    return call_end_with(collective_start(collective), request);
}

int PMPI_Iallgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                    int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request)
{
    return allgather(__func__, equal(sendbuf, sendcount, sendtype),
                     equal(recvbuf, recvcount, recvtype), comm, request);
}

int PMPI_Iallgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                     const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype,
                     MPI_Comm comm, MPI_Request *request)
{
    return allgather(__func__, equal(sendbuf, sendcount, sendtype),
                     varying(recvbuf, recvcounts, recvdispls, recvtype), comm, request);
}

static int alltoall(const char *function, Given sent, Given received, MPI_Comm handle,
                    MPI_Request *request)
{
    CALL_BEGIN(function);
    Comm *comm = argument_comm(handle);
    Blocks incoming = read_blocks(comm, received);
    bool replaces = is_in_place(comm, sent.address);
    Blocks outgoing = replaces ? incoming : read_blocks(comm, sent);
    Collective *collective = collective_create(comm, call.name);
    plan_alltoall(collective, replaces ? NULL : &outgoing, &incoming);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Ialltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                   int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request)
{
    return alltoall(__func__, equal(sendbuf, sendcount, sendtype),
                    equal(recvbuf, recvcount, recvtype), comm, request);
}

int PMPI_Ialltoallv(const void *sendbuf, const int sendcounts[], const int senddispls[],
                    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[],
                    const int recvdispls[], MPI_Datatype recvtype, MPI_Comm comm,
                    MPI_Request *request)
{
    return alltoall(__func__, varying(sendbuf, sendcounts, senddispls, sendtype),
                    varying(recvbuf, recvcounts, recvdispls, recvtype), comm, request);
}

int PMPI_Ialltoallw(const void *sendbuf, const int sendcounts[], const int senddispls[],
                    const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[],
                    const int recvdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm,
                    MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    int peers = comm_remote(own)->size;
    bool replaces = is_in_place(own, sendbuf);
    for (int rank = 0; rank < peers; rank++) {
        argument_buffer(recvbuf, recvcounts[rank], recvtypes[rank]);
        if (!replaces)
            argument_buffer(sendbuf, sendcounts[rank], sendtypes[rank]);
    }
    Datatype **types = g_new0(Datatype *, 2 * (gsize)peers);
    for (int rank = 0; rank < peers; rank++) {
        types[rank] = argument_buffer(recvbuf, recvcounts[rank], recvtypes[rank]).type;
        types[peers + rank] =
            replaces ? NULL : argument_buffer(sendbuf, sendcounts[rank], sendtypes[rank]).type;
    }
    Blocks incoming = {buffer_of_bytes(recvbuf, 0), recvcounts, recvdispls, types};
    Blocks outgoing = {buffer_of_bytes(sendbuf, 0), sendcounts, senddispls, types + peers};
    Collective *collective = collective_create(own, call.name);
    plan_alltoall(collective, replaces ? NULL : &outgoing, &incoming);
    g_free(types);
    return call_end_with(collective_start(collective), request);
}

int PMPI_Barrier(MPI_Comm comm)
{
    return PMPI_Ibarrier(comm, call_blocking(__func__));
}

int PMPI_Bcast(void *buf, int count, MPI_Datatype type, int root, MPI_Comm comm)
{
    return PMPI_Ibcast(buf, count, type, root, comm, call_blocking(__func__));
}

int PMPI_Gather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm)
{
    return PMPI_Igather(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, root, comm,
                        call_blocking(__func__));
}

int PMPI_Gatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                 const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype, int root,
                 MPI_Comm comm)
{
    return PMPI_Igatherv(sendbuf, sendcount, sendtype, recvbuf, recvcounts, recvdispls, recvtype,
                         root, comm, call_blocking(__func__));
}

int PMPI_Scatter(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                 int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm)
{
    return PMPI_Iscatter(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, root, comm,
                         call_blocking(__func__));
}

int PMPI_Scatterv(const void *sendbuf, const int sendcounts[], const int senddispls[],
                  MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype,
                  int root, MPI_Comm comm)
{
    return PMPI_Iscatterv(sendbuf, sendcounts, senddispls, sendtype, recvbuf, recvcount, recvtype,
                          root, comm, call_blocking(__func__));
}

int PMPI_Allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                   int recvcount, MPI_Datatype recvtype, MPI_Comm comm)
{
    return PMPI_Iallgather(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm,
                           call_blocking(__func__));
}

int PMPI_Allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                    const int recvcounts[], const int recvdispls[], MPI_Datatype recvtype,
                    MPI_Comm comm)
{
    return PMPI_Iallgatherv(sendbuf, sendcount, sendtype, recvbuf, recvcounts, recvdispls, recvtype,
                            comm, call_blocking(__func__));
}

int PMPI_Alltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                  int recvcount, MPI_Datatype recvtype, MPI_Comm comm)
{
    return PMPI_Ialltoall(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm,
                          call_blocking(__func__));
}

int PMPI_Alltoallv(const void *sendbuf, const int sendcounts[], const int senddispls[],
                   MPI_Datatype sendtype, void *recvbuf, const int recvcounts[],
                   const int recvdispls[], MPI_Datatype recvtype, MPI_Comm comm)
{
    return PMPI_Ialltoallv(sendbuf, sendcounts, senddispls, sendtype, recvbuf, recvcounts,
                           recvdispls, recvtype, comm, call_blocking(__func__));
}

int PMPI_Alltoallw(const void *sendbuf, const int sendcounts[], const int senddispls[],
                   const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[],
                   const int recvdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm)
{
    return PMPI_Ialltoallw(sendbuf, sendcounts, senddispls, sendtypes, recvbuf, recvcounts,
                           recvdispls, recvtypes, comm, call_blocking(__func__));
}
