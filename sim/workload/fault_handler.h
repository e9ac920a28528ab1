/* Turns the faults that are due into the solver's incidents: which cells are lost, and which spare
 * ranks take them over. Its responses depend only on the job, and on the cycle and time that it is
 * told. */
#pragma once

#include "sim/faults/injector.h"
#include "sim/resilience/health.h"
#include "sim/workload/workload.h"

/* All that takes effect at one quiet point; faults that meet there are recovered as one. */
typedef struct {
    SolveState state;
    double time_s;        /* of the quiet point */
    double due_s;         /* later, if they cut short the checkpoint that began there */
    double first_loss_s;  /* when the first that lost data struck */
    GArray *damages;      /* of Damage, one for each fault */
    GArray *failed_hosts; /* of int */
    GArray *lost_homes;   /* of int: the hosts on which the cells of those began the solve */
    GArray *lost;         /* of CellId, ascending */
    double lost_unknowns;
    GArray *spares; /* of Rank: those called up */
    int spares_wanted;
    bool out_of_spares;
    Strategy strategy;
    bool solves_locally;
    int splits;
    int restored_level; /* with checkpoints, which the caller keeps: the one read, or NO_LEVEL */
    Incident *incident; /* NULL if no data was lost or too few spares were left; freed when old */
} FaultResponse;

typedef struct {
    const Workload *workload;
    FaultInjector injector;
    Health health;
    const Layout *layout; /* the present one */
    GPtrArray *responses;
} FaultHandler;

/* No fault strikes if `faults` is NULL. All three must outlive the handler. */
FaultHandler fault_handler_create(const Workload *workload, const Allocation *allocation,
                                  const FaultSchedule *faults);
void fault_handler_clear(FaultHandler *handler);

/* Applies the faults that are due by `due_s` at a quiet point; call it once for each.
 * NULL if there is nothing to report. The handler keeps the response. */
FaultResponse *fault_handler_respond(FaultHandler *handler, const SolveState *state, double time_s,
                                     double due_s);

/* When the next fault strikes that would lose data; infinite if that is after `until_s`. One that
 * is due after `cycles` or fewer counts as striking at 0. */
double fault_handler_next_loss_s(FaultHandler *handler, int cycles, double until_s);

/* The most recent response, or NULL. */
const FaultResponse *fault_handler_latest(const FaultHandler *handler);

/* What the solver is told. Both take NULL. */
FaultNotice fault_response_notice(const FaultResponse *response);
bool fault_response_calls_up(const FaultResponse *response, Rank spare);
