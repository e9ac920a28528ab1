/* The distributions of the time between failures. */
#pragma once

#include <gsl/gsl_rng.h>
#include <stddef.h>

typedef enum { EXPONENTIAL, WEIBULL, LOGNORMAL, GAMMA, FAMILY_COUNT } Family;

/* A lognormal's shape is sigma and its scale the median. An exponential's shape is 1. */
typedef struct {
    Family family;
    double shape, scale;
} Distribution;

Distribution distribution_with_mean(Family family, double shape, double mean);
double distribution_mean(const Distribution *distribution);
double distribution_sample(const Distribution *distribution, const gsl_rng *generator);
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

/* A generator for one use of one seed; different uses are independent. The caller frees it. */
gsl_rng *random_generator(int seed, int use);
