#include "sim/faults/slowdowns.h"

#include <math.h>

static HostRange slowed_hosts(const Slowdown *slowdown, const Allocation *allocation)
{
    const Fault *fault = &slowdown->fault;
    if (slowdown->is_on_links)
        return (HostRange){0, 0};
    return machine_domain(allocation->machine, fault->domain,
                          fault->target == TARGET_NODE
                              ? allocation_node_host(allocation, fault->index)
                              : fault->index);
}

static void begin(SlowPeriod *period, double time_s)
{
    period->start_s = time_s;
    period->end_s = time_s + period->slowdown->duration_s;
}

Slowdowns slowdowns_create(const GArray *listed, const Allocation *allocation)
{
    Slowdowns slowdowns = {.count = listed ? (int)listed->len : 0};
    slowdowns.periods = g_new0(SlowPeriod, (gsize)slowdowns.count);
    for (int i = 0; i < slowdowns.count; i++) {
        const Slowdown *slowdown = &g_array_index(listed, Slowdown, i);
        slowdowns.periods[i] = (SlowPeriod){slowdown, .hosts = slowed_hosts(slowdown, allocation)};
        begin(&slowdowns.periods[i],
              slowdown->fault.trigger == TRIGGER_TIME ? slowdown->fault.at_s : HUGE_VAL);
    }
    return slowdowns;
}

void slowdowns_clear(Slowdowns *slowdowns)
{
    g_free(slowdowns->periods);
}

void slowdowns_reach(Slowdowns *slowdowns, SolvePoint point)
{
    for (int i = 0; i < slowdowns->count; i++) {
        SlowPeriod *period = &slowdowns->periods[i];
        if (isinf(period->start_s) && fault_is_due(&period->slowdown->fault, point))
            begin(period, point.time_s);
    }
}

double slowdowns_speed(const Slowdowns *slowdowns, int host, double time_s)
{
    double speed = 1;
    for (int i = 0; i < slowdowns->count; i++) {
        const SlowPeriod *period = &slowdowns->periods[i];
        if (host >= period->hosts.first && host < period->hosts.end &&
            slow_period_holds(period, time_s))
            speed *= period->slowdown->scale;
    }
    return speed;
}

double slowdowns_next_change_s(const Slowdowns *slowdowns, double time_s)
{
    double next_s = HUGE_VAL;
    for (int i = 0; i < slowdowns->count; i++) {
        const SlowPeriod *period = &slowdowns->periods[i];
        if (period->end_s > time_s)
            next_s = fmin(next_s, period->start_s > time_s ? period->start_s : period->end_s);
    }
    return next_s;
}

double slowdowns_duration_s(const Slowdowns *slowdowns, double start_s, TaskDuration *duration,
                            void *context)
{
    double left = 1;
    double spent_s = 0;
    for (double now_s = start_s;;) {
        double whole_s = duration(context, now_s);
        double change_s = slowdowns_next_change_s(slowdowns, now_s);
        if (isinf(now_s) || left * whole_s <= change_s - now_s)
            return spent_s + left * whole_s;
        left -= (change_s - now_s) / whole_s;
        spent_s += change_s - now_s;
        now_s = change_s;
    }
}

typedef struct {
    const Slowdowns *slowdowns;
    int host;
    double seconds;
} Computation;

static double computation_s(void *context, double time_s)
{
    const Computation *computation = context;
    return computation->seconds /
           slowdowns_speed(computation->slowdowns, computation->host, time_s);
}

double slowdowns_compute_s(const Slowdowns *slowdowns, int host, double start_s, double seconds)
{
    return slowdowns_duration_s(slowdowns, start_s, computation_s,
                                &(Computation){slowdowns, host, seconds});
}

bool slowdowns_name_links(const GArray *list)
{
    for (guint i = 0; i < list->len; i++)
        if (g_array_index(list, Slowdown, i).is_on_links)
            return true;
    return false;
}
