#include "sim/engines/probe/thread_pair.h"

#include <glib.h>
#include <string.h>

typedef struct Endpoint {
    void *owner;
    Rank rank;
    GAsyncQueue *messages, *sums; /* of GBytes, from the other rank */
    struct Endpoint *other;
} Endpoint;

struct ThreadPair {
    Endpoint ends[2];
};

ThreadPair *thread_pair_create(void *owner)
{
    ThreadPair *pair = g_new0(ThreadPair, 1);
    for (Rank rank = 0; rank < 2; rank++)
        pair->ends[rank] = (Endpoint){owner, rank, g_async_queue_new(), g_async_queue_new(),
                                      &pair->ends[1 - rank]};
    return pair;
}

void thread_pair_free(ThreadPair *pair)
{
    for (Rank rank = 0; rank < 2; rank++) {
        g_async_queue_unref(pair->ends[rank].messages);
        g_async_queue_unref(pair->ends[rank].sums);
    }
    g_free(pair);
}

static void receive(GAsyncQueue *queue, void *into, size_t bytes)
{
    g_autoptr(GBytes) sent = g_async_queue_pop(queue);
    g_assert(g_bytes_get_size(sent) == bytes);
    if (bytes > 0)
        memcpy(into, g_bytes_get_data(sent, NULL), bytes);
}

static void post(void *context, Exchange *exchange)
{
    const Endpoint *end = context;
    for (int i = 0; i < exchange->count; i++) {
        const Message *message = &exchange->messages[i];
        if (message->outgoing)
            g_async_queue_push((message->peer == end->rank ? end : end->other)->messages,
                               g_bytes_new(message->values, message->count * sizeof(double)));
    }
}

static bool complete(void *context, Exchange *exchange)
{
    const Endpoint *end = context;
    for (int i = 0; i < exchange->count; i++) {
        const Message *message = &exchange->messages[i];
        if (!message->outgoing)
            receive(end->messages, message->values, message->count * sizeof(double));
    }
    return true;
}

/* Both add rank 1's share to rank 0's, and so get the same bits. */
static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    const Endpoint *end = context;
    if (team->count == 1)
        return true;
    size_t bytes = (size_t)count * sizeof *sums;
    Sum shares[2][REDUCE_MOST] = {0};
    memcpy(shares[end->rank], sums, bytes);
    g_async_queue_push(end->other->sums, g_bytes_new(sums, bytes));
    receive(end->sums, shares[end->other->rank], bytes);
    for (int i = 0; i < count; i++) {
        sums[i] = shares[0][i];
        sum_merge(&sums[i], shares[1][i]);
    }
    return true;
}

Hooks thread_pair_hooks(ThreadPair *pair, Rank rank)
{
    return (Hooks){&pair->ends[rank], post, complete, .reduce = reduce};
}

void *thread_pair_owner(const void *context)
{
    return ((const Endpoint *)context)->owner;
}
