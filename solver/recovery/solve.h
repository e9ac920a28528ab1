/* The resilient solve, as each rank runs it: cycles until convergence, and recovery from faults.
 *
 * Faults take effect at quiet points: after a cycle's norm and after a recovery, when no message
 * is in flight. Ranks outside the first layout are spares; they wait until an incident names them.
 */
#pragma once

#include "solver/recovery/incident.h"

typedef struct {
    int healthy_cycles; /* the paper's n_I */
    int faulty_cycles;  /* its n_F; 0 for ceil(eta n_I) */
    double eta;
    Method local;
    bool automatic; /* recouple when the residuals say so, and not after healthy_cycles */
} RecoverySettings;

/* The same on every working rank. */
typedef struct {
    int stage; /* counts the quiet points */
    int cycles;
    double first_norm;
    double residual; /* relative to the first */
} SolveState;

typedef enum {
    SOLVE_CONVERGED,
    SOLVE_NOT_CONVERGED,
    SOLVE_OUT_OF_SPARES,
    SOLVE_STRUCK, /* this rank lost all its cells */
    SOLVE_UNUSED, /* this rank was a spare at the end */
} SolveStatus;

typedef enum {
    EVENT_CYCLE,       /* a coupled cycle has ended, or the first norm is known */
    EVENT_LOCAL_BEGIN, /* this superman starts some local cycles */
    EVENT_LOCAL_END,   /* and has done them */
    EVENT_HEALTHY_END, /* this healthy rank has done its decoupled cycles */
    EVENT_RECOUPLED,   /* the state holds the residual of the rejoined domain */
} Event;

typedef struct {
    const Incident *incident; /* NULL if nothing has struck */
    bool out_of_spares;
} Verdict;

/* The source of faults. Called with the context of the hooks. */
typedef struct {
    /* Asked by every working rank at each quiet point; all must get the same answer. */
    Verdict (*review)(void *context, const SolveState *state);
    /* Blocks a spare until an incident needs it, and fills in the state; NULL when all is over. */
    const Incident *(*stand_by)(void *context, SolveState *state);
    void (*report)(void *context, Event event, const SolveState *state);
    /* For rollback; both may be NULL without it. The first is the chance to save the cells before
     * each coupled cycle, and the second must give all of them their values. */
    void (*before_cycle)(void *context, const Region *region);
    void (*roll_back)(void *context, Region *region);
} Supervisor;

/* The first cycles of a solve on one rank, done once for solves that differ only later. */
typedef struct {
    Region *region; /* after the last of them */
    int cycles;
    Operation *operations; /* of each cycle */
    double *norms;         /* before the first, and after each */
} HeadStart;

typedef struct {
    RegionSetup region; /* with the first layout */
    RecoverySettings recovery;
    double tolerance;
    int max_cycles;
    Supervisor supervisor;
    /* May be NULL. The solve uses up its region, and no fault may strike before its end. */
    const HeadStart *head_start;
} SolveSetup;

/* Does up to `cycles` cycles, and fewer if the solve ends first. Needs no hooks or supervisor. */
HeadStart solve_head_start(const SolveSetup *setup, int cycles);

/* `*result` is the rank's region at each review and at the end, when the caller destroys it, or
 * NULL if it holds no cell. */
SolveStatus solve_run(const SolveSetup *setup, Region **result);

/* Local cycles that the supermen have done after `rounds` healthy cycles. */
int solve_faulty_cycles(const RecoverySettings *settings, int rounds);
