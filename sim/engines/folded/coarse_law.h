/* How the iterations of the coarse solver grow with the cubes per side. */
#pragma once

#include "sim/workload/workload.h"

/* Measures p in iterations ~ cubes^p with the job's own solver settings, on two small meshes. It is
 * near 0.7, and not the 1 of the textbook bound, since a loose tolerance leaves the smoothest
 * modes. */
double coarse_law_exponent(const Workload *workload);
