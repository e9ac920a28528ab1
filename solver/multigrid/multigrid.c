#include "solver/multigrid/multigrid.h"

#include "solver/multigrid/cg.h"
#include "solver/multigrid/corruption.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/operators.h"

#include <math.h>

/* Only a singular or broken coarse problem comes near this. */
enum { MOST_COARSE_ITERATIONS = 20000 };

/* Spreads the script's iterations over its solves without losing a remainder. */
static int scripted_iterations(const Region *region)
{
    const Operation *script = region->script;
    const Operation *done = &region->operation;
    int64_t due = (int64_t)script->coarse_iterations * (done->coarse_solves + 1);
    return script->coarse_solves > 0 ? (int)(due / script->coarse_solves) - done->coarse_iterations
                                     : 0;
}

static void coarse_solve(Region *region)
{
    const RegionSetup *setup = &region->setup;
    const Hooks *hooks = setup->hooks;
    if (region->is_interrupted)
        return;
    if (hooks->coarse_solve)
        hooks->coarse_solve(hooks->context, true);
    int most = region->script ? scripted_iterations(region) : MOST_COARSE_ITERATIONS;
    region->operation.coarse_solves++;
    cg_solve(region, setup->coarsest, setup->cycle.coarse_tolerance, most,
             &region->operation.coarse_iterations);
    if (hooks->coarse_solve)
        hooks->coarse_solve(hooks->context, false);
}

/* One V-, W- or F-cycle for A u = f on `level`. */
static void cycle(Region *region, int level, Method shape)
{
    const RegionSetup *setup = &region->setup;
    if (level == setup->coarsest) {
        if (!corruption_search(region))
            coarse_solve(region);
        return;
    }
    operator_smooth(region, level, setup->cycle.pre_sweeps);
    operator_restrict_residual(region, level);
    if (corruption_search(region))
        return;
    cycle(region, level - 1, shape);
    if (shape != METHOD_V && level - 1 > setup->coarsest)
        cycle(region, level - 1, shape == METHOD_W ? METHOD_W : METHOD_V);
    operator_correct_and_smooth(region, level, setup->cycle.post_sweeps);
}

static void full_multigrid(Region *region, int level)
{
    if (level > region->setup.coarsest) {
        operator_coarsen_problem(region, level);
        full_multigrid(region, level - 1);
        operator_interpolate_solution(region, level);
    }
    cycle(region, level, METHOD_V);
}

static double flop(Step step, int n)
{
    Work work = work_of_step(step, n);
    return work.interior_flop + work.surface_flop;
}

/* How many of a step on the finest grid cost as much as a V-cycle on a large cell. */
static int steps_per_cycle(const CycleSettings *settings, Step step)
{
    int n = 1 << MOST_REFINEMENTS;
    double finest = (settings->pre_sweeps + settings->post_sweeps) * flop(STEP_SWEEP, n) +
                    flop(STEP_RESTRICT, n) + flop(STEP_PROLONG, n);
    return (int)lround(8.0 / 7 * finest / flop(step, n));
}

static void finish_operation(const Region *region)
{
    const Hooks *hooks = region->setup.hooks;
    if (hooks->performed && !region->is_interrupted)
        hooks->performed(hooks->context, &region->operation);
}

void multigrid_iterate(Region *region, Method method, int repeats)
{
    const RegionSetup *setup = &region->setup;
    if (repeats == 0)
        return;
    region->operation = (Operation){.layout = setup->layout, .method = method, .repeats = repeats};
    if (method == METHOD_GS) {
        operator_smooth(region, setup->finest,
                        repeats * steps_per_cycle(&setup->cycle, STEP_SWEEP));
    } else if (method == METHOD_CG) {
        cg_solve(region, setup->finest, 1e-15,
                 repeats * steps_per_cycle(&setup->cycle, STEP_CG_ITERATION), NULL);
    } else {
        for (int i = 0; i < repeats; i++)
            if (method == METHOD_FMG && i == 0)
                full_multigrid(region, setup->finest);
            else
                cycle(region, setup->finest, method == METHOD_FMG ? METHOD_V : method);
    }
    finish_operation(region);
}

void multigrid_checked_cycle(Region *region, double norm)
{
    const RegionSetup *setup = &region->setup;
    region->operation = (Operation){setup->layout, setup->cycle.cycle, 1, .is_checked = true};
    corruption_watch(region, norm);
    cycle(region, setup->finest, setup->cycle.cycle);
    finish_operation(region);
}

void multigrid_reconcile(Region *region)
{
    region->operation = (Operation){.layout = region->setup.layout, .method = METHOD_RECONCILE};
    interface_reconcile(region);
    finish_operation(region);
}

double multigrid_residual_norm(Region *region)
{
    region->operation = (Operation){.layout = region->setup.layout, .method = METHOD_NORM};
    double norm = operator_residual_norm(region);
    finish_operation(region);
    return norm;
}

void multigrid_rehearse(const RegionSetup *setup, const Operation *operation)
{
    RegionSetup empty = *setup;
    empty.layout = NULL;
    Region *region = region_create(&empty, NULL);
    region->script = operation;
    if (operation->method == METHOD_NORM)
        multigrid_residual_norm(region);
    else if (operation->method == METHOD_RECONCILE)
        multigrid_reconcile(region);
    else if (operation->is_checked)
        multigrid_checked_cycle(region, 1);
    else
        multigrid_iterate(region, operation->method, operation->repeats);
    region_destroy(region);
}
