#include "solver/comm/transport.h"

#include "solver/support/memory.h"

#include <assert.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

enum { REDUCE_TAG = EXCHANGE_KIND_COUNT, NEWS_TAG };

static void start(const Transport *transport, const Message *message, int tag, MPI_Request *request)
{
    int count = count_as_int(message->count, "values in one message");
    if (message->outgoing)
        MPI_Isend(message->values, count, MPI_DOUBLE, message->peer, tag, transport->comm, request);
    else
        MPI_Irecv(message->values, count, MPI_DOUBLE, message->peer, tag, transport->comm, request);
}

void transport_wait(const Transport *transport, MPI_Request *request)
{
    for (int done = 0; transport->yields; sched_yield()) {
        MPI_Test(request, &done, MPI_STATUS_IGNORE);
        if (done)
            return;
    }
    MPI_Wait(request, MPI_STATUS_IGNORE);
}

void transport_post(const Transport *transport, Exchange *exchange)
{
    MPI_Request *requests = NEW(MPI_Request, exchange->count);
    for (int outgoing = 0; outgoing <= 1; outgoing++)
        for (int i = 0; i < exchange->count; i++)
            if (exchange->messages[i].outgoing == outgoing)
                start(transport, &exchange->messages[i], (int)exchange->kind, &requests[i]);
    exchange->pending = requests;
}

void transport_complete(const Transport *transport, Exchange *exchange)
{
    MPI_Request *requests = exchange->pending;
    for (int i = 0; i < exchange->count; i++)
        transport_wait(transport, &requests[i]);
    free(requests);
    exchange->pending = NULL;
}

static void pass_sums(const Transport *transport, Rank peer, bool outgoing, Sum *sums, int count)
{
    Message message = {peer, outgoing, &sums->high, 2 * (size_t)count};
    MPI_Request request = MPI_REQUEST_NULL;
    start(transport, &message, REDUCE_TAG, &request);
    transport_wait(transport, &request);
}

/* Up a binomial tree and down again, so that every member gets the root's bits. */
void transport_reduce(const Transport *transport, const Team *team, Sum *sums, int count)
{
    int member = team_find(team, transport->rank);
    assert(member >= 0 && count <= REDUCE_MOST);
    int stride = 1;
    for (; stride < team->count && !(member & stride); stride *= 2) {
        if (member + stride >= team->count)
            continue;
        Sum received[REDUCE_MOST] = {{0}};
        pass_sums(transport, team->ranks[member + stride], false, received, count);
        for (int i = 0; i < count; i++)
            sum_merge(&sums[i], received[i]);
    }
    if (member > 0) {
        pass_sums(transport, team->ranks[member - stride], true, sums, count);
        pass_sums(transport, team->ranks[member - stride], false, sums, count);
    }
    while ((stride /= 2) > 0)
        if (member + stride < team->count)
            pass_sums(transport, team->ranks[member + stride], true, sums, count);
}

Transport transport_on_processes(MPI_Comm comm)
{
    Transport transport = {.comm = comm};
    int size = 0;
    MPI_Comm_rank(comm, &transport.rank);
    MPI_Comm_size(comm, &size);
    const char *on_this_computer = getenv("MPI_LOCALNRANKS"); /* from MPICH's launcher */
    on_this_computer = on_this_computer ? on_this_computer : getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    cpu_set_t cores;
    transport.yields =
        sched_getaffinity(0, sizeof cores, &cores) == 0 &&
        (on_this_computer ? strtol(on_this_computer, NULL, 10) : size) > CPU_COUNT(&cores);
    return transport;
}

void transport_tell_others(const Transport *transport, const Team *team, const void *bytes,
                           int count)
{
    int size = 0;
    MPI_Comm_size(transport->comm, &size);
    for (Rank rank = 0; transport->rank == team->ranks[0] && rank < size; rank++)
        if (team_find(team, rank) < 0)
            MPI_Send(bytes, count, MPI_BYTE, rank, NEWS_TAG, transport->comm);
}

void transport_hear(const Transport *transport, const Team *team, void *bytes, int count)
{
    int size = 0;
    MPI_Comm_size(transport->comm, &size);
    struct timespec pause = {0, 200000 + 20000 * (size < 1000 ? size : 1000)};
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(bytes, count, MPI_BYTE, team->ranks[0], NEWS_TAG, transport->comm, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;)
        nanosleep(&pause, NULL);
}
