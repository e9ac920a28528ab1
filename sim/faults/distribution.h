/* The distributions of the time between failures. */
#pragma once

#include "sim/scenario/choices.h"

#include <gsl/gsl_rng.h>
#include <stddef.h>

/* A lognormal's shape is sigma and its scale the median. An exponential's shape is 1. */
typedef struct {
    Family family;
    double shape, scale;
} Distribution;

/* The one of this shape that has this mean. */
Distribution distribution_with_mean(Family family, double shape, double mean);

/* Its mean, and one random gap. */
double distribution_mean(const Distribution *distribution);
double distribution_sample(const Distribution *distribution, const gsl_rng *generator);

/* The chance that a gap is longer than `time`, and the logarithm of the density there. */
double distribution_survival(const Distribution *distribution, double time);
double distribution_log_density(const Distribution *distribution, double time);

/* The quantile of the wait for the next failure of a process that has run for ever. With a falling
 * hazard it is much longer than a gap: starting from a fresh gap would crowd the first hours. */
double distribution_steady_wait(const Distribution *distribution, double probability);

/* The maximum-likelihood fit to positive gaps that are not all equal. */
Distribution distribution_fit(Family family, const double *gaps, size_t count);

/* The Kolmogorov-Smirnov distance from ascending gaps. */
double distribution_distance(const Distribution *distribution, const double *sorted_gaps,
                             size_t count);

/* The uses of a scenario's seed. Each stream of faults takes three from USE_STREAMS on. */
enum { USE_EXPLORATION = -2, USE_BIT_FLIPS, USE_TRACE_PLACES, USE_COST_PLACES, USE_STREAMS };

/* A generator for one use of one seed; different uses are independent. The caller frees it. */
gsl_rng *random_generator(int seed, int use);
