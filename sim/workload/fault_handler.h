/* Turns the faults that are due into the solver's incidents: which cells are lost, and which spare
 * ranks take them over. Its responses depend only on the job, and on the cycles and times that it
 * is told. */
#pragma once

#include "sim/faults/injector.h"
#include "sim/workload/takeover.h"

typedef struct {
    const FaultSchedule *faults;
    FaultInjector injector;
    Takeover takeover;
    GArray *due_flips; /* of Fault: they wait for the next coupled cycle */
    GPtrArray *responses;
} FaultHandler;

/* No fault strikes if `faults` is NULL. All three must outlive the handler. */
FaultHandler fault_handler_create(const Workload *workload, const Allocation *allocation,
                                  const FaultSchedule *faults);
void fault_handler_clear(FaultHandler *handler);

/* Applies the faults that are due by `due_s` at a quiet point, and loses the state's corrupt cells;
 * call it once for each, after takeover_complete. Bits flip only if the solve `goes_on`. NULL if
 * there is nothing to report. The handler keeps the response. */
FaultResponse *fault_handler_respond(FaultHandler *handler, const SolveState *state, double time_s,
                                     double due_s, bool goes_on);

/* The same for a loss at this moment of the stage that began with `state`. The response's state is
 * one stage on; the caller adds the cycles that the stage has done. */
FaultResponse *fault_handler_interrupt(FaultHandler *handler, const SolveState *state,
                                       SolvePoint point);

/* When the next fault strikes that would stop a working rank; infinite if none is due by `until`.
 * One that waits for a cycle counts as striking at 0. */
double fault_handler_next_loss_s(FaultHandler *handler, SolvePoint until);

/* The most recent response, or NULL. */
const FaultResponse *fault_handler_latest(const FaultHandler *handler);
