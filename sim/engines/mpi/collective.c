#include "sim/engines/mpi/collective.h"

#include "sim/engines/mpi/message.h"
#include "sim/engines/ranks/clock.h"

typedef enum { STEP_SEND, STEP_RECEIVE, STEP_WAIT, STEP_COPY, STEP_COMBINE } StepKind;

typedef struct {
    StepKind kind;
    int member;
    Buffer buffer, target;
} CollectiveStep;

static void step_clear(void *item)
{
    CollectiveStep *step = item;
    g_clear_pointer(&step->buffer.type, datatype_unref);
    g_clear_pointer(&step->target.type, datatype_unref);
}

static void drop_posted(void *item)
{
    Request *request = item;
    if (!request->is_done)
        message_abandon(request);
    request_free(request);
}

Collective *collective_create(Comm *comm, const char *call)
{
    Collective *collective = g_new0(Collective, 1);
    *collective = (Collective){comm,
                               comm->member,
                               comm->context->size,
                               .number = comm->collectives++,
                               .tag = (int)(g_str_hash(call) & G_MAXINT),
                               .steps = g_array_new(false, false, sizeof(CollectiveStep)),
                               .scratch = g_ptr_array_new_with_free_func(g_free),
                               .posted = g_ptr_array_new_with_free_func(drop_posted),
                               .link.data = collective};
    g_array_set_clear_func(collective->steps, step_clear);
    return collective;
}

Buffer collective_scratch(Collective *collective, Buffer like)
{
    void *memory = NULL;
    Buffer buffer = buffer_allocate_like(like, &memory);
    g_ptr_array_add(collective->scratch, memory);
    return buffer;
}

static void add_step(Collective *collective, CollectiveStep step)
{
    if (step.buffer.type)
        datatype_ref(step.buffer.type);
    if (step.target.type)
        datatype_ref(step.target.type);
    g_array_append_val(collective->steps, step);
}

void collective_send(Collective *collective, int member, Buffer buffer)
{
    add_step(collective, (CollectiveStep){STEP_SEND, member, .buffer = buffer});
}

void collective_receive(Collective *collective, int member, Buffer buffer)
{
    add_step(collective, (CollectiveStep){STEP_RECEIVE, member, .buffer = buffer});
}

void collective_wait(Collective *collective)
{
    add_step(collective, (CollectiveStep){.kind = STEP_WAIT});
}

void collective_copy(Collective *collective, Buffer from, Buffer to)
{
    if (from.address != to.address || from.type != to.type)
        add_step(collective, (CollectiveStep){STEP_COPY, 0, from, to});
}

void collective_combine(Collective *collective, Buffer in, Buffer inout)
{
    add_step(collective, (CollectiveStep){STEP_COMBINE, 0, in, inout});
}

void collective_exchange(Collective *collective, int to, Buffer outgoing, int from, Buffer incoming)
{
    collective_receive(collective, from, incoming);
    collective_send(collective, to, outgoing);
    collective_wait(collective);
}

static void post(Collective *collective, const CollectiveStep *step)
{
    Request *request = request_create(&(Request){
        step->kind == STEP_SEND ? REQUEST_SEND : REQUEST_RECEIVE, collective->comm, step->buffer,
        step->member, collective->tag, .collective = collective->number + 1});
    g_ptr_array_add(collective->posted, request);
    message_post(request);
    if (!request->is_done) {
        request->countdown = &collective->unfinished;
        collective->unfinished++;
    }
}

/* A message that is too long is reported at the end, so that the other ranks can finish. */
static bool end_round(Collective *collective)
{
    if (collective->unfinished > 0)
        return false;
    for (guint i = 0; i < collective->posted->len && collective->error == MPI_SUCCESS; i++)
        collective->error = ((Request *)collective->posted->pdata[i])->status.MPI_ERROR;
    g_ptr_array_set_size(collective->posted, 0);
    return true;
}

static void take_step(Collective *collective, const CollectiveStep *step)
{
    Process *self = collective->comm->process;
    if (step->kind == STEP_SEND || step->kind == STEP_RECEIVE) {
        post(collective, step);
    } else if (step->kind == STEP_COPY) {
        buffer_copy(step->buffer, step->target);
        if (buffer_bytes(step->buffer) > buffer_bytes(step->target))
            collective->error = MPI_ERR_TRUNCATE;
    } else if (step->kind == STEP_COMBINE && buffer_has_content(step->target)) {
        operator_apply(&collective->op, step->buffer, step->target);
        if (!collective->op.function && runtime.job->program.keys.compute != COMPUTE_NONE)
            clock_add_flop(self, (double)step->target.count);
        clock_now_s(self);
    }
}

/* It fails as soon as a failure is known that some rank's part may depend on. Otherwise a rank
 * would wait for ever for a living one that has given up. */
static int obstacle(const Collective *collective)
{
    Comm *comm = collective->comm;
    if (comm->is_revoked || (collective->parent && collective->parent->is_revoked))
        return MPI_ERR_REVOKED;
    context_review_failures(comm->context);
    return collective->number >= comm->context->first_doomed ? MPI_ERR_PROC_FAILED : MPI_SUCCESS;
}

static void end(Collective *collective, int error)
{
    Comm *comm = collective->comm;
    g_queue_unlink(&comm->process->mpi->collectives, &collective->link);
    if (--comm->open_collectives == 0 && (error == MPI_SUCCESS || error == MPI_ERR_TRUNCATE))
        comm->collectives_ended = comm->collectives;
    g_ptr_array_unref(collective->posted);
    g_array_unref(collective->steps);
    g_ptr_array_unref(collective->scratch);
    collective->request->operation = NULL;
    request_complete(collective->request, error);
    g_free(collective);
}

static void advance(Collective *collective)
{
    while (collective->next_step < collective->steps->len) {
        const CollectiveStep *step =
            &g_array_index(collective->steps, CollectiveStep, collective->next_step);
        int error = obstacle(collective);
        if (error != MPI_SUCCESS) {
            end(collective, error);
            return;
        }
        if (step->kind >= STEP_WAIT && !end_round(collective))
            return;
        collective->next_step++;
        take_step(collective, step);
    }
    end(collective, collective->error);
}

Request *collective_start(Collective *collective)
{
    Comm *comm = collective->comm;
    Request *request = collective->request =
        request_create(&(Request){REQUEST_COLLECTIVE, comm, .operation = collective});
    request_activate(request);
    collective_wait(collective);
    comm->open_collectives++;
    g_queue_push_tail_link(&comm->process->mpi->collectives, &collective->link);
    advance(collective);
    return request;
}

/* Time passes in a reduction, and a round of an earlier collective may end meanwhile. */
void collective_advance_all(Process *self)
{
    for (double since_s = -1; since_s != self->clock_s;) {
        since_s = self->clock_s;
        for (GList *link = self->mpi->collectives.head; link;) {
            Collective *collective = link->data;
            link = link->next;
            advance(collective);
        }
    }
}

const Request *collective_awaited(const Request *request)
{
    const Collective *collective = request->operation;
    for (guint i = 0; collective && i < collective->posted->len; i++)
        if (!((const Request *)collective->posted->pdata[i])->is_done)
            return collective->posted->pdata[i];
    return NULL;
}
