#include "sim/faults/distribution.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_sf_psi.h>
#include <math.h>
#include <stdint.h>

Distribution distribution_with_mean(Family family, double shape, double mean)
{
    Distribution distribution = {family, family == EXPONENTIAL ? 1 : shape, 1};
    distribution.scale = mean / distribution_mean(&distribution);
    return distribution;
}

double distribution_mean(const Distribution *distribution)
{
    double shape = distribution->shape;
    if (distribution->family == LOGNORMAL)
        return distribution->scale * exp(shape * shape / 2);
    return distribution->scale * (distribution->family == GAMMA ? shape : tgamma(1 + 1 / shape));
}

double distribution_sample(const Distribution *distribution, const gsl_rng *generator)
{
    switch (distribution->family) {
    case WEIBULL:
        return gsl_ran_weibull(generator, distribution->scale, distribution->shape);
    case LOGNORMAL:
        return gsl_ran_lognormal(generator, log(distribution->scale), distribution->shape);
    case GAMMA:
        return gsl_ran_gamma(generator, distribution->shape, distribution->scale);
    default:
        return gsl_ran_exponential(generator, distribution->scale);
    }
}

double distribution_survival(const Distribution *distribution, double time)
{
    double scaled = time / distribution->scale;
    if (distribution->family == LOGNORMAL)
        return gsl_cdf_lognormal_Q(scaled, 0, distribution->shape);
    if (distribution->family == GAMMA)
        return gsl_cdf_gamma_Q(scaled, distribution->shape, 1);
    return exp(-pow(scaled, distribution->shape));
}

double distribution_log_density(const Distribution *distribution, double time)
{
    double shape = distribution->shape;
    double scaled = time / distribution->scale;
    if (distribution->family == LOGNORMAL)
        return -pow(log(scaled) / shape, 2) / 2 - log(time * shape * sqrt(2 * M_PI));
    if (distribution->family == GAMMA)
        return shape * log(scaled) - scaled - lgamma(shape) - log(time);
    return log(shape / time) + shape * log(scaled) - pow(scaled, shape);
}

/* The x at which a rising function of log x is zero, between e^low and e^high. */
static double solve_rising(gsl_function function, double low, double high)
{
    if (GSL_FN_EVAL(&function, low) >= 0)
        return exp(low);
    if (GSL_FN_EVAL(&function, high) <= 0)
        return exp(high);
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_root_fsolver_set(solver, &function, low, high);
    for (int i = 0;
         i < 200 && gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > 1e-11;
         i++)
        gsl_root_fsolver_iterate(solver);
    double root = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return exp(root);
}

typedef struct {
    Distribution unit; /* of scale 1 */
    double probability;
} SteadyWait;

/* The wait's distribution is the integral of the survival over the mean; by parts, that is
 * t S(t) / mean plus the distribution of a gap that is drawn in proportion to its length. */
static double steady_excess(double log_time, void *context)
{
    const SteadyWait *wait = context;
    double time = exp(log_time);
    double shape = wait->unit.shape;
    double long_gaps = wait->unit.family == LOGNORMAL
                           ? gsl_cdf_lognormal_P(time, shape * shape, shape)
                       : wait->unit.family == GAMMA
                           ? gsl_cdf_gamma_P(time, shape + 1, 1)
                           : gsl_cdf_gamma_P(fmin(pow(time, shape), 1e6), 1 + 1 / shape, 1);
    return time * distribution_survival(&wait->unit, time) / distribution_mean(&wait->unit) +
           long_gaps - wait->probability;
}

double distribution_steady_wait(const Distribution *distribution, double probability)
{
    if (distribution->family == EXPONENTIAL)
        return -distribution->scale * log1p(-probability);
    gsl_set_error_handler_off(); /* far in a tail GSL reports underflow, and would abort */
    SteadyWait wait = {{distribution->family, distribution->shape, 1}, probability};
    return distribution->scale * solve_rising((gsl_function){steady_excess, &wait}, -60, 60);
}

typedef struct {
    const double *gaps;
    size_t count;
    double mean, mean_log, longest;
} Sample;

static double mean_power(const Sample *sample, double shape, double *weighted_log)
{
    double sum = 0;
    double sum_with_logs = 0;
    for (size_t i = 0; i < sample->count; i++) {
        double power = pow(sample->gaps[i] / sample->longest, shape);
        sum += power;
        sum_with_logs += power * log(sample->gaps[i]);
    }
    *weighted_log = sum_with_logs / sum;
    return sum / (double)sample->count;
}

static double weibull_score(double log_shape, void *context)
{
    const Sample *sample = context;
    double weighted_log = 0;
    mean_power(sample, exp(log_shape), &weighted_log);
    return weighted_log - exp(-log_shape) - sample->mean_log;
}

static double gamma_score(double log_shape, void *context)
{
    const Sample *sample = context;
    return log(sample->mean) - sample->mean_log - log_shape + gsl_sf_psi(exp(log_shape));
}

Distribution distribution_fit(Family family, const double *gaps, size_t count)
{
    gsl_set_error_handler_off();
    Sample sample = {gaps, count, 0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        sample.mean += gaps[i] / (double)count;
        sample.mean_log += log(gaps[i]) / (double)count;
        sample.longest = fmax(sample.longest, gaps[i]);
    }
    if (family == EXPONENTIAL)
        return (Distribution){family, 1, sample.mean};
    if (family == LOGNORMAL) {
        double variance = 0;
        for (size_t i = 0; i < count; i++)
            variance += pow(log(gaps[i]) - sample.mean_log, 2) / (double)count;
        return (Distribution){family, sqrt(variance), exp(sample.mean_log)};
    }
    double shape = solve_rising(
        (gsl_function){family == WEIBULL ? weibull_score : gamma_score, &sample}, -5, 12);
    if (family == GAMMA)
        return (Distribution){family, shape, sample.mean / shape};
    double unused = 0;
    return (Distribution){family, shape,
                          sample.longest * pow(mean_power(&sample, shape, &unused), 1 / shape)};
}

double distribution_distance(const Distribution *distribution, const double *sorted_gaps,
                             size_t count)
{
    double distance = 0;
    for (size_t i = 0; i < count; i++) {
        double below = (double)count * (1 - distribution_survival(distribution, sorted_gaps[i]));
        distance = fmax(distance, fmax(below - (double)i, (double)i + 1 - below));
    }
    return distance / (double)count;
}

gsl_rng *random_generator(int seed, int use)
{
    /* The generator takes 32 bits, and nearby seeds must not give nearby streams. */
    uint64_t mixed = ((uint64_t)(uint32_t)seed << 32 | (uint32_t)use) + 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(generator, (mixed ^ mixed >> 31) & 0xFFFFFFFFU);
    return generator;
}
