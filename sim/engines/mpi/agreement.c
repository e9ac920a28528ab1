#include "sim/engines/mpi/agreement.h"

#include "sim/engines/mpi/meeting.h"
#include "sim/engines/ranks/clock.h"
#include "sim/resilience/ulfm_costs.h"

#include <simgrid/engine.h>

static GQueue undecided;

static int absentee(const Meeting *meeting)
{
    for (int member = 0; member < meeting->context->size; member++)
        if (!meeting->members[member].has_come &&
            !meeting->context->members[member].process->is_known_dead)
            return member;
    return MPI_ANY_SOURCE;
}

/* Recursive doubling among the survivors, each stage a message over the first one's route. */
static double reduction_s(const Context *context)
{
    double seconds = 0;
    Rank first = NO_RANK;
    for (int member = 0, position = 0; member < context->size; member++) {
        const Process *process = context->members[member].process;
        if (process->is_known_dead)
            continue;
        if (position == 0)
            first = process->rank;
        else if ((position & (position - 1)) == 0)
            seconds += runtime_message_s(first, process->rank);
        position++;
    }
    return seconds;
}

static void announce(void *context)
{
    Meeting *meeting = context;
    for (int member = 0; member < meeting->context->size; member++)
        if (meeting->members[member].request)
            request_complete(meeting->members[member].request, meeting->error);
}

static void decide(Meeting *meeting)
{
    Context *context = meeting->context;
    int failures = context_review_failures(context);
    if (meeting->come + failures < context->size || absentee(meeting) != MPI_ANY_SOURCE)
        return;
    g_queue_remove(&undecided, meeting);
    meeting_close(meeting);
    bool shrinks = meeting->shrinks;
    for (int member = 0; member < context->size; member++)
        meeting->members[member].colour =
            context->members[member].process->is_known_dead ? MPI_UNDEFINED : 0;
    if (shrinks)
        meeting_split(meeting, false);
    else if (meeting->least_acknowledged < failures)
        meeting->error = MPI_ERR_PROC_FAILED;
    scheduler_call_at(simgrid_get_clock() +
                          (shrinks ? SHRINK_REDUCTIONS : AGREE_REDUCTIONS) * reduction_s(context),
                      announce, meeting);
}

Request *agreement_start(Comm *comm, const char *call, int *flag, MPI_Comm *made)
{
    clock_synchronise(comm->process);
    state_note_instant(comm->process);
    Meeting *meeting = meeting_join(comm, true, call);
    if (meeting->come == 1) {
        meeting->shrinks = !flag;
        g_queue_push_tail(&undecided, meeting);
    }
    if (meeting->shrinks != !flag)
        runtime_stop(PROGRAM_ABORTED, "rank %d called %s on %s, where another rank is in %s",
                     comm->process->rank, call, comm_describe(comm), meeting->call);
    Request *request = request_create(&(Request){REQUEST_AGREEMENT, comm, .operation = meeting});
    request_activate(request);
    meeting->members[comm->member] =
        (Contribution){true, .request = request, .flag = flag, .handle = made};
    meeting->flag &= flag ? *flag : ~0;
    meeting->least_acknowledged = MIN(meeting->least_acknowledged, comm->acknowledged);
    decide(meeting);
    return request;
}

void agreement_collect(Request *request)
{
    Meeting *meeting = g_steal_pointer(&request->operation);
    if (!meeting)
        return;
    const Contribution *own = &meeting->members[request->comm->member];
    if (meeting->shrinks) {
        *own->handle = handle_publish(own->made, request->comm);
        state_begin_recovery(request->comm->process);
    } else {
        *own->flag = meeting->flag;
    }
    meeting_leave(meeting);
}

void agreement_review_all(void)
{
    for (GList *link = undecided.head; link;) {
        Meeting *meeting = link->data;
        link = link->next;
        decide(meeting);
    }
}

int agreement_absentee(const Request *request)
{
    return request->operation ? absentee(request->operation) : MPI_ANY_SOURCE;
}
