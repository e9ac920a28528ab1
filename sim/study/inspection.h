/* What `exafault check` has understood of a platform and a job. */
#pragma once

#include "sim/result/result.h"

/* A new result with the platform alone. */
Result *inspection_of_platform(const Platform *platform);

/* One that also has the job's placement and engine, and its expected cost to this computer.
 * `network` is NULL for a native job. */
Result *inspection_of_job(const Job *job, int sweep_cells, const NetworkFigures *network);
