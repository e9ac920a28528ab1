/* Timing the solver and MPI on this computer. */
#pragma once

#include "sim/platform/designs.h"

#include <stdbool.h>

/* Collective over MPI_COMM_WORLD, which has a process on each core and at least two. True on the
 * one that gets the figures. */
bool calibration_measure(Calibration *calibration);
