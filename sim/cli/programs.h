/* What the commands that run a user's program have in common. */
#pragma once

#include "sim/cli/options.h"
#include "sim/result/result.h"

/* From --scenario, -n, the operands and --set. Any mesh in the file gives way to the program. */
Scenario *programs_scenario(const Arguments *arguments, GError **error);

/* Runs it once with its output as ours, and delivers the result. `run` adds a baseline, and prints
 * the summary to standard output; `mpirun` leaves that to the program. */
ExitStatus programs_run(const Arguments *arguments, Scenario *scenario, bool is_mpirun,
                        GError **error);
