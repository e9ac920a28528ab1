#include "sim/job/estimate.h"

#include "sim/base/computer.h"
#include "sim/base/text.h"
#include "sim/machine/torus.h"
#include "sim/workload/probe_plan.h"
#include "sim/workload/proxy.h"

#include <math.h>

/* Measured on one core of a desktop processor. */
static const double MESH_BYTES_PER_CELL = 80;
static const double PLATFORM_BYTES_PER_HOST = 10e3;
static const double ACTOR_BYTES = 150e3;
static const double PROCESS_BYTES = 25e6;
static const double SECONDS_PER_NODE_AND_CYCLE = 2e-8;
static const double SECONDS_PER_MESSAGE = 15e-6;
static const double MESSAGES_PER_RANK_AND_ASSEMBLY = 15;

static const double SECONDS_PER_HOST = 3e-5;
static const double SECONDS_PER_FLOW = 1e-6;
static const double BYTES_PER_FLOW = 170;

static const double HEAD_START_MOST_BYTES = 1e9;

static const double AUTO_MOST_S = 20;
static const double AUTO_MOST_BYTES = 2e9;

enum { MOST_LOCAL_PROCESSES = 1024 };

static double expected_cycles(const Workload *workload)
{
    return fmin(workload->max_cycles, 1 - 1.15 * log10(workload->tolerance));
}

static double numerics_bytes(const Job *job, double cells, int refinements, double ranks)
{
    int n = 1 << refinements;
    double working_space = 8 * (double)equation_cell_values(job->workload.problem.equation, n) +
                           250 * (double)lattice_size(FACE, n);
    return cells * region_bytes_per_cell(&job->workload.problem, refinements) +
           ranks * working_space;
}

/* Of a smoothing step, in Poisson's. */
static double step_cost(const Equation *equation)
{
    const NodeWork *work = equation->work;
    return (equation->primal_sweeps * work[STEP_SWEEP].interior_flop +
            work[STEP_MULTIPLIER].interior_flop) /
           equation_of_kind(EQUATION_POISSON)->work[STEP_SWEEP].interior_flop;
}

static double numerics_s(const Job *job, double cells, int refinements)
{
    return SECONDS_PER_NODE_AND_CYCLE * step_cost(job->workload.problem.equation) * cells *
           (double)lattice_size(CELL, 1 << refinements) * expected_cycles(&job->workload);
}

static double messages_s(const Job *job)
{
    const Equation *equation = job->workload.problem.equation;
    double coarse_iterations =
        4 * equation_components(equation) * cbrt(job->workload.mesh->cell_count);
    int levels = job->workload.size.refinements - COARSEST_REFINEMENT;
    double assemblies = 1 + coarse_iterations +
                        levels * (workload_finest_sweeps(&job->workload) +
                                  (levels - 1) * equation->extra_steps * equation_sweeps(equation));
    double ranks = job->machine.placement->ranks;
    return SECONDS_PER_MESSAGE * (1 + ranks / 1500) * MESSAGES_PER_RANK_AND_ASSEMBLY * (ranks - 1) *
           assemblies * expected_cycles(&job->workload);
}

static double proxy_cells(const Job *job)
{
    return proxy_cell_count(&job->workload, job->workload.computed);
}

double estimate_head_start_bytes(const Job *job, MeshSize size)
{
    double bytes = numerics_bytes(job, proxy_cell_count(&job->workload, size), size.refinements, 1);
    return bytes <= HEAD_START_MOST_BYTES ? bytes : 0;
}

static Estimate estimate_folded(const Job *job)
{
    double cells = job->workload.mesh->cell_count;
    const Machine *machine = &job->machine;
    double hosts = job_needs_only_routes(job) && torus_of_machine(machine, &(Torus){0})
                       ? 0
                       : machine->platform->host_count;

    /* Scattered ranks share no flows, and their routes are long. */
    double flows = job->machine.request.mapping == MAPPING_RANDOM
                       ? MESSAGES_PER_RANK_AND_ASSEMBLY * job->machine.placement->ranks
                       : 2.0 * job->machine.placement->ranks;
    flows = fmin(flows, pow(job->machine.placement->node_count, 2));
    return (Estimate){
        .shared_bytes = MESH_BYTES_PER_CELL * cells + PLATFORM_BYTES_PER_HOST * hosts +
                        BYTES_PER_FLOW * flows +
                        estimate_head_start_bytes(job, job->workload.computed),
        .solve_bytes =
            numerics_bytes(job, proxy_cells(job), job->workload.computed.refinements, 2) +
            MESH_BYTES_PER_CELL * cells,
        .solve_s = numerics_s(job, proxy_cells(job), job->workload.computed.refinements) +
                   SECONDS_PER_HOST * hosts + SECONDS_PER_FLOW * flows,
    };
}

/* What a program allocates and how long it runs are unknown. */
static Estimate estimate_program(const Job *job)
{
    return (Estimate){.solve_bytes = PLATFORM_BYTES_PER_HOST * job->machine.platform->host_count +
                                     job->machine.placement->ranks * ACTOR_BYTES};
}

Estimate estimate_job(const Job *job, Engine engine)
{
    if (job_is_program(job))
        return estimate_program(job);
    if (engine == ENGINE_FOLDED)
        return estimate_folded(job);
    double cells = job->workload.mesh->cell_count;
    int refinements = job->workload.size.refinements;
    double ranks = job->machine.placement->ranks;
    double lost_cells =
        fmin(cells, job->spare_ranks_wanted * cells / ranks /
                        workload_spares_per_rank(&job->workload, job->workload.strategy));
    Estimate estimate = {
        .shared_bytes = MESH_BYTES_PER_CELL * cells,
        .solve_bytes = numerics_bytes(job, cells + 2 * lost_cells, refinements, ranks),
        .solve_s = numerics_s(job, cells, refinements),
    };
    const CheckpointSettings *checkpoints = &job->workload.checkpoints;
    if (job->workload.strategy ==
        STRATEGY_CHECKPOINT) /* an overlapped write keeps the one before */
        estimate.solve_bytes *= 1 + (1 + (checkpoints->storage == STORAGE_MULTILEVEL)) *
                                        (1 + (checkpoints->overlap > 0));
    double processes = ranks + job->spare_ranks_wanted;
    if (engine == ENGINE_NATIVE) {
        estimate.solve_bytes += processes * (PROCESS_BYTES + MESH_BYTES_PER_CELL * cells);
        estimate.solve_s /= fmin(ranks, computer_cores());
    } else {
        double spares = (double)job->machine.spares.nodes * machine_slots(&job->machine, 0);
        estimate.shared_bytes += PLATFORM_BYTES_PER_HOST * job->machine.platform->host_count;
        estimate.solve_bytes += (ranks + spares) * ACTOR_BYTES;
        estimate.solve_s += messages_s(job);
    }
    return estimate;
}

/* A recovery holds a second copy of the lost cells, which may be a third of a narrow mesh. */
Estimate estimate_probe(const Job *job, MeshSize size)
{
    double cells = proxy_cell_count(&job->workload, size);
    return (Estimate){.solve_bytes = numerics_bytes(job, 1.5 * cells, size.refinements, 2),
                      .solve_s = numerics_s(job, cells, size.refinements)};
}

Estimate estimate_probes(const Job *job)
{
    const Workload *workload = &job->workload;
    Estimate total = {0};
    if (job_is_program(job) || proxy_is_whole(workload))
        return total;
    ProbePlan plan = probe_plan(workload, job->effort);
    g_autoptr(GArray) nothing = g_array_new(false, false, sizeof(CellId));
    int solves = job_has_faults(job) ? 2 : 1;
    const struct {
        MeshSize size;
        int count;
    } probes[] = {
        {plan.narrow, workload->computed.refinements < workload->size.refinements ? solves : 0},
        {plan.wide, !proxy_keeps_base_mesh(workload)},
        {probe_plan_for_losses(&plan, workload, nothing), 2 * (solves - 1)}};
    for (size_t i = 0; i < G_N_ELEMENTS(probes); i++) {
        Estimate one = estimate_probe(job, probes[i].size);
        total.solve_bytes = fmax(total.solve_bytes, probes[i].count > 0 ? one.solve_bytes : 0);
        total.solve_s += probes[i].count * one.solve_s;
    }
    return total;
}

Estimate estimate_covering(Estimate a, Estimate b)
{
    return (Estimate){fmax(a.shared_bytes, b.shared_bytes), fmax(a.solve_bytes, b.solve_bytes),
                      fmax(a.solve_s, b.solve_s)};
}

Engine estimate_best_engine(const Job *job)
{
    Estimate smpi = estimate_job(job, ENGINE_SMPI);
    /* Fixed limits, not this computer's, so that a scenario means the same everywhere. */
    bool affordable = smpi.solve_s <= AUTO_MOST_S && smpi.solve_bytes <= AUTO_MOST_BYTES;
    return affordable ? ENGINE_SMPI : ENGINE_FOLDED;
}

static bool check_bytes(double bytes, Scenario *scenario, const char *fix, GError **error)
{
    double available = computer_free_bytes();
    if (bytes <= available)
        return true;
    return FAIL(error, "%s: the job needs about %s of memory, and this computer has %s free; %s",
                scenario_place(scenario, "mesh.refinements"), text_si(bytes, "B").text,
                text_si(available, "B").text, fix);
}

bool estimate_check(const Job *job, Scenario *scenario, GError **error)
{
    int processes = job->machine.placement->ranks + job->spare_ranks_wanted;
    if (job->engine == ENGINE_NATIVE && processes > MOST_LOCAL_PROCESSES)
        return FAIL(error,
                    "%s: the native engine would start %d processes on this computer, and the "
                    "limit is %d; lower job.ranks, or give --launcher",
                    scenario_place(scenario, "job.ranks"), processes, MOST_LOCAL_PROCESSES);
    Estimate estimate = estimate_job(job, job->engine);
    return check_bytes(estimate.shared_bytes + estimate.solve_bytes, scenario,
                       job->engine == ENGINE_FOLDED
                           ? "lower folded.refinements, folded.cubes or mesh.cubes"
                           : "lower mesh.refinements or mesh.cubes, or use the folded engine",
                       error) &&
           check_bytes(estimate_probes(job).solve_bytes, scenario,
                       "lower folded.effort or folded.refinements", error);
}

bool estimate_check_program(const Job *job, Scenario *scenario, GError **error)
{
    int ranks = job->machine.placement->ranks;
    return ranks <= PROGRAM_MOST_RANKS ||
           FAIL(error, "%s: a program can have %d ranks, not %d; lower job.ranks",
                scenario_place(scenario, "job.ranks"), PROGRAM_MOST_RANKS, ranks);
}

bool estimate_check_mesh(double cells, Scenario *scenario, GError **error)
{
    return check_bytes(MESH_BYTES_PER_CELL * cells, scenario, "lower mesh.cubes", error);
}
