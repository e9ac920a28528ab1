#include "solver/comm/transport.h"

#include "solver/support/memory.h"

#include <assert.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

enum { REDUCE_TAG = EXCHANGE_KIND_COUNT, NEWS_TAG };

typedef struct {
    bool has_failed;
    MPI_Request requests[];
} Pending;

/* A failure must reach the ranks that wait for this one, and end its own other requests. */
static bool succeeded(const Transport *transport, int error)
{
#ifdef MPIX_FT
    if (error != MPI_SUCCESS)
        MPIX_Comm_revoke(transport->comm);
#endif
    (void)transport;
    return error == MPI_SUCCESS;
}

static bool start(const Transport *transport, const Message *message, int tag, MPI_Request *request)
{
    int count = count_as_int(message->count, "values in one message");
    int peer = transport->ranks_in_comm ? transport->ranks_in_comm[message->peer] : message->peer;
    *request = MPI_REQUEST_NULL;
    if (peer == MPI_UNDEFINED)
        return succeeded(transport, MPI_ERR_RANK);
    return succeeded(transport, message->outgoing ? MPI_Isend(message->values, count, MPI_DOUBLE,
                                                              peer, tag, transport->comm, request)
                                                  : MPI_Irecv(message->values, count, MPI_DOUBLE,
                                                              peer, tag, transport->comm, request));
}

bool transport_wait(const Transport *transport, MPI_Request *request)
{
    for (int done = 0; transport->yields; sched_yield()) {
        int error = MPI_Test(request, &done, MPI_STATUS_IGNORE);
        if (done || error != MPI_SUCCESS)
            return succeeded(transport, error);
    }
    return succeeded(transport, MPI_Wait(request, MPI_STATUS_IGNORE));
}

void transport_post(const Transport *transport, Exchange *exchange)
{
    Pending *pending =
        memory_zeroed(1, sizeof(Pending) + (size_t)exchange->count * sizeof(MPI_Request));
    for (int outgoing = 0; outgoing <= 1; outgoing++)
        for (int i = 0; i < exchange->count; i++)
            if (exchange->messages[i].outgoing == outgoing)
                pending->has_failed |= !start(transport, &exchange->messages[i],
                                              (int)exchange->kind, &pending->requests[i]);
    exchange->pending = pending;
}

bool transport_complete(const Transport *transport, Exchange *exchange)
{
    Pending *pending = exchange->pending;
    bool is_whole = !pending->has_failed;
    for (int i = 0; i < exchange->count; i++)
        is_whole &= transport_wait(transport, &pending->requests[i]);
    free(pending);
    exchange->pending = NULL;
    return is_whole;
}

static bool pass_sums(const Transport *transport, Rank peer, bool outgoing, Sum *sums, int count)
{
    Message message = {peer, outgoing, &sums->high, 2 * (size_t)count};
    MPI_Request request = MPI_REQUEST_NULL;
    return start(transport, &message, REDUCE_TAG, &request) && transport_wait(transport, &request);
}

/* Up a binomial tree and down again, so that every member gets the root's bits. */
bool transport_reduce(const Transport *transport, const Team *team, Sum *sums, int count)
{
    int member = team_find(team, transport->rank);
    assert(member >= 0 && count <= REDUCE_MOST);
    int stride = 1;
    for (; stride < team->count && !(member & stride); stride *= 2) {
        if (member + stride >= team->count)
            continue;
        Sum received[REDUCE_MOST] = {{0}};
        if (!pass_sums(transport, team->ranks[member + stride], false, received, count))
            return false;
        for (int i = 0; i < count; i++)
            sum_merge(&sums[i], received[i]);
    }
    bool goes_on =
        member == 0 || (pass_sums(transport, team->ranks[member - stride], true, sums, count) &&
                        pass_sums(transport, team->ranks[member - stride], false, sums, count));
    while (goes_on && (stride /= 2) > 0)
        if (member + stride < team->count)
            goes_on = pass_sums(transport, team->ranks[member + stride], true, sums, count);
    return goes_on;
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
