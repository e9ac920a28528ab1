#include "solver/comm/work.h"

#include "solver/kernels/lattice.h"

Work work_of_step(const NodeWork *per_node, Step step, int n)
{
    double interior = (double)lattice_inner_size(CELL, n);
    double surface = (double)lattice_size(CELL, n) - interior;
    interior *= per_node[step].interior_flop;
    surface *= per_node[step].surface_flop;
    if (step == STEP_KRYLOV_ITERATION && n <= 4)
        return (Work){.coarse_flop = interior + surface};
    return (Work){interior, surface, .visits = step < STEP_CHECK_INTERFACE};
}

/* Set-up is mostly not arithmetic, so it is counted in the operations that take about as long. */
Work work_of_building(int n, int components, bool has_source)
{
    const double per_stored_value = 10;
    const double per_function_value = 60;
    const double per_stencil = 1500;
    double nodes = components * (double)lattice_size(CELL, n);
    double surface = nodes - components * (double)lattice_inner_size(CELL, n);
    double stored = nodes * (1 + has_source + 2.0 / 7); /* two arrays on each coarser level */
    return (Work){.interior_flop = per_stored_value * stored +
                                   per_stencil * components * PART_CELL +
                                   per_function_value * (has_source ? nodes : 0),
                  .surface_flop = per_function_value * surface};
}

Work work_of_planning(double base_cells, double local_cells)
{
    const double per_base_cell = 60; /* in the layouts during and after the recovery */
    const double per_local_cell = 3000;
    return (Work){.interior_flop = per_base_cell * base_cells + per_local_cell * local_cells};
}
