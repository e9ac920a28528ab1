#include "sim/engines/mpi/failure.h"

#include "sim/engines/mpi/agreement.h"
#include "sim/engines/mpi/message.h"
#include "sim/engines/ranks/clock.h"
#include "sim/engines/ranks/process.h"

#include <math.h>

/* So that a death at the start is detected only when the other ranks have been loaded. */
static const double LEAST_DETECTION_S = 1e-9;

static void detect(void *context)
{
    Process *dead = context;
    if (!runtime.handles_errors)
        process_abort_for_death();
    dead->is_known_dead = true;
    g_array_append_val(runtime.known_dead, dead->rank);
    agreement_review_all();
    for (Rank rank = 0; rank < (Rank)runtime.processes->len; rank++)
        if (runtime_process(rank)->state == PROCESS_RUNNING)
            fiber_wake(&runtime_process(rank)->fiber);
}

void failure_begin(Process *process)
{
    message_drop_unsent(process);
    scheduler_call_at(process->end_s + fmax(runtime.job->faults.detection_s, LEAST_DETECTION_S),
                      detect, process);
}

static void learn_of_revocation(void *context)
{
    Comm *comm = context;
    comm->is_revoked = true;
    if (comm->process->state == PROCESS_RUNNING)
        fiber_wake(&comm->process->fiber);
    context_unref(comm->context);
}

void failure_revoke(Comm *comm)
{
    Context *context = comm->context;
    clock_synchronise(comm->process);
    state_begin_recovery(comm->process);
    comm->is_revoked = true;
    if (context->is_revoked)
        return;
    context->is_revoked = true;
    g_autofree Rank *tree = g_new0(Rank, (gsize)context->size);
    g_autofree double *times_s = g_new0(double, (gsize)context->size);
    tree[0] = comm->process->rank;
    times_s[0] = comm->process->clock_s;
    for (int step = 1, count = 1; step < context->size; step++) {
        Comm *member = &context->members[(comm->member + step) % context->size];
        if (member->process->state == PROCESS_DEAD)
            continue;
        int parent = count & (count - 1);
        tree[count] = member->process->rank;
        times_s[count] = times_s[parent] + runtime_message_s(tree[parent], tree[count]);
        context_ref(context);
        scheduler_call_at(times_s[count++], learn_of_revocation, member);
    }
}
