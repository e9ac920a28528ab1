/* Carrying a trend on beyond the sizes that were solved. */
#pragma once

/* The truth is taken to lie within `error` of the value. */
typedef struct {
    double value, error;
} Approximation;

/* What `steps` more steps add, to a trend that fades and whose last step was `last_step`. */
Approximation extrapolate_fading(double last_step, double steps);

/* The same for a trend whose steps tend to `limit`. */
Approximation extrapolate_towards(double last_step, double limit, int steps);
