#include "sim/engines/folded/rank_messages.h"

enum { CHUNK_RANKS = 1024, CHUNKS_UNDER_WAY = 8 };

typedef struct {
    int host, peer_host;
    Extent shares, totals;
} PeerMessages;

typedef struct {
    const Allocation *allocation;
    const Layout *layout;
    const Team *ranks;
    GAsyncQueue *empty, *full; /* of chunks: arrays of PeerMessages */
} Planner;

static GArray *plan_chunk(const Planner *planner, int first, GArray *chunk)
{
    RankTraffic plan = {0};
    g_array_set_size(chunk, 0);
    for (int member = first; member < MIN(planner->ranks->count, first + CHUNK_RANKS); member++) {
        Rank rank = planner->ranks->ranks[member];
        plan_traffic(planner->layout, rank, &plan);
        int host = allocation_rank_host(planner->allocation, rank);
        g_array_set_size(chunk, chunk->len + (guint)plan.count);
        for (int i = 0; i < plan.count; i++) {
            const PeerTraffic *peer = &plan.peers[i];
            g_array_index(chunk, PeerMessages, chunk->len - (guint)(plan.count - i)) =
                (PeerMessages){host, allocation_rank_host(planner->allocation, peer->peer),
                               peer->shares, peer->totals};
        }
    }
    plan_traffic_clear(&plan);
    return chunk;
}

static void *plan_all(void *data)
{
    const Planner *planner = data;
    for (int first = 0; first < planner->ranks->count; first += CHUNK_RANKS)
        g_async_queue_push(planner->full,
                           plan_chunk(planner, first, g_async_queue_pop(planner->empty)));
    return NULL;
}

static void add_chunk(Flows *flows, const GArray *chunk, int sign)
{
    enum { AHEAD = 32 };
    for (guint i = 0; i < chunk->len; i++) {
        const PeerMessages *own = &g_array_index(chunk, PeerMessages, i);
        if (i + AHEAD < chunk->len) {
            flows_prefetch(flows, own[AHEAD].host, own[AHEAD].peer_host);
            flows_prefetch(flows, own[AHEAD].peer_host, own[AHEAD].host);
        }
        flows_add(flows, own->host, own->peer_host, PHASE_SHARES, own->shares, sign);
        if (!extent_is_empty(own->totals))
            flows_add(flows, own->peer_host, own->host, PHASE_TOTALS, own->totals, sign);
    }
}

void rank_messages_add(Flows *flows, const Allocation *allocation, const Layout *layout,
                       const Team *ranks, int sign)
{
    g_autoptr(GAsyncQueue) empty = g_async_queue_new_full((GDestroyNotify)g_array_unref);
    g_autoptr(GAsyncQueue) full = g_async_queue_new();
    for (int i = 0; i < CHUNKS_UNDER_WAY; i++)
        g_async_queue_push(empty, g_array_new(false, false, sizeof(PeerMessages)));
    Planner planner = {allocation, layout, ranks, empty, full};
    GThread *thread = ranks->count > CHUNKS_UNDER_WAY * CHUNK_RANKS
                          ? g_thread_new("planner", plan_all, &planner)
                          : plan_all(&planner);
    for (int first = 0; first < ranks->count; first += CHUNK_RANKS) {
        GArray *chunk = g_async_queue_pop(full);
        add_chunk(flows, chunk, sign);
        g_async_queue_push(empty, chunk);
    }
    if (thread)
        g_thread_join(thread);
}
