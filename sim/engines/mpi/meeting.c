#include "sim/engines/mpi/meeting.h"

#include <stdlib.h>

static Meeting *find_or_open(Context *context, bool is_agreement, gint64 number, const char *call)
{
    for (const GSList *link = context->meetings; link; link = link->next) {
        Meeting *open = link->data;
        if (open->is_agreement == is_agreement && open->number == number)
            return open;
    }
    Meeting *meeting = g_malloc0(sizeof(Meeting) + (size_t)context->size * sizeof(Contribution));
    *meeting = (Meeting){context_ref(context),          is_agreement, number, call, .flag = ~0,
                         .least_acknowledged = G_MAXINT};
    context->meetings = g_slist_prepend(context->meetings, meeting);
    return meeting;
}

Meeting *meeting_join(Comm *comm, bool is_agreement, const char *call)
{
    Meeting *meeting = find_or_open(comm->context, is_agreement,
                                    is_agreement ? comm->agreements++ : comm->collectives, call);
    meeting->members[comm->member].has_come = true;
    meeting->present++;
    if (++meeting->come == comm->context->size)
        meeting_close(meeting);
    return meeting;
}

void meeting_close(Meeting *meeting)
{
    meeting->is_closed = true;
    meeting->context->meetings = g_slist_remove(meeting->context->meetings, meeting);
}

void meeting_leave(Meeting *meeting)
{
    if (--meeting->present > 0 || !meeting->is_closed)
        return;
    context_unref(meeting->context);
    g_free(meeting);
}

typedef struct {
    int colour, side, key, member;
} Seat;

static int compare_seats(const void *left, const void *right)
{
    const Seat *a = left;
    const Seat *b = right;
    const int pairs[][2] = {{a->colour, b->colour}, {a->side, b->side}, {a->key, b->key}};
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        if (pairs[i][0] != pairs[i][1])
            return pairs[i][0] < pairs[i][1] ? -1 : 1;
    return a->member - b->member;
}

static void make_context(Meeting *meeting, const Seat *seats, int count, bool is_inter)
{
    g_autofree Rank *processes = g_new0(Rank, (gsize)count);
    int first_side = 0;
    for (int i = 0; i < count; i++) {
        processes[i] = meeting->context->members[seats[i].member].process->rank;
        first_side += seats[i].side == 0;
    }
    if (is_inter && (first_side == 0 || first_side == count))
        return;
    Group *first = group_create(processes, first_side);
    Group *second = group_create(processes + first_side, count - first_side);
    Context *context = context_create(first, is_inter ? second : NULL, meeting->call);
    group_unref(first);
    group_unref(second);
    for (int i = 0; i < count; i++)
        meeting->members[seats[i].member].made = &context->members[i];
}

void meeting_split(Meeting *meeting, bool merges)
{
    const Context *context = meeting->context;
    g_autofree Seat *seats = g_new0(Seat, (gsize)context->size);
    for (int member = 0; member < context->size; member++)
        seats[member] =
            (Seat){meeting->members[member].colour, merges ? 0 : context->members[member].side,
                   meeting->members[member].key, member};
    qsort(seats, (size_t)context->size, sizeof *seats, compare_seats);
    for (int first = 0, end = 0; first < context->size; first = end) {
        while (end < context->size && seats[end].colour == seats[first].colour)
            end++;
        if (seats[first].colour != MPI_UNDEFINED)
            make_context(meeting, seats + first, end - first, context->is_inter && !merges);
    }
    meeting->is_decided = true;
}
