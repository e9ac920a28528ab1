#include "solver/multigrid/multigrid.h"

#include "solver/multigrid/corruption.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/steps.h"
#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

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
    region->operation.coarse_iterations += region->equation->krylov_solve(
        region, &region->levels[setup->coarsest], setup->cycle.coarse_tolerance, most);
    if (hooks->coarse_solve)
        hooks->coarse_solve(hooks->context, false);
}

static int smoothing_steps(const Region *region, int level, int on_finest)
{
    return on_finest > 0
               ? on_finest + region->equation->extra_steps * (region->setup.finest - level)
               : 0;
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
    operator_smooth_and_restrict(region, level,
                                 smoothing_steps(region, level, setup->cycle.pre_sweeps));
    if (corruption_search(region))
        return;
    cycle(region, level - 1, shape);
    if (shape != METHOD_V && level - 1 > setup->coarsest)
        cycle(region, level - 1, shape == METHOD_W ? METHOD_W : METHOD_V);
    operator_correct_and_smooth(region, level,
                                smoothing_steps(region, level, setup->cycle.post_sweeps));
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

/* On a large cell. */
static double flop(const Region *region, Step step)
{
    Work work = work_of_step(region->equation->work, step, 1 << MOST_REFINEMENTS);
    return work.interior_flop + work.surface_flop;
}

static double smoothing_flop(const Region *region)
{
    return region->equation->primal_sweeps * flop(region, STEP_SWEEP) +
           flop(region, STEP_MULTIPLIER);
}

/* How many of a step on the finest grid cost as much as a V-cycle. Each coarser level has an eighth
 * of the nodes. */
static int steps_per_cycle(const Region *region, double step_flop)
{
    const CycleSettings *settings = &region->setup.cycle;
    double steps =
        settings->pre_sweeps + settings->post_sweeps + 2.0 / 7 * region->equation->extra_steps;
    double finest =
        steps * smoothing_flop(region) + flop(region, STEP_RESTRICT) + flop(region, STEP_PROLONG);
    return (int)lround(8.0 / 7 * finest / step_flop);
}

/* For one that solves, or measures the residual. */
static void begin_operation(Region *region, Operation operation)
{
    operation.layout = region->setup.layout;
    operation.pieces = region->script ? region->script->pieces : region->masses.piece_count;
    operation.makes_solvable =
        region->script ? region->script->makes_solvable : !region->is_solvable;
    region->operation = operation;
    if (operation.makes_solvable)
        region->equation->make_solvable(region, region_finest(region));
    region->is_solvable = true;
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
    begin_operation(region, (Operation){.method = method, .repeats = repeats});
    if (method == METHOD_GS) {
        operator_smooth(region, setup->finest,
                        repeats * steps_per_cycle(region, smoothing_flop(region)));
    } else if (method == METHOD_CG) {
        if (!region->is_interrupted)
            region->equation->krylov_solve(
                region, region_finest(region), 1e-15,
                repeats * steps_per_cycle(region, flop(region, STEP_KRYLOV_ITERATION)));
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
    begin_operation(region,
                    (Operation){.method = setup->cycle.cycle, .repeats = 1, .is_checked = true});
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

void multigrid_assemble_flux(Region *region)
{
    region->operation = (Operation){.layout = region->setup.layout, .method = METHOD_FLUX};
    operator_assemble_flux(region);
    finish_operation(region);
}

void multigrid_sum(Region *region, Sum *sums, int count)
{
    region->operation = (Operation){region->setup.layout, METHOD_SUM, .repeats = count};
    step_reduce(region, sums, count);
    finish_operation(region);
}

Norm multigrid_residual_norm(Region *region)
{
    begin_operation(region, (Operation){.method = METHOD_NORM});
    Norm norm = operator_residual_norm(region);
    finish_operation(region);
    return norm;
}

void multigrid_rehearse(const RegionSetup *setup, const Operation *operation)
{
    RegionSetup empty = *setup;
    empty.layout = NULL;
    Region *region = region_create(&empty, NULL);
    region->script = operation;
    Sum *sums = NEW(Sum, operation->repeats);
    if (operation->method == METHOD_NORM)
        multigrid_residual_norm(region);
    else if (operation->method == METHOD_RECONCILE)
        multigrid_reconcile(region);
    else if (operation->method == METHOD_FLUX)
        multigrid_assemble_flux(region);
    else if (operation->method == METHOD_SUM)
        multigrid_sum(region, sums, operation->repeats);
    else if (operation->is_checked)
        multigrid_checked_cycle(region, 1);
    else
        multigrid_iterate(region, operation->method, operation->repeats);
    free(sums);
    region_destroy(region);
}
