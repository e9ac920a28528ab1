#include "sim/engines/mpi/progress.h"

#include "sim/engines/mpi/agreement.h"
#include "sim/engines/mpi/collective.h"
#include "sim/engines/mpi/message.h"
#include "sim/engines/ranks/clock.h"

#include <math.h>

/* A poll that finds nothing takes POLL_S. After PATIENT_POLLS of them with next to nothing in
 * between, each waits for any news, but at most for a share of the time that all have taken. */
static const double POLL_S = 1e-7, MOST_GAP_S = 1e-6, LATE_SHARE = 0.01;
enum { PATIENT_POLLS = 10000, MOST_GAP_BLOCKS = 50 };

static void fail(Request *request, int error)
{
    message_abandon(request);
    if (request->partner >= 0)
        request->status.MPI_SOURCE = request->comm->context->members[request->partner].rank;
    request->status.bytes = 0;
    request_complete(request, error);
}

/* Gives the time at which to look again, if nothing wakes the rank. */
static double review(Request *request)
{
    if (request->kind == REQUEST_AGREEMENT && request->is_done)
        agreement_collect(request);
    if (request->is_done || request->kind >= REQUEST_COLLECTIVE)
        return HUGE_VAL;
    double arrival_s = request->kind == REQUEST_PROBE && !request->comm->is_revoked
                           ? message_probe(request)
                           : HUGE_VAL;
    int error = isinf(arrival_s) ? message_obstacle(request) : MPI_SUCCESS;
    request->status.MPI_ERROR = error;
    if (arrival_s <= request->comm->process->clock_s)
        request_complete(request, MPI_SUCCESS);
    else if (error != MPI_SUCCESS && error != MPI_ERR_PROC_FAILED_PENDING)
        fail(request, error);
    return arrival_s;
}

typedef struct {
    bool is_met;
    int open;
    double next_s;
} Survey;

static Survey survey(Process *self, Request *const *requests, int count, Goal goal)
{
    collective_advance_all(self);
    Survey found = {.next_s = HUGE_VAL};
    self->mpi->waits_for = NULL;
    for (int i = 0; i < count; i++) {
        Request *request = requests[i];
        if (!request)
            continue;
        found.next_s = fmin(found.next_s, review(request));
        found.is_met |= goal == UNTIL_ANY ? request_has_result(request)
                                          : request->status.MPI_ERROR != MPI_SUCCESS;
        if (!request_has_result(request) && found.open++ == 0)
            self->mpi->waits_for = request;
    }
    found.is_met |= found.open == 0;
    if (found.is_met)
        self->mpi->waits_for = NULL;
    return found;
}

static void set_countdowns(Request *const *requests, int count, int *countdown)
{
    for (int i = 0; i < count; i++)
        if (requests[i] && !requests[i]->is_done)
            requests[i]->countdown = countdown;
}

/* Until so many of the requests are done, there is other news, or the time has come. */
static void sleep_for_news(Process *self, Request *const *requests, int count, int awaited,
                           double until_s)
{
    MpiState *mpi = self->mpi;
    RequestKind kind = mpi->waits_for->kind;
    mpi->awaited = awaited;
    mpi->wants_any_message = kind == REQUEST_PROBE || isfinite(until_s);
    set_countdowns(requests, count, &mpi->awaited);
    if (clock_wait_until(self, until_s,
                         kind == REQUEST_AGREEMENT ? ACTIVITY_REPAIR : ACTIVITY_COMMUNICATION))
        clock_add_s(self, fmax(0, until_s - self->clock_s));
    set_countdowns(requests, count, NULL);
    mpi->wants_any_message = false;
}

static bool has_skipped_time(const Process *self)
{
    return self->mpi->polls.count > PATIENT_POLLS;
}

static void stop_polling(Process *self, bool has_found)
{
    if (!has_found && has_skipped_time(self))
        notes_add(runtime.notes,
                  "A rank polled over %d times in a row, and then gave up. If it counts its polls "
                  "and reads no clock, the simulated time is too long.",
                  PATIENT_POLLS);
    self->mpi->polls.count = 0;
}

void progress_wait(Request *const *requests, int count, Goal goal)
{
    Process *self = running_process;
    stop_polling(self, false);
    for (Survey found; !(found = survey(self, requests, count, goal)).is_met;)
        sleep_for_news(self, requests, count, goal == UNTIL_ALL ? found.open : 1, found.next_s);
    self->mpi->recovery_calls -= self->mpi->recovery_calls > 0;
}

/* Counts a poll that has found nothing, and says until when it may wait for news. */
static double count_poll(Process *self)
{
    MpiState *mpi = self->mpi;
    if (self->clock_s - mpi->polls.last_s > MOST_GAP_S ||
        self->blocks - mpi->polls.blocks > MOST_GAP_BLOCKS)
        stop_polling(self, false);
    if (mpi->polls.count++ == 0)
        mpi->polls.first_s = self->clock_s;
    return self->clock_s +
           has_skipped_time(self) * LATE_SHARE * (self->clock_s - mpi->polls.first_s);
}

static void end_poll(Process *self)
{
    clock_spend(self, POLL_S, ACTIVITY_COMMUNICATION);
    self->mpi->polls.last_s = self->clock_s;
    self->mpi->polls.blocks = self->blocks;
}

bool progress_poll(Request *const *requests, int count, Goal goal)
{
    Process *self = running_process;
    Survey found = survey(self, requests, count, goal);
    double until_s = found.is_met ? 0 : count_poll(self);
    if (until_s > self->clock_s) {
        sleep_for_news(self, requests, count, 1, fmin(found.next_s, until_s));
        found = survey(self, requests, count, goal);
    }
    if (found.is_met)
        stop_polling(self, true);
    else
        end_poll(self);
    return found.is_met;
}

void progress_pause(void)
{
    Process *self = running_process;
    double until_s = count_poll(self);
    if (until_s > self->clock_s && !clock_wait_until(self, until_s, ACTIVITY_COMMUNICATION))
        stop_polling(self, true);
    end_poll(self);
}

void status_give(const MPI_Status *from, MPI_Status *to)
{
    if (to)
        *to = (MPI_Status){from->MPI_SOURCE, from->MPI_TAG, to->MPI_ERROR, from->is_cancelled,
                           from->bytes};
}

int progress_finish(Request *request, MPI_Status *status)
{
    request->is_blocking = true;
    progress_wait(&request, 1, UNTIL_ALL);
    int error = request->status.MPI_ERROR;
    status_give(&request->status, status);
    request_free(request);
    return error;
}

static char *describe_peer(const Comm *member)
{
    const Process *process = member->process;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "rank %d", member->rank);
    if (member->rank != process->rank)
        g_string_append_printf(text, " (rank %d of the job)", process->rank);
    if (process->state == PROCESS_DEAD || process->has_left)
        g_string_append(text, process->has_left ? ", which has finalised" : ", which is dead");
    return g_string_free(text, false);
}

bool progress_describe(const Process *process, BlockedRank *blocked)
{
    const Request *request = process->mpi->waits_for;
    if (process->state != PROCESS_RUNNING || !request || !process->call)
        return false;
    const Request *message =
        request->kind == REQUEST_COLLECTIVE ? collective_awaited(request) : request;
    int member = request->kind == REQUEST_AGREEMENT ? agreement_absentee(request)
                 : message                          ? message->partner
                                                    : MPI_ANY_SOURCE;
    const Comm *peer = member >= 0 ? &request->comm->context->members[member] : NULL;
    bool has_tag = request->kind < REQUEST_COLLECTIVE && request->tag != MPI_ANY_TAG;
    g_autofree char *who = peer ? describe_peer(peer) : g_strdup("any rank");
    g_autofree char *tag = has_tag ? g_strdup_printf(" with tag %d", request->tag) : g_strdup("");
    *blocked = (BlockedRank){process->rank,
                             g_strdup(process->call),
                             comm_describe(request->comm),
                             peer ? peer->rank : nan(""),
                             has_tag ? request->tag : nan(""),
                             request->kind >= REQUEST_COLLECTIVE ? g_strdup(who)
                             : request->kind == REQUEST_SEND
                                 ? g_strdup_printf("a receive%s by %s", tag, who)
                                 : g_strdup_printf("a message%s from %s", tag, who)};
    return true;
}
