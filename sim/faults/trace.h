/* A trace is a failure log placed on a job's machine. */
#pragma once

#include "sim/faults/fault.h"
#include "sim/logs/log.h"

/* Its times are the log's, multiplied by the scenario's `time_scale`. */
typedef struct {
    GArray *faults;  /* in time order, from the log's beginning */
    double period_s; /* after which a campaign starts the log again */
    double mtbf_s;   /* between those that strike a working node; 0 if none does */
} Trace;

/* Says in `notes` how locations were understood. The caller frees the faults. */
Trace trace_place(const Log *log, const Machine *machine, double time_scale, int seed,
                  GPtrArray *notes);
