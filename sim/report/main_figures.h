/* The table of results.csv. Its columns are named as the results' fields are. */
#pragma once

#include "sim/report/dataset.h"
#include "sim/result/result.h"

/* The varied keys and the main figures: a row for each run, or for each strategy of each campaign.
 */
Dataset *main_figures(const Results *results);
