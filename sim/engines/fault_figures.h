/* The faults of a finished solve, as results list them. */
#pragma once

#include "sim/engines/execution.h"
#include "sim/result/outcome.h"

/* Gives the outcome its faults in the order of their times, and notes on them. */
void fault_figures_add(const Execution *execution, Outcome *outcome);
