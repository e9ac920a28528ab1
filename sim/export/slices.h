/* The pollution that a fault causes, for the report: the residual in a plane through the lost
 * cells, just after they are lost and one cycle later. It comes from a small solve of its own,
 * without recovery, since a recovering job never has that state and no engine should be slowed for
 * it. */
#pragma once

#include "sim/result/outcome.h"

/* Fills in the slices, whose rows the caller frees. False if even the smallest solve on this base
 * mesh would be slow. */
bool slices_of_loss(const Workload *workload, const CellId *lost, int lost_count, int after_cycle,
                    Slices *slices);
