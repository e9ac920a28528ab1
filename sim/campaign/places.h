/* The places at which a campaign measures what a fault costs. */
#pragma once

#include "sim/job/job.h"

typedef struct {
    int count;    /* each stands for an equal share of the faults */
    int per_node; /* if the job has so few nodes that all are taken, this many times each; else 0 */
} PlaceDesign;

/* For a campaign whose solve has these cycles. */
PlaceDesign places_design(const Job *job, int cycles);

typedef struct {
    Rank rank;         /* in the domain that is lost */
    double cycle_draw; /* from 0 to below 1, to choose the cycle of an early fault */
} SampledPlace;

/* Orders all the places that the job's faults of this domain strike by the size of the values that
 * they lose, cuts them into equally likely strata, and draws one from each. The caller
 * frees them. */
SampledPlace *places_sample(const Job *job, FailureDomain domain, PlaceDesign design);
