#include "solver/comm/work.h"

#include "solver/kernels/lattice.h"

Work work_of_step(Step step, int n)
{
    /* A row costs 15 multiplications and 15 additions; a cell's half of a face's row has 11 terms.
     * A transfer costs 3 operations a node, and a CG iteration 11 beside its matrix row. A check
     * squares and adds residuals that its step has at hand. */
    static const struct {
        double interior_flop, surface_flop;
    } PER_NODE[] = {
        [STEP_SWEEP] = {30, 22},    [STEP_RESTRICT] = {33, 25},     [STEP_PROLONG] = {3, 3},
        [STEP_NORM] = {32, 24},     [STEP_CG_ITERATION] = {41, 33}, [STEP_CHECK_INTERFACE] = {0, 2},
        [STEP_CHECK_CELL] = {2, 0},
    };
    double interior = (double)lattice_inner_size(CELL, n);
    double surface = (double)lattice_size(CELL, n) - interior;
    interior *= PER_NODE[step].interior_flop;
    surface *= PER_NODE[step].surface_flop;
    if (step == STEP_CG_ITERATION && n <= 4)
        return (Work){.coarse_flop = interior + surface};
    return (Work){interior, surface, .visits = step < STEP_CHECK_INTERFACE};
}

/* Set-up is mostly not arithmetic, so it is counted in the operations that take about as long. */
Work work_of_building(int n, bool has_source)
{
    const double per_stored_value = 10;
    const double per_function_value = 60;
    const double per_stencil = 1500;
    double nodes = (double)lattice_size(CELL, n);
    double surface = nodes - (double)lattice_inner_size(CELL, n);
    double stored = nodes * (1 + has_source + 2.0 / 7); /* two arrays on each coarser level */
    return (Work){.interior_flop = per_stored_value * stored + per_stencil * PART_CELL +
                                   per_function_value * (has_source ? nodes : 0),
                  .surface_flop = per_function_value * surface};
}

Work work_of_planning(double base_cells, double local_cells)
{
    const double per_base_cell = 60; /* in the layouts during and after the recovery */
    const double per_local_cell = 3000;
    return (Work){.interior_flop = per_base_cell * base_cells + per_local_cell * local_cells};
}
