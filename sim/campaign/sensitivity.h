/* How a strategy's means depend on what a campaign has only sampled or estimated. Its first
 * replicas are run again under the same faults, with one thing changed. */
#pragma once

#include "sim/campaign/replica.h"

typedef struct {
    double measures[MEASURE_COUNT];
} Shift;

/* Of the means, from those with nothing changed. */
typedef struct {
    Shift cost[2], solve[2]; /* at the low and the high end of their intervals */
    Shift rare;              /* by losses that are too rare for the replicas to meet */
    Shift *by_place;         /* if every fault struck there */
    PlaceDesign places;
} Sensitivity;

/* Enough of a campaign's replicas, each with so many faults, to find the shifts. */
int sensitivity_replicas(int replicas, double faults, int places);

/* From that many. */
Sensitivity sensitivity_find(const ReplicaSetup *setup, int replicas);
void sensitivity_clear(Sensitivity *sensitivity);

/* What a mean may be off by, beyond the scatter of its replicas. */
typedef struct {
    double places;       /* half of a 95% interval */
    double below, above; /* bounds from the `cost` intervals and from rare losses */
} MeanError;

/* Of one strategy's mean; or if `minus` is not NULL, of its difference from another's. */
MeanError sensitivity_error(const Sensitivity *own, const Sensitivity *minus,
                            ReplicaMeasure measure);
