#include "sim/engines/mpi/message.h"

#include "sim/engines/ranks/transfer.h"

#include <math.h>
#include <simgrid/engine.h>

/* Beyond this a sender waits, as under any MPI, so that one that runs ahead cannot fill the memory.
 */
enum { MOST_BUFFERED_BYTES = 32 << 20 };

typedef struct MpiMessage {
    Comm *from, *to;
    gint64 collective;
    int tag;
    size_t bytes;
    double posted_s;
    bool is_buffered;
    Buffer payload;          /* the copy, if it is buffered */
    Request *send, *receive; /* while they wait for it */
    NetworkTransfer transfer;
    GList unmatched, outgoing; /* `data` is NULL outside that queue */
} MpiMessage;

static void enqueue(GQueue *queue, GList *link, void *item)
{
    *link = (GList){.data = item};
    g_queue_push_tail_link(queue, link);
}

static void dequeue(GQueue *queue, GList *link)
{
    if (link->data)
        g_queue_unlink(queue, link);
    link->data = NULL;
}

static int traffic_of(gint64 collective)
{
    return collective > 0 ? TRAFFIC_COLLECTIVE : TRAFFIC_POINT_TO_POINT;
}

static void message_free(MpiMessage *message)
{
    MpiState *sender = message->from->process->mpi;
    network_transfer_cancel(&message->transfer);
    dequeue(&message->to->messages[traffic_of(message->collective)], &message->unmatched);
    dequeue(&sender->outgoing, &message->outgoing);
    if (message->send)
        message->send->message = NULL;
    if (message->receive)
        message->receive->message = NULL;
    sender->buffered_bytes -= message->is_buffered * (sizeof *message + message->bytes);
    g_free((void *)message->payload.address);
    context_unref(message->to->context);
    g_free(message);
}

static void complete_send(MpiMessage *message)
{
    Request *send = g_steal_pointer(&message->send);
    send->message = NULL;
    request_complete(send, MPI_SUCCESS);
}

/* If it cannot be delivered, both sides wait until they learn why. */
static void deliver(void *context)
{
    MpiMessage *message = context;
    Request *receive = message->receive;
    if (message->to->process->state == PROCESS_DEAD || message->to->is_revoked) {
        message_free(message);
        return;
    }
    runtime.copying_from = message->from->process;
    runtime.copying_to = message->to->process;
    buffer_copy(message->send ? message->send->buffer : message->payload, receive->buffer);
    runtime.copying_to = NULL;
    if (message->send)
        complete_send(message);
    receive->status.bytes = MIN(message->bytes, buffer_bytes(receive->buffer));
    int error = receive->status.bytes < message->bytes ? MPI_ERR_TRUNCATE : MPI_SUCCESS;
    message_free(message);
    request_complete(receive, error);
}

/* Once it is matched, and the receive has its buffer. */
static void depart(MpiMessage *message)
{
    const Network *network = runtime.network;
    message->transfer = (NetworkTransfer){
        network->hosts[message->from->process->host],
        network->hosts[message->to->process->host],
        (double)message->bytes + ENVELOPE_BYTES,
        fmax(message->receive->posted_s, message->posted_s + network->message_latency_s),
        deliver,
        message,
        NULL};
    network_transfer_start(&message->transfer);
    runtime.figures.messages++;
    runtime.figures.bytes += (double)message->bytes;
}

static bool fits(const Request *receive, const MpiMessage *message)
{
    return receive->collective == message->collective &&
           (receive->peer == MPI_ANY_SOURCE || receive->peer == message->from->member) &&
           (receive->tag == MPI_ANY_TAG || receive->tag == message->tag);
}

static void read_envelope(Request *receive, const MpiMessage *message)
{
    receive->status.MPI_SOURCE = message->from->rank;
    receive->status.MPI_TAG = message->tag;
    receive->status.bytes = message->bytes;
}

static void match(Request *receive, MpiMessage *message)
{
    int traffic = traffic_of(message->collective);
    dequeue(&message->to->receives[traffic], &receive->link);
    dequeue(&message->to->messages[traffic], &message->unmatched);
    message->receive = receive;
    receive->message = message;
    receive->partner = message->from->member;
    read_envelope(receive, message);
}

static MpiMessage *message_create(Request *send)
{
    Comm *from = send->comm;
    MpiState *sender = from->process->mpi;
    size_t bytes = buffer_bytes(send->buffer);
    MpiMessage *message = send->message = g_new0(MpiMessage, 1);
    *message = (MpiMessage){from,
                            &context_ref(from->context)->members[send->peer],
                            send->collective,
                            send->tag,
                            bytes,
                            send->posted_s,
                            .payload = buffer_of_padding(bytes),
                            .send = send};
    message->is_buffered =
        send->mode == SEND_BUFFERED ||
        (send->mode == SEND_STANDARD && bytes < (size_t)runtime.job->program.keys.eager_bytes &&
         sender->buffered_bytes < MOST_BUFFERED_BYTES);
    sender->buffered_bytes += message->is_buffered * (sizeof *message + bytes);
    if (message->is_buffered && buffer_has_content(send->buffer)) {
        message->payload = buffer_of_bytes(g_malloc(bytes), bytes);
        buffer_copy(send->buffer, message->payload);
    }
    enqueue(&sender->outgoing, &message->outgoing, message);
    return message;
}

static void post_send(Request *send)
{
    MpiMessage *message = message_create(send);
    Comm *to = message->to;
    int traffic = traffic_of(message->collective);
    if (message->is_buffered)
        complete_send(message);
    if (to->process->state == PROCESS_DEAD) {
        message_free(message);
        return;
    }
    for (GList *link = to->receives[traffic].head; link; link = link->next)
        if (fits(link->data, message)) {
            match(link->data, message);
            depart(message);
            return;
        }
    enqueue(&to->messages[traffic], &message->unmatched, message);
    if (to->process->mpi->wants_any_message)
        fiber_wake(&to->process->fiber);
}

static MpiMessage *first_fit(const Request *receive)
{
    for (GList *link = receive->comm->messages[traffic_of(receive->collective)].head; link;
         link = link->next)
        if (fits(receive, link->data))
            return link->data;
    return NULL;
}

static void post_receive(Request *receive)
{
    MpiMessage *message = first_fit(receive);
    if (!message) {
        enqueue(&receive->comm->receives[traffic_of(receive->collective)], &receive->link, receive);
        return;
    }
    match(receive, message);
    depart(message);
}

void message_post(Request *request)
{
    Comm *comm = request->comm;
    request_activate(request);
    request->posted_s = comm->process->clock_s;
    state_note_instant(comm->process);
    if (request->peer == MPI_PROC_NULL) {
        request->status.MPI_SOURCE = MPI_PROC_NULL;
        request_complete(request, MPI_SUCCESS);
    } else if (comm->is_revoked) {
        request_complete(request, MPI_ERR_REVOKED);
    } else if (request->kind == REQUEST_RECEIVE) {
        post_receive(request);
    } else if (request->kind == REQUEST_SEND && message_obstacle(request) == MPI_SUCCESS) {
        post_send(request);
    }
}

double message_probe(Request *probe)
{
    const MpiMessage *message = first_fit(probe);
    if (!message)
        return HUGE_VAL;
    read_envelope(probe, message);
    return message->posted_s +
           runtime_message_s(message->from->process->rank, message->to->process->rank);
}

void message_claim(Request *probe)
{
    probe->kind = REQUEST_RECEIVE;
    probe->is_done = false;
    probe->is_matched_early = true;
    match(probe, first_fit(probe));
}

void message_accept(Request *receive, Buffer buffer)
{
    receive->buffer = buffer;
    datatype_ref(buffer.type);
    receive->is_matched_early = false;
    receive->posted_s = receive->comm->process->clock_s;
    if (receive->message)
        depart(receive->message);
}

static bool has_unacknowledged_sender(Comm *comm)
{
    Context *context = comm->context;
    for (int i = context_review_failures(context); i-- > comm->acknowledged;)
        if (!context->is_inter ||
            context->members[g_array_index(context->failures, int, i)].side != comm->side)
            return true;
    return false;
}

int message_obstacle(Request *request)
{
    Comm *comm = request->comm;
    if (comm->is_revoked)
        return MPI_ERR_REVOKED;
    if (request->partner == MPI_ANY_SOURCE) {
        int error = request->is_blocking ? MPI_ERR_PROC_FAILED : MPI_ERR_PROC_FAILED_PENDING;
        return has_unacknowledged_sender(comm) ? error : MPI_SUCCESS;
    }
    bool is_on_its_way = request->kind == REQUEST_RECEIVE && request->message;
    return comm->context->members[request->partner].process->is_known_dead && !is_on_its_way
               ? MPI_ERR_PROC_FAILED
               : MPI_SUCCESS;
}

void message_abandon(Request *request)
{
    MpiMessage *message = g_steal_pointer(&request->message);
    dequeue(&request->comm->receives[traffic_of(request->collective)], &request->link);
    if (message)
        message_free(message);
}

void message_cancel(Request *request)
{
    if (request->is_done ||
        !(request->link.data || (request->message && request->message->unmatched.data)))
        return;
    message_abandon(request);
    request->status.is_cancelled = true;
    request_complete(request, MPI_SUCCESS);
}

/* What follows a lost message to the same rank goes too, or a receive would take it in its place.
 */
void message_drop_unsent(Process *process)
{
    g_autoptr(GHashTable) interrupted = g_hash_table_new(NULL, NULL);
    for (GList *link = process->mpi->outgoing.head; link;) {
        MpiMessage *message = link->data;
        link = link->next;
        bool is_unsent = message->send != NULL;
        if (is_unsent && message->collective == 0)
            g_hash_table_add(interrupted, message->to);
        if (!is_unsent && !(message->unmatched.data && message->collective == 0 &&
                            g_hash_table_contains(interrupted, message->to)))
            continue;
        message_free(message);
    }
}
