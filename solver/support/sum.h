/* A sum carried in twice the precision of a double. Its rounded value does not depend on the order
 * of the terms (but for odds of about 2^-50), so iteration counts do not depend on the ranks. */
#pragma once

#include <stddef.h>

typedef struct {
    double high, low;
} Sum;

/* Keeps what rounding would lose in `low`. */
static inline void sum_add(Sum *sum, double term)
{
    double high = sum->high + term;
    double taken = high - sum->high;
    sum->low += (sum->high - (high - taken)) + (term - taken);
    sum->high = high;
}

/* Adds another sum. */
static inline void sum_merge(Sum *sum, Sum other)
{
    sum_add(sum, other.high);
    sum->low += other.low;
}

/* Rounded to a double. */
static inline double sum_value(Sum sum)
{
    return sum.high + sum.low;
}

/* Of a b, or of a b scale unless that is NULL. */
Sum sum_of_products(size_t count, const double *a, const double *b, const double *scale);
