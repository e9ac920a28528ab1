/* The files that engines write for --paje and --vtk. They grow under hidden names, and get their
 * own only when the run has succeeded. */
#pragma once

#include "sim/cli/options.h"
#include "sim/study/study.h"

/* Does a single study's solves, which yield these files beside what `exports` asks for. */
bool exports_solve(const Arguments *arguments, Study *study, SolveCache *cache, Exports exports,
                   GError **error);
