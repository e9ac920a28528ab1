#include "sim/faults/injector.h"

#include <math.h>

FaultInjector injector_create(const FaultSchedule *schedule, const Machine *machine)
{
    if (!schedule)
        return (FaultInjector){g_array_new(false, false, sizeof(Fault)), g_queue_new(), NULL};
    return (FaultInjector){g_array_copy(schedule->listed), g_queue_new(),
                           stream_of_run(schedule, machine)};
}

void injector_clear(FaultInjector *injector)
{
    g_array_unref(injector->pending);
    g_queue_free_full(injector->drawn, g_free);
    stream_free(injector->stream);
}

void injector_take_listed(FaultInjector *injector, SolvePoint point, GArray *due)
{
    guint left = 0;
    for (guint i = 0; i < injector->pending->len; i++) {
        Fault fault = g_array_index(injector->pending, Fault, i);
        if (fault_is_due(&fault, point))
            g_array_append_val(due, fault);
        else
            g_array_index(injector->pending, Fault, left++) = fault;
    }
    g_array_set_size(injector->pending, left);
}

/* The drawn fault after `link`, or the first; NULL if it is not due by this time. */
static const GList *next_drawn(FaultInjector *injector, const GList *link, double time_s)
{
    while (injector->drawn->tail == link && injector->stream &&
           stream_next_s(injector->stream) <= fmin(time_s, G_MAXDOUBLE)) {
        Fault fault = stream_take(injector->stream);
        if (!fault.is_repeat)
            g_queue_push_tail(injector->drawn, g_memdup2(&fault, sizeof fault));
    }
    const GList *next = link ? link->next : injector->drawn->head;
    return next && ((const Fault *)next->data)->at_s <= time_s ? next : NULL;
}

bool injector_take_drawn(FaultInjector *injector, double time_s, Fault *fault)
{
    if (!next_drawn(injector, NULL, time_s))
        return false;
    g_autofree Fault *due = g_queue_pop_head(injector->drawn);
    *fault = *due;
    return true;
}

double injector_find_s(FaultInjector *injector, SolvePoint until, FaultTest *passes,
                       const void *context)
{
    double first_s = HUGE_VAL;
    for (guint i = 0; i < injector->pending->len; i++) {
        const Fault *fault = &g_array_index(injector->pending, Fault, i);
        if (fault_is_due(fault, until) && passes(context, fault))
            first_s = fmin(first_s, fault->trigger == TRIGGER_TIME ? fault->at_s : 0);
    }
    const GList *link = NULL;
    for (int i = 0; i < MOST_FAULTS_AT_ONCE &&
                    (link = next_drawn(injector, link, fmin(first_s, until.time_s)));
         i++)
        if (passes(context, link->data))
            return ((const Fault *)link->data)->at_s;
    return first_s;
}

double injector_next_cycle(const FaultInjector *injector)
{
    double next = nan("");
    for (guint i = 0; i < injector->pending->len; i++) {
        const Fault *fault = &g_array_index(injector->pending, Fault, i);
        next = fault->trigger == TRIGGER_CYCLE ? fmin(next, fault->after_cycle) : next;
    }
    return next;
}

double injector_next_s(const FaultInjector *injector)
{
    const Fault *drawn = g_queue_peek_head(injector->drawn);
    double next_s = drawn              ? drawn->at_s
                    : injector->stream ? stream_next_s(injector->stream)
                                       : HUGE_VAL;
    for (guint i = 0; i < injector->pending->len; i++) {
        const Fault *fault = &g_array_index(injector->pending, Fault, i);
        next_s = fault->trigger == TRIGGER_CYCLE ? next_s : fmin(next_s, fault->at_s);
    }
    return isfinite(next_s) ? next_s : nan("");
}
