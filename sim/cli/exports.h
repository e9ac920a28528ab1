/* The files that engines write for --paje and --vtk. They grow under hidden names, and get their
 * own only when the run has succeeded. */
#pragma once

#include "sim/cli/options.h"
#include "sim/engines/request.h"

/* Creates the hidden files and names them in `exports`. */
bool exports_begin(const Arguments *arguments, const Job *job, Exports *exports, GError **error);

/* Gives them their names if `keeps` is true, and else removes them. */
bool exports_end(const Arguments *arguments, Exports *exports, bool keeps, GError **error);
