#include "sim/engines/folded/coarse_law.h"

#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"

#include <math.h>

/* The count hardly changes with the refinements, so one level above the coarsest is enough. */
enum { SMALL_CUBES = 4, LARGE_CUBES = 8, MOST_CYCLES = 14 };

static double mean_iterations(const Workload *workload, int cubes)
{
    Mesh *mesh = cube_mesh_create(cubes);
    Layout *layout = region_fit_layout(layout_blocks(mesh, 1), workload->problem.equation);
    Hooks hooks = hooks_serial();
    SolveSetup setup = workload_solve_setup(workload);
    setup.region.layout = layout;
    setup.region.finest = MIN(setup.region.finest, COARSEST_REFINEMENT + 1);
    setup.region.hooks = &hooks;
    Region *region = region_create(&setup.region, NULL);
    data_impose_boundary(region);

    double goal = setup.tolerance * multigrid_residual_norm(region).whole;
    double iterations = 0;
    int cycles = 0;
    do {
        multigrid_iterate(region, METHOD_V, 1);
        iterations += region->operation.coarse_iterations;
    } while (++cycles < MIN(setup.max_cycles, MOST_CYCLES) &&
             multigrid_residual_norm(region).whole > goal);
    region_destroy(region);
    layout_destroy(layout);
    mesh_destroy(mesh);
    return fmax(1, iterations / cycles);
}

double coarse_law_exponent(const Workload *workload)
{
    return log(mean_iterations(workload, LARGE_CUBES) / mean_iterations(workload, SMALL_CUBES)) /
           log((double)LARGE_CUBES / SMALL_CUBES);
}
