/* A trace is a failure log placed on a job's machine. */
#pragma once

#include "sim/faults/fault.h"
#include "sim/logs/log.h"

/* Its times are the log's, multiplied by the request's `time_scale`. */
typedef struct {
    GArray *faults;                /* in time order, from the log's beginning */
    double period_s;               /* after which a campaign starts the log again */
    double mtbf_s;                 /* between those that strike a working node; 0 if none does */
    double mean_nodes, most_nodes; /* that one of those names, where a board counts as one */
} Trace;

typedef struct {
    const char *name;
    const Log *log;
    double time_scale;
    bool is_of_another_machine; /* so none of its places is the platform's */
    int seed;
} TraceRequest;

/* Says in `notes` how locations were understood. The caller frees the faults, also after an error.
 */
bool trace_place(const TraceRequest *request, const Machine *machine, Trace *trace,
                 GPtrArray *notes, GError **error);
