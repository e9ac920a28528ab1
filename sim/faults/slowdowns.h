/* Nodes and links that are slower for a while, or for good. Slowdowns that overlap multiply. */
#pragma once

#include "sim/faults/fault.h"
#include "sim/machine/allocation.h"

typedef struct {
    Fault fault; /* when it begins; and where, unless it is on links */
    double scale;
    double duration_s; /* infinite if it is for good */
    bool is_on_links;
    WeakLink links;
} Slowdown;

/* A slowdown during one solve. Its times are infinite while it waits for a cycle. */
typedef struct {
    const Slowdown *slowdown;
    HostRange hosts; /* none if it is on links */
    double start_s, end_s;
} SlowPeriod;

typedef struct {
    SlowPeriod *periods;
    int count;
} Slowdowns;

/* From an array of Slowdown, which must outlive them, or from NULL. */
Slowdowns slowdowns_create(const GArray *listed, const Allocation *allocation);
void slowdowns_clear(Slowdowns *slowdowns);

/* Begins those that were waiting for this cycle. */
void slowdowns_reach(Slowdowns *slowdowns, SolvePoint point);

/* True from its start until before its end. */
static inline bool slow_period_holds(const SlowPeriod *period, double time_s)
{
    return period->start_s <= time_s && time_s < period->end_s;
}

/* The factor on a host's speed. */
double slowdowns_speed(const Slowdowns *slowdowns, int host, double time_s);

/* When one next begins or ends, after this time; infinite if none is known to. */
double slowdowns_next_change_s(const Slowdowns *slowdowns, double time_s);

/* What a task would take if the machine stayed as it is at some time. */
typedef double TaskDuration(void *context, double time_s);

/* What it takes from this start, if it progresses evenly at each moment's pace. */
double slowdowns_duration_s(const Slowdowns *slowdowns, double start_s, TaskDuration *duration,
                            void *context);

/* The same for computing that takes a host `seconds` at its full speed. */
double slowdowns_compute_s(const Slowdowns *slowdowns, int host, double start_s, double seconds);

/* True if any in an array of Slowdown is on links. */
bool slowdowns_name_links(const GArray *list);
