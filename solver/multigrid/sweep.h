/* A cell's part in a sweep. */
#pragma once

#include "solver/multigrid/region.h"

/* Refreshes the cell's ghost layer and relaxes its interior. If `shares`, also does
 * interface_share for the next sweep. */
void sweep_cell(const Region *region, Level *level, int cell, bool shares);
