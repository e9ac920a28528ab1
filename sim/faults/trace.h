/* A failure log placed on a job's machine. */
#pragma once

#include "sim/faults/strike.h"
#include "sim/logs/log.h"

typedef struct {
    GArray *strikes; /* in time order, from the log's beginning */
    double period_s; /* after which a campaign starts the log again */
    double mtbf_s;   /* between those that strike a working node; 0 if none does */
} PlacedLog;

/* Says in `notes` how locations were understood. */
PlacedLog trace_place(const Log *log, const Scenario *scenario, const Platform *platform,
                      const Placement *placement, GPtrArray *notes);
