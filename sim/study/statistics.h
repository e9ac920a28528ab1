/* Summaries of a campaign's replicas. */
#pragma once

#include "sim/base/json.h"

/* {mean, ci95, p05, p95}, where ci95 is half the width of Student's interval for the mean. Sorts
 * the values. What too few of them cannot give is null. */
json_t *statistics_of_values(double *values, int count);

/* {mean, ci95, low, high} for a probability, by Wilson's interval, which holds also near 0 and 1.
 */
json_t *statistics_of_chance(int occurrences, int trials);
