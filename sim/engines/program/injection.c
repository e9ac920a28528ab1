#include "sim/engines/program/injection.h"

#include "sim/base/text.h"
#include "sim/engines/actors/slow_links.h"
#include "sim/engines/ranks/process.h"
#include "sim/engines/ranks/sample.h"
#include "sim/faults/injector.h"
#include "solver/support/memory.h"

#include <math.h>
#include <simgrid/link.h>

static struct {
    Fiber fiber;
    FaultInjector injector;
    GArray *slow_links;
    bool *is_held; /* by host: the job has it */
} injection;

/* NULL for a rank that has not been spawned. */
static Process *present_holder(Rank rank)
{
    Process *process = rank < (Rank)runtime.processes->len ? runtime_process(rank) : NULL;
    while (process && process->heir != NO_RANK)
        process = runtime_process(process->heir);
    return process;
}

static bool has_heir_on(int host)
{
    for (Rank rank = 0; rank < (Rank)runtime.processes->len; rank++) {
        const Process *process = runtime_process(rank);
        if (process->host == host && process->state == PROCESS_RUNNING && process->is_heir)
            return true;
    }
    return false;
}

/* False if the job loses none. */
static bool fail_hosts(HostRange hosts)
{
    bool has_lost = false;
    for (int host = hosts.first; host < hosts.end; host++) {
        has_lost |= injection.is_held[host] && !runtime.is_down[host];
        runtime.is_down[host] = true;
    }
    return has_lost;
}

static ProgramFault *record(FaultKind kind, double time_s, FaultPlace where)
{
    ProgramFault *fault = APPEND(runtime.figures.faults, runtime.figures.fault_count);
    *fault = (ProgramFault){kind, time_s, where, 0};
    return fault;
}

/* A drawn fault that hits nothing is left out of the result. */
static void strike(const Fault *fault, bool is_listed)
{
    const Process *aimed = fault->target == TARGET_RANK ? present_holder(fault->index) : NULL;
    if (fault->target == TARGET_RANK && !aimed) {
        notes_add(runtime.notes, "A fault was aimed at rank %d before it was spawned.",
                  fault->index);
        return;
    }
    int host = aimed ? aimed->host
               : fault->target == TARGET_HOST
                   ? fault->index
                   : allocation_node_host(&runtime.allocation, fault->index);
    if (fault->target == TARGET_IDLE_SPARE && has_heir_on(host))
        return;
    bool hits = fault->domain == DOMAIN_RANK
                    ? aimed && aimed->state == PROCESS_RUNNING
                    : fail_hosts(machine_domain(&runtime.job->machine, fault->domain, host));
    if (!hits && !is_listed)
        return;
    ProgramFault *figures =
        record(KIND_CRASH, fault->at_s, place_of_fault(runtime.job, fault, host));
    for (Rank rank = 0; rank < (Rank)runtime.processes->len; rank++) {
        Process *process = runtime_process(rank);
        if (process->state != PROCESS_RUNNING ||
            !(fault->domain == DOMAIN_RANK ? process == aimed : runtime.is_down[process->host]))
            continue;
        figures->lost_ranks++;
        sample_restart();
        process_kill(process, "was struck by a fault");
    }
}

static void change_speeds(double time_s)
{
    for (int i = 0; i < runtime.slowdowns.count; i++) {
        const SlowPeriod *period = &runtime.slowdowns.periods[i];
        const Slowdown *slowdown = period->slowdown;
        if (period->start_s == time_s)
            record(KIND_SLOWDOWN, time_s,
                   slowdown->is_on_links
                       ? place_of_links(runtime.job->machine.platform, &slowdown->links)
                       : place_of_fault(runtime.job, &slowdown->fault, period->hosts.first));
    }
    for (guint i = 0; i < injection.slow_links->len; i++) {
        const SlowLink *link = &g_array_index(injection.slow_links, SlowLink, i);
        sg_link_set_bandwidth(network_link(runtime.network, link->link)->handle,
                              slow_links_bytes_per_s(injection.slow_links, link, time_s));
    }
}

static void set_horizon(double done_s)
{
    runtime.horizon_s =
        fmin(fmin(injector_next_s(&injection.injector), runtime.job->program.keys.time_limit_s),
             slowdowns_next_change_s(&runtime.slowdowns, done_s));
}

static void inject(void *context)
{
    (void)context;
    GArray *listed = g_array_new(false, false, sizeof(Fault));
    for (;;) {
        double time_s = runtime.horizon_s;
        if (!fiber_wait_until(&injection.fiber, time_s))
            continue;
        runtime_check_wall_time();
        if (time_s >= runtime.job->program.keys.time_limit_s)
            runtime_stop(PROGRAM_TIMED_OUT, "it reached program.time_limit of %s",
                         text_duration(time_s).text);
        injector_take_listed(&injection.injector, (SolvePoint){.time_s = time_s},
                             g_array_set_size(listed, 0));
        for (guint i = 0; i < listed->len; i++)
            strike(&g_array_index(listed, Fault, i), true);
        for (Fault drawn; injector_take_drawn(&injection.injector, time_s, &drawn);)
            strike(&drawn, false);
        set_horizon(time_s);
        change_speeds(time_s);
    }
}

void injection_start(void)
{
    const Job *job = runtime.job;
    injection.injector = injector_create(runtime.has_faults ? &job->faults : NULL, &job->machine);
    injection.slow_links = slow_links_find(runtime.network, &runtime.slowdowns);
    injection.is_held = g_new0(bool, (gsize)job->machine.platform->host_count);
    for (int node = 0; node < runtime.allocation.nodes; node++)
        injection.is_held[allocation_node_host(&runtime.allocation, node)] = true;
    set_horizon(-HUGE_VAL);
    injection.fiber = (Fiber){.body = inject, .is_background = true};
    fiber_start(&injection.fiber);
}
