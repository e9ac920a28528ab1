/* The computed fields as a VTK unstructured grid. Every cell has a fixed place in the file, so each
 * rank writes its own cells, on any engine, and no field is ever gathered. */
#pragma once

#include "sim/base/error.h"
#include "solver/multigrid/region.h"

/* The refinement that is written: the computed one, lowered to keep the file within some hundred
 * megabytes. */
int vtk_refinements(int cell_count, int refinements);

/* Writes a region's cells into an existing file, straight after its last norm. `owners` has the
 * job's rank for each cell, or is NULL if the cells are a proxy's, which then get their own
 * numbers. */
bool vtk_write(const char *path, const Region *region, const Rank *owners, GError **error);
