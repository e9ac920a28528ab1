#include "solver/comm/transport.h"

#include "solver/support/memory.h"

#include <assert.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>

enum { REDUCE_TAG = EXCHANGE_KIND_COUNT };

static void start(const Transport *transport, const Message *message, int tag, MPI_Request *request)
{
    assert(message->count <= INT_MAX);
    int count = (int)message->count;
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
