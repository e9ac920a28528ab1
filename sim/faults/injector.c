#include "sim/faults/injector.h"

#include <math.h>

FaultInjector injector_create(const FaultSchedule *schedule, const Machine *machine)
{
    if (!schedule)
        return (FaultInjector){g_array_new(false, false, sizeof(Fault)), NULL};
    return (FaultInjector){g_array_copy(schedule->listed), stream_of_run(schedule, machine)};
}

void injector_clear(FaultInjector *injector)
{
    g_array_unref(injector->pending);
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

bool injector_take_drawn(FaultInjector *injector, double time_s, Fault *fault)
{
    bool is_due = injector->stream && stream_next_s(injector->stream) <= time_s;
    if (is_due)
        *fault = stream_take(injector->stream);
    return is_due;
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
    double next_s = injector->stream ? stream_next_s(injector->stream) : HUGE_VAL;
    for (guint i = 0; i < injector->pending->len; i++) {
        const Fault *fault = &g_array_index(injector->pending, Fault, i);
        next_s = fault->trigger == TRIGGER_CYCLE ? next_s : fmin(next_s, fault->at_s);
    }
    return isfinite(next_s) ? next_s : nan("");
}
