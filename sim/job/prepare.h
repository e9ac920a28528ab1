/* From a scenario to its job. */
#pragma once

#include "sim/job/inputs.h"
#include "sim/job/job.h"

/* A new job, or NULL and an error of bad input. It needs `inputs` for as long as it lives, but not
 * the scenario. `elsewhere` says that a native job will not run on this computer, whose memory then
 * does not matter. */
Job *job_prepare(Scenario *scenario, Inputs *inputs, bool elsewhere, GError **error);
