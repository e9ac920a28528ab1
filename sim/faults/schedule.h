/* What strikes a machine, where and when. It knows nothing of what runs there. */
#pragma once

#include "sim/faults/events.h"
#include "sim/faults/trace.h"

typedef struct {
    FaultKind kind;
    bool is_per_node; /* each node fails by itself; otherwise the job as a whole does */
    double mean_gap_s;
    Family family;
    double shape; /* 1 for the exponential */
    FailureDomain domain;
} RandomFaults;

typedef struct {
    const Log *log;
    bool has_start;
    double start_s; /* on the log's own clock */
    double time_scale;
    double skipped_s; /* that start on the trace's clock */
    Trace trace;
} LoggedFaults;

typedef struct {
    GArray *listed;    /* of Fault: crashes and bit flips */
    GArray *slowdowns; /* of Slowdown */
    bool has_random, has_logged;
    RandomFaults random;
    LoggedFaults logged;
    int seed;
    double mtbf_s;   /* of the working nodes, from random and logged faults; infinite without any */
    bool is_instant; /* a crash does not wait for the end of a cycle or recovery */
    double detection_s;
    double repair_s; /* of a node, in a campaign; infinite if it never comes back */
} FaultSchedule;

/* Gives the log that a scenario names, which must outlive the schedule. */
typedef struct {
    const Log *(*read)(void *context, Scenario *scenario, GError **error);
    void *context;
} LogSource;

/* Checks the scenario's `faults` and fills in their defaults. The machine needs no spares yet.
 * Clear the schedule also after a failure. */
bool schedule_init(FaultSchedule *schedule, Scenario *scenario, const Machine *machine,
                   SubdomainLocator locator, LogSource logs, GPtrArray *notes, GError **error);
void schedule_clear(FaultSchedule *schedule);

/* True if there is no fault of any kind. */
bool schedule_is_empty(const FaultSchedule *schedule);

/* True if it has listed or random bit flips. */
bool schedule_flips_bits(const FaultSchedule *schedule);

/* Random faults of the working nodes in a second. */
double schedule_random_rate(const FaultSchedule *schedule, const Machine *machine);

/* A fault of the size that the random or logged ones mostly have; false without any. */
bool schedule_typical_fault(const FaultSchedule *schedule, const Machine *machine, Fault *fault);

/* The cycles that are sure to end before any fault touches their values. */
int schedule_undisturbed_cycles(const FaultSchedule *schedule);

/* Of the faults that strike working ranks of this machine; or of all, if it is NULL. */
FailureDomain schedule_largest_domain(const FaultSchedule *schedule, const Machine *machine);
