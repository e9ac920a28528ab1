/* What `exafault check` has understood of a platform and a job. */
#pragma once

#include "sim/job/job.h"

json_t *inspection_of_platform(const Platform *platform);

/* Placement, engine, and the expected cost to this computer. */
json_t *inspection_of_job(const Job *job);
