/* What a solve is given, and the state that its loop and its recoveries share. */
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
    EVENT_CYCLE,       /* a coupled cycle has ended, or the first norm is known */
    EVENT_LOCAL_BEGIN, /* this superman starts some local cycles */
    EVENT_LOCAL_END,   /* and has done them */
    EVENT_HEALTHY_END, /* this healthy rank has done its decoupled cycles */
    EVENT_RECOUPLED,   /* the state holds the residual of the rejoined domain */
} Event;

typedef struct {
    const Incident *incident; /* NULL if nothing has struck */
    bool out_of_spares;
} FaultNotice;

/* The source of faults. Called with the context of the hooks. */
typedef struct {
    /* Asked by every working rank at each quiet point; all must get the same answer. */
    FaultNotice (*review)(void *context, const SolveState *state);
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
    double reference_norm; /* if above 0, it stands in for the first norm */
} SolveSetup;
