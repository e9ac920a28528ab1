#include "solver/comm/work.h"

#include "solver/kernels/lattice.h"

Work work_of_step(Step step, int n)
{
    /* A row costs 15 multiplications and 15 additions; a cell's half of a face's row has 11 terms.
     * A transfer costs 3 operations a node, and a CG iteration 11 beside its matrix row. */
    static const struct {
        double interior_flop, surface_flop;
    } PER_NODE[] = {
        [STEP_SWEEP] = {30, 22}, [STEP_RESTRICT] = {33, 25},     [STEP_PROLONG] = {3, 3},
        [STEP_NORM] = {32, 24},  [STEP_CG_ITERATION] = {41, 33},
    };
    double interior = (double)lattice_inner_size(CELL, n);
    double surface = (double)lattice_size(CELL, n) - interior;
    interior *= PER_NODE[step].interior_flop;
    surface *= PER_NODE[step].surface_flop;
    if (step == STEP_CG_ITERATION && n <= 4)
        return (Work){.coarse_flop = interior + surface};
    return (Work){interior, surface, .visits = 1};
}
