/* How a solve responds to a loss, as measured in runs at sampled places.
 *
 * The solver is linear, so the solve ends when the slower of two residuals has died away: the one
 * that it had, which the recovery only delays, and the loss's own, whose tail is the same whichever
 * cycle it follows. One run with an early fault and one with a late fault measure both. */
#pragma once

#include "sim/campaign/places.h"
#include "sim/result/result.h"

typedef struct {
    Strategy strategy; /* STRATEGY_RESTART stands for all that roll back */
    FailureDomain domain;
    bool short_handed; /* there is only one spare for each lost rank */
} FaultClass;

/* Times are in those of a fault-free cycle. */
typedef struct {
    double rounds;   /* the cycles that the recovery counts for */
    double duration; /* of the recovery */
    double pace;     /* of a cycle after it */
    double repair;   /* the part of the duration before any cycle begins */
} RecoveryTimes;

typedef struct {
    RecoveryTimes early, late;
    Interval delay; /* the extra cycles of an early fault */
    Interval tail;  /* a late fault's extra cycles, and the whole ones that the solve had left */
} LossResponse;

typedef struct {
    FaultClass class;
    bool is_wanted;
    LossResponse *by_place; /* NULL until they are known */
} ClassResponses;

enum { CLASS_COUNT = (STRATEGY_CHECKPOINT + 1) * DOMAIN_COUNT * 2 };

/* Starts zeroed but for the places. */
typedef struct {
    PlaceDesign places;
    ClassResponses classes[CLASS_COUNT];
} ResponseTable;

void responses_clear(ResponseTable *table);

/* The table's entry for a class. */
ClassResponses *responses_of_class(ResponseTable *table, FaultClass class);

/* A response that is not known yet is that of the class with enough spares, or else free. */
LossResponse responses_get(ResponseTable *table, FaultClass class, int place);

/* The cycle after which a late fault strikes: the last that the proxy and the real job are sure of.
 */
int responses_late_cycle(const RunFigures *baseline);

/* The last cycle after which the loss of this run would die away before the solve's own residual;
 * less than 1 if there is none. */
int responses_last_early_cycle(const RunFigures *late);

/* From runs with one fault at the same place, for a solve of so many cycles. `early` is NULL if the
 * recovery delays nothing. */
LossResponse responses_measure(const RunFigures *early, const RunFigures *late,
                               double solve_cycles);
