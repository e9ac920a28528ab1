/* What a result says about its job, which needs no solve. */
#pragma once

#include "sim/result/result.h"

/* For a result to own. */
JobFigures job_figures(const Job *job);
