/* What a solve is given, and the state that its loop and its recoveries share. */
#pragma once

#include "solver/multigrid/operators.h"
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
    double residual, multiplier_residual; /* relative to that */
    /* What the last cycle found, ascending. It was abandoned, and is not among `cycles`. The list
     * lasts until the review ends. */
    const CellId *corrupt;
    int corrupt_count;
} SolveState;

typedef enum {
    EVENT_CYCLE,       /* a coupled cycle has ended, or the first norm is known */
    EVENT_ALARM,       /* a coupled cycle has found corrupt cells */
    EVENT_LOCAL_BEGIN, /* this superman starts some local cycles */
    EVENT_LOCAL_END,   /* and has done them */
    EVENT_HEALTHY_END, /* this healthy rank has done its decoupled cycles */
    EVENT_RECOUPLED,   /* the state holds the residual of the rejoined domain */
} Event;

typedef struct {
    const Incident *incident; /* NULL if nothing has struck */
    bool out_of_spares;
    bool interrupts; /* a review leaves the answer to `regroup` */
} FaultNotice;

/* The source of faults. Called with the context of the hooks. */
typedef struct {
    /* Asked by every working rank at each quiet point; all must get the same answer. Corrupt
     * cells must be among the lost ones. */
    FaultNotice (*review)(void *context, const SolveState *state);
    /* Blocks a spare until an incident needs it, and fills in the state; NULL when all is over. */
    const Incident *(*stand_by)(void *context, SolveState *state);
    void (*report)(void *context, Event event, const SolveState *state);
    /* Both may be NULL without rollback. The first is the chance to save the cells before each
     * coupled cycle, and the second must give all of them their values. */
    void (*before_cycle)(void *context, Region *region);
    void (*roll_back)(void *context, Region *region);
    /* Asked by every rank that a hook has interrupted; NULL if none ever fails. All must get the
     * same state, one stage on, and the same notice, whose lost cells include those of a recovery
     * that was under way. A rank that `has_cycled` holds healthy cells, and its state counts the
     * cycles whose coarse correction they got. */
    FaultNotice (*regroup)(void *context, SolveState *state, bool has_cycled);
    /* May be NULL. Asked by every working rank before the solve ends; false interrupts it. */
    bool (*may_end)(void *context, const SolveState *state, bool has_converged);
} Supervisor;

/* The first cycles of a solve on one rank, done once for solves that differ only later. */
typedef struct {
    Region *region; /* after the last of them */
    int cycles;
    Operation *operations; /* of each cycle */
    Norm *norms;           /* before the first, and after each */
} HeadStart;

typedef struct {
    RegionSetup region; /* with the first layout */
    RecoverySettings recovery;
    double tolerance;
    int max_cycles;
    bool detects_corruption;
    Supervisor supervisor;
    /* May be NULL. The solve uses up its region, and no fault may strike before its end. */
    const HeadStart *head_start;
    double reference_norm; /* if above 0, it stands in for the first norm */
} SolveSetup;
