#include "sim/engines/actors/matching.h"

#include "sim/engines/actors/world.h"

#include <simgrid/actor.h>
#include <simgrid/host.h>
#include <string.h>

/* An actor that times one message after another. */
typedef struct {
    Matching *matching;
    sg_actor_t actor;
    Blocking *idle;
    Request *send, *receive; /* NULL between messages */
} Carrier;

struct Matching {
    Blocking *blocking;
    const Network *network;
    const int *host_of_rank;
    int ranks;
    GQueue *unmatched; /* of Request, by receiver */
    GPtrArray *carriers, *idle_carriers;
};

static void carrier_free(void *item)
{
    Carrier *carrier = item;
    blocking_free(carrier->idle);
    g_free(carrier);
}

Matching *matching_create(Blocking *blocking, const Network *network, const int *host_of_rank,
                          int ranks)
{
    Matching *matching = g_new0(Matching, 1);
    *matching = (Matching){blocking,
                           network,
                           host_of_rank,
                           ranks,
                           g_new0(GQueue, (gsize)ranks),
                           g_ptr_array_new_with_free_func(carrier_free),
                           g_ptr_array_new()};
    return matching;
}

void matching_free(Matching *matching)
{
    if (!matching)
        return;
    for (Rank rank = 0; rank < matching->ranks; rank++)
        g_queue_clear(&matching->unmatched[rank]);
    g_free(matching->unmatched);
    g_ptr_array_unref(matching->idle_carriers);
    g_ptr_array_unref(matching->carriers);
    g_free(matching);
}

/* Waking a rank lets it run and free its request, so both are read first. */
static void deliver(const Matching *matching, Request *send, Request *receive)
{
    g_assert(send->count == receive->count);
    if (send->count > 0)
        memcpy(receive->bytes, send->bytes, send->count);
    send->is_done = receive->is_done = true;
    const Request ends[] = {*send, *receive};
    for (int i = 0; i < 2; i++)
        if (ends[i].is_awaited)
            blocking_wake(matching->blocking, ends[i].rank);
}

static sg_host_t host_of(const Matching *matching, Rank rank)
{
    return matching->network->hosts[matching->host_of_rank[rank]];
}

/* One whose message was ended waits to be killed. */
static void carry(void *context)
{
    Carrier *carrier = context;
    const Matching *matching = carrier->matching;
    for (;;) {
        while (!carrier->send)
            blocking_wait(carrier->idle, 0);
        sg_host_sendto(host_of(matching, carrier->send->rank),
                       host_of(matching, carrier->send->peer),
                       (double)(carrier->send->count + ENVELOPE_BYTES));
        Request *send = g_steal_pointer(&carrier->send);
        if (!send)
            continue;
        g_ptr_array_add(matching->idle_carriers, carrier);
        deliver(matching, send, carrier->receive);
    }
}

static void start_message(Matching *matching, Request *send, Request *receive)
{
    GPtrArray *idle = matching->idle_carriers;
    Carrier *carrier = idle->len > 0 ? g_ptr_array_steal_index_fast(idle, idle->len - 1) : NULL;
    if (carrier) {
        carrier->send = send;
        carrier->receive = receive;
        blocking_wake(carrier->idle, 0);
        return;
    }
    carrier =
        g_memdup2(&(Carrier){matching, NULL, blocking_create(1), send, receive}, sizeof(Carrier));
    g_ptr_array_add(matching->carriers, carrier);
    carrier->actor = world_start_helper(carry, carrier);
}

void matching_post(Matching *matching, Request *request)
{
    if (blocking_is_stopped(matching->blocking, request->rank))
        return;
    GQueue *unmatched = &matching->unmatched[request->is_send ? request->peer : request->rank];
    for (GList *link = unmatched->head; link; link = link->next) {
        Request *other = link->data;
        if (other->is_send == request->is_send || other->rank != request->peer ||
            other->peer != request->rank || other->tag != request->tag)
            continue;
        g_queue_delete_link(unmatched, link);
        Request *send = request->is_send ? request : other;
        Request *receive = request->is_send ? other : request;
        if (matching->network)
            start_message(matching, send, receive);
        else
            deliver(matching, send, receive);
        return;
    }
    g_queue_push_tail(unmatched, request);
}

bool matching_wait(Matching *matching, Request *request)
{
    request->is_awaited = true;
    while (!request->is_done && blocking_goes_on(matching->blocking, request->rank))
        blocking_wait(matching->blocking, request->rank);
    return blocking_goes_on(matching->blocking, request->rank);
}

static void forget_unmatched(GQueue *unmatched, Rank rank)
{
    for (GList *link = unmatched->head, *next = NULL; link; link = next) {
        next = link->next;
        if (rank == NO_RANK || ((const Request *)link->data)->rank == rank)
            g_queue_delete_link(unmatched, link);
    }
}

/* Forgets the requests of a rank, or of all, without letting another actor run. Gives the carriers
 * that are then to be killed, which ends their transfers. */
static GPtrArray *forget_requests(const Matching *matching, Rank rank)
{
    for (Rank receiver = 0; receiver < matching->ranks; receiver++)
        forget_unmatched(&matching->unmatched[receiver], rank);
    GPtrArray *ended = g_ptr_array_new();
    for (guint i = 0; i < matching->carriers->len; i++) {
        Carrier *carrier = matching->carriers->pdata[i];
        const Request *send = carrier->send;
        if (send && (rank == NO_RANK || send->rank == rank || send->peer == rank)) {
            carrier->send = NULL;
            g_ptr_array_add(ended, carrier);
        }
    }
    return ended;
}

/* One that is still being started has no transfer. */
static void kill_carriers(const GPtrArray *carriers)
{
    for (guint i = 0; i < carriers->len; i++) {
        const Carrier *carrier = carriers->pdata[i];
        if (carrier->actor)
            sg_actor_kill(carrier->actor);
    }
}

void matching_halt(Matching *matching, Rank rank)
{
    blocking_halt(matching->blocking, rank);
    g_autoptr(GPtrArray) ended = forget_requests(matching, rank);
    kill_carriers(ended);
}

void matching_revoke(Matching *matching)
{
    g_autoptr(GPtrArray) ended = forget_requests(matching, NO_RANK);
    blocking_revoke(matching->blocking);
    kill_carriers(ended);
}
