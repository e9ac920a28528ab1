/* A program's outcome, from the state in which its run has stopped. */
#pragma once

#include "sim/engines/request.h"
#include "sim/result/outcome.h"

/* It borrows from the runtime. Also writes the Paje trace, which alone can fail. */
bool ending_conclude(ProgramStatus status, const char *cause, const Exports *exports,
                     Outcome *outcome, GError **error);
