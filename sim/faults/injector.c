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

void injector_take_listed(FaultInjector *injector, int cycles, double time_s, GArray *due)
{
    guint left = 0;
    for (guint i = 0; i < injector->pending->len; i++) {
        Fault fault = g_array_index(injector->pending, Fault, i);
        if (fault.trigger == TRIGGER_CYCLE ? fault.after_cycle <= cycles : fault.at_s <= time_s)
            g_array_append_val(due, fault);
        else
            g_array_index(injector->pending, Fault, left++) = fault;
    }
    g_array_set_size(injector->pending, left);
}

const Fault *injector_peek_drawn(FaultInjector *injector, guint skipped, double time_s)
{
    while (injector->drawn->length <= skipped && injector->stream &&
           stream_next_s(injector->stream) <= time_s) {
        Fault fault = stream_take(injector->stream);
        if (!fault.is_repeat)
            g_queue_push_tail(injector->drawn, g_memdup2(&fault, sizeof fault));
    }
    const Fault *fault = g_queue_peek_nth(injector->drawn, skipped);
    return fault && fault->at_s <= time_s ? fault : NULL;
}

bool injector_take_drawn(FaultInjector *injector, double time_s, Fault *fault)
{
    const Fault *due = injector_peek_drawn(injector, 0, time_s);
    if (!due)
        return false;
    *fault = *due;
    g_free(g_queue_pop_head(injector->drawn));
    return true;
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
