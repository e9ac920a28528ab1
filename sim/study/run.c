#include "sim/study/run.h"

#include "sim/cost/cost.h"
#include "sim/result/format.h"
#include "sim/study/job_figures.h"
#include "sim/workload/proxy.h"

#include <math.h>

/* The residual just before the last cycle, which may have followed a recovery. */
static double residual_before_last(const SolveFigures *solve)
{
    int cycle = solve->convergence.cycles - 1;
    double residual = solve->convergence.residuals.after[cycle];
    for (int i = 0; i < solve->fault_count; i++) {
        const FaultFigures *fault = &solve->faults[i];
        if (fault->outcome == FAULT_RECOVERED &&
            fault->after_cycle + fault->superman.n_healthy == cycle)
            residual = fault->residual_after;
    }
    return residual;
}

double run_fractional_cycles(const SolveFigures *solve, double tolerance)
{
    int cycles = solve->convergence.cycles;
    return cycles == 0 ? 0
                       : fractional_cycles(cycles, residual_before_last(solve),
                                           solve->convergence.residuals.after[cycles], tolerance);
}

/* The extra cycles over the paper's k_F, the cycle after which data was first lost or changed. */
static double kappa(const SolveFigures *solve, double extra_cycles)
{
    for (int i = 0; i < solve->fault_count; i++) {
        const FaultFigures *fault = &solve->faults[i];
        if (fault->lost_tetrahedra > 0 || fault->kind == KIND_BIT_FLIP)
            return fault->after_cycle > 0 ? extra_cycles / fault->after_cycle : nan("");
    }
    return extra_cycles;
}

/* It borrows from both outcomes. */
static RunFigures compare(const Outcome *faulty, const Outcome *baseline, double tolerance)
{
    RunFigures run = {
        faulty->solve, baseline->solve.convergence, .has_cost = true, nan(""), nan(""), nan(""),
        nan("")};
    const Convergence *with_faults = &run.solve.convergence;
    run.baseline.energy_j = baseline->working_w * run.baseline.time_s; /* without any spares */
    if (with_faults->status != SOLVE_CONVERGED || run.baseline.status != SOLVE_CONVERGED)
        return run;
    run.extra_cycles = with_faults->cycles - run.baseline.cycles;
    run.extra_cycles_fractional = run_fractional_cycles(&faulty->solve, tolerance) -
                                  run_fractional_cycles(&baseline->solve, tolerance);
    run.extra_s = with_faults->time_s - run.baseline.time_s;
    run.kappa = kappa(&faulty->solve, run.extra_cycles);
    return run;
}

static GPtrArray *proxy_fields(void)
{
    GPtrArray *fields = g_ptr_array_new_with_free_func(g_free);
    for (const char *const *field = PROXY_FIELDS; *field; field++)
        g_ptr_array_add(fields, g_strdup(*field));
    return fields;
}

/* NULL while probes are missing. */
static Result *result_of(const Job *job, const Outcome *faulty, const Outcome *baseline,
                         SolveCache *cache)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    notes_add_all(notes, job->notes);
    notes_add_all(notes, faulty->notes);
    double tolerance = job->workload.tolerance;
    bool is_whole = proxy_is_whole(&job->workload);
    RunFigures run = compare(faulty, baseline, tolerance);
    run.cost = result_timed_cost(&run);
    TimedSolves timed = {faulty, &run.baseline, run_fractional_cycles(&baseline->solve, tolerance)};
    if (!is_whole && !cost_try(job, &timed, cache, &run.cost, notes))
        return NULL;
    Result *result = result_copy(&(Result){
        .kind = RESULT_RUN,
        .run = run,
        .notes = notes,
        .usage = {faulty->usage.wall_s,
                  fmax(faulty->usage.memory_bytes, baseline->usage.memory_bytes)},
    });
    g_free(run.cost.computed);
    result->job = job_figures(job);
    result->job.fidelity.proxy_fields = is_whole ? NULL : proxy_fields();
    result_test_expectations(result);
    return result;
}

Result *run_try(const Job *job, Exports exports, SolveCache *cache)
{
    /* Without faults the run is its own baseline, but for the energy of any idle spares. */
    bool has_faults = job_has_faults(job);
    SolveRequest own = {job, has_faults || job->machine.spares.nodes > 0, exports};
    const Outcome *baseline =
        solve_cache_get(cache, has_faults ? &(SolveRequest){.job = job} : &own);
    const Outcome *faulty = has_faults ? solve_cache_get(cache, &own) : baseline;
    if (!baseline && !proxy_is_whole(&job->workload))
        cost_ask_ahead(job, cache);
    return faulty && baseline ? result_of(job, faulty, baseline, cache) : NULL;
}
