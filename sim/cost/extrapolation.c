#include "sim/cost/extrapolation.h"

#include <math.h>

/* Each step is taken to be this share of the one before; the error allows for the second. */
static const double FADING = 0.7;
static const double SLOWEST_FADING = 0.9;

/* Cycles that a step may add even to a trend that has stopped. */
static const double ERROR_PER_STEP = 0.05;

static double sum_of_powers(double ratio, double count)
{
    return ratio * (1 - pow(ratio, count)) / (1 - ratio);
}

Approximation extrapolate_fading(double last_step, double steps)
{
    double value = last_step * sum_of_powers(FADING, steps);
    double slowest = last_step * sum_of_powers(SLOWEST_FADING, steps);
    return (Approximation){value, fabs(slowest - value) + ERROR_PER_STEP * steps};
}

/* The gap halves in each step, and may as well stay or close at once. */
Approximation extrapolate_towards(double last_step, double limit, int steps)
{
    double gap = last_step - limit;
    double share = sum_of_powers(0.5, steps);
    return (Approximation){limit * steps + gap * share,
                           fabs(gap) * (steps - share) + ERROR_PER_STEP * steps};
}
