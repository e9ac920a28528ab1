/* The best cell of a sweep. */
#pragma once

#include "sim/result/result.h"

/* A figure of a cell, of which less is better; NaN if the cell has none. */
typedef double (*Measure)(const Result *result);

/* Those of a run that converged, or a program that succeeded. */
double ranking_time_s(const Result *result);
double ranking_extra_s(const Result *result);
double ranking_baseline_s(const Result *result);

/* The first cell with the lowest figure, or NULL. */
const Result *ranking_best(const Results *results, Measure measure);

/* A sweep's answer in one sentence. The caller frees it. */
char *ranking_answer(const Results *results);
