/* Summaries of a campaign's replicas. */
#pragma once

#include "sim/result/result.h"

/* With Student's interval for the mean. Sorts the values. What too few of them cannot give is NaN.
 */
Statistics statistics_of_values(double *values, int count);

/* The value below which this share of sorted ones lies. There must be some. */
double statistics_quantile(const double *sorted, int count, double share);

/* With Wilson's interval, which holds also near 0 and 1. */
Proportion statistics_of_chance(int occurrences, int trials);
