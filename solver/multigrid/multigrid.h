/* Cycles and norms on a region. All are collective over the layout's team, and return early if a
 * hook interrupts the region. */
#pragma once

#include "solver/multigrid/operators.h"

/* Applies a method `repeats` times. METHOD_FMG is one pass of full multigrid, then V-cycles. One
 * repeat of METHOD_GS or METHOD_CG is as many steps of the equation's smoother or Krylov method on
 * the finest grid as cost one V-cycle. */
void multigrid_iterate(Region *region, Method method, int repeats);

/* Of a solve's cycle that follows so many others. */
static inline Method multigrid_next_method(const CycleSettings *settings, int cycles)
{
    return cycles == 0 && settings->start == START_FMG ? METHOD_FMG : settings->cycle;
}

/* One of the setup's cycles, from an iterate whose residual had this norm when it was last known.
 * If it finds corrupt cells, it lists them in the region and ends before its coarse correction. */
void multigrid_checked_cycle(Region *region, double norm);

/* Euclidean, on the finest level; the same bits on every rank. */
Norm multigrid_residual_norm(Region *region);

/* Makes the cells' copies of the interface equal, after ranks were interrupted at different steps.
 */
void multigrid_reconcile(Region *region);

/* operator_assemble_flux, and a sum over the team, as operations of their own. */
void multigrid_assemble_flux(Region *region);
void multigrid_sum(Region *region, Sum *sums, int count);

/* Goes through an operation without any data, calling the setup's hooks as a rank would, with
 * exchanges that hold no messages. The setup's layout is not used. The coarse solves
 * take the operation's mean number of iterations. This is how a machine too large to run is
 * charged for what the solver would do there, with no second copy of the algorithm. */
void multigrid_rehearse(const RegionSetup *setup, const Operation *operation);
