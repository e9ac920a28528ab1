#include "sim/engines/mpi/communicator.h"

Context *context_create(Group *first, Group *second, const char *origin)
{
    static int made;
    int size = first->size + (second ? second->size : 0);
    Context *context = g_malloc0(sizeof(Context) + (size_t)size * sizeof(Comm));
    *context = (Context){size,
                         origin ? ++made : 0,
                         origin,
                         {group_ref(first), group_ref(second ? second : first)},
                         second != NULL,
                         size,
                         .first_doomed = G_MAXINT64};
    for (int member = 0; member < size; member++) {
        int side = member >= first->size;
        int rank = member - side * first->size;
        context->members[member] =
            (Comm){context, runtime_process(context->sides[side]->processes[rank]),
                   member,  side,
                   rank,    .error_handler = MPI_ERRORS_ARE_FATAL};
    }
    return context;
}

Context *context_ref(Context *context)
{
    context->references++;
    return context;
}

void context_unref(Context *context)
{
    if (--context->references > 0)
        return;
    for (Comm *comm = context->members; comm < context->members + context->size; comm++) {
        g_free(comm->name);
        g_clear_pointer(&comm->attributes, g_array_unref);
        g_clear_pointer(&comm->axes, g_array_unref);
    }
    g_clear_pointer(&context->failures, g_array_unref);
    group_unref(context->sides[0]);
    group_unref(context->sides[1]);
    g_free(context);
}

Comm *context_find(Context *context, Rank process)
{
    for (int side = 0; side <= context->is_inter; side++) {
        int rank = group_find(context->sides[side], process);
        if (rank != MPI_UNDEFINED)
            return &context->members[side * context->sides[0]->size + rank];
    }
    return NULL;
}

int context_review_failures(Context *context)
{
    while (context->deaths_seen < runtime.known_dead->len) {
        const Comm *dead =
            context_find(context, g_array_index(runtime.known_dead, Rank, context->deaths_seen++));
        if (!dead)
            continue;
        if (!context->failures)
            context->failures = g_array_new(false, false, sizeof(int));
        g_array_append_vals(context->failures, &dead->member, 1);
        context->first_doomed = MIN(context->first_doomed, dead->collectives_ended);
    }
    return context->failures ? (int)context->failures->len : 0;
}

char *comm_describe(const Comm *comm)
{
    const Context *context = comm->context;
    return comm->name ? g_utf8_make_valid(comm->name, -1)
                      : g_strdup_printf("communicator %d (%d ranks, from %s)", context->number,
                                        context->size, context->origin);
}
