#include "sim/job/estimate.h"

#include "sim/base/computer.h"
#include "sim/base/text.h"
#include "sim/job/proxy.h"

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

static double expected_cycles(const Scenario *scenario)
{
    return fmin(scenario->solver.max_cycles, 1 - 1.15 * log10(scenario->solver.tolerance));
}

static double numerics_bytes(const Job *job, double cells, int refinements, double ranks)
{
    int n = 1 << refinements;
    double working_space = 8 * (double)lattice_size(CELL, n) + 250 * (double)lattice_size(FACE, n);
    return cells * region_bytes_per_cell(refinements, job->problem.source != NULL) +
           ranks * working_space;
}

static double numerics_s(const Job *job, double cells, int refinements)
{
    return SECONDS_PER_NODE_AND_CYCLE * cells * (double)lattice_size(CELL, 1 << refinements) *
           expected_cycles(job->scenario);
}

static double messages_s(const Job *job)
{
    const Scenario *scenario = job->scenario;
    double coarse_iterations = 4 * cbrt(job->mesh->cell_count);
    double assemblies = 1 + coarse_iterations +
                        (scenario->solver.pre + scenario->solver.post) *
                            (scenario->mesh.refinements - COARSEST_REFINEMENT);
    double ranks = scenario->job.ranks;
    return SECONDS_PER_MESSAGE * (1 + ranks / 1500) * MESSAGES_PER_RANK_AND_ASSEMBLY * (ranks - 1) *
           assemblies * expected_cycles(scenario);
}

static double proxy_cells(const Job *job)
{
    const Scenario *scenario = job->scenario;
    return proxy_keeps_base_mesh(scenario) ? job->mesh->cell_count
                                           : 6 * pow(scenario->folded.cubes, 3);
}

double estimate_head_start_bytes(const Job *job)
{
    double bytes = numerics_bytes(job, proxy_cells(job), job->scenario->folded.refinements, 1);
    return bytes <= HEAD_START_MOST_BYTES ? bytes : 0;
}

static Estimate estimate_folded(const Job *job)
{
    const Scenario *scenario = job->scenario;
    double cells = job->mesh->cell_count;
    double hosts = job->platform->host_count;

    /* Scattered ranks share no flows, and their routes are long. */
    double flows = scenario->job.mapping == MAPPING_RANDOM
                       ? MESSAGES_PER_RANK_AND_ASSEMBLY * scenario->job.ranks
                       : 2.0 * scenario->job.ranks;
    flows = fmin(flows, pow(job->placement->node_count, 2));
    return (Estimate){
        .shared_bytes = MESH_BYTES_PER_CELL * cells + PLATFORM_BYTES_PER_HOST * hosts +
                        BYTES_PER_FLOW * flows + estimate_head_start_bytes(job),
        .solve_bytes = numerics_bytes(job, proxy_cells(job), scenario->folded.refinements, 2) +
                       MESH_BYTES_PER_CELL * cells,
        .solve_s = numerics_s(job, proxy_cells(job), scenario->folded.refinements) +
                   SECONDS_PER_HOST * hosts + SECONDS_PER_FLOW * flows,
    };
}

Estimate estimate_job(const Job *job, Engine engine)
{
    if (engine == ENGINE_FOLDED)
        return estimate_folded(job);
    const Scenario *scenario = job->scenario;
    double cells = job->mesh->cell_count;
    int refinements = scenario->mesh.refinements;
    double ranks = scenario->job.ranks;
    double lost_cells =
        fmin(cells, job->spares_needed * cells / ranks / job_supermen_per_rank(job));
    Estimate estimate = {
        .shared_bytes = MESH_BYTES_PER_CELL * cells,
        .solve_bytes = numerics_bytes(job, cells + 2 * lost_cells, refinements, ranks),
        .solve_s = numerics_s(job, cells, refinements),
    };
    if (scenario->recovery.strategy == STRATEGY_CHECKPOINT)
        estimate.solve_bytes *= 2;
    double processes = ranks + job->spares_needed;
    if (engine == ENGINE_NATIVE) {
        estimate.solve_bytes += processes * (PROCESS_BYTES + MESH_BYTES_PER_CELL * cells);
        estimate.solve_s /= fmin(ranks, computer_cores());
    } else {
        double spares =
            (double)scenario->spares.nodes * placement_slots(scenario, job->platform, 0);
        estimate.shared_bytes += PLATFORM_BYTES_PER_HOST * job->platform->host_count;
        estimate.solve_bytes += (ranks + spares) * ACTOR_BYTES;
        estimate.solve_s += messages_s(job);
    }
    return estimate;
}

Engine estimate_best_engine(const Job *job)
{
    Estimate smpi = estimate_job(job, ENGINE_SMPI);
    /* Fixed limits, not this computer's, so that a scenario means the same everywhere. */
    bool affordable = smpi.solve_s <= AUTO_MOST_S && smpi.solve_bytes <= AUTO_MOST_BYTES;
    return affordable ? ENGINE_SMPI : ENGINE_FOLDED;
}

static bool check_bytes(double bytes, const Scenario *scenario, const char *fix, GError **error)
{
    double available = computer_free_bytes();
    if (bytes <= available)
        return true;
    return FAIL(error, "%s: the job needs about %s of memory, and this computer has %s free; %s",
                scenario_place(scenario, "mesh.refinements"), text_si(bytes, "B").text,
                text_si(available, "B").text, fix);
}

bool estimate_check(const Job *job, GError **error)
{
    const Scenario *scenario = job->scenario;
    int processes = scenario->job.ranks + job->spares_needed;
    if (scenario->engine == ENGINE_NATIVE && processes > MOST_LOCAL_PROCESSES)
        return FAIL(error,
                    "%s: the native engine would start %d processes on this computer, and the "
                    "limit is %d; lower job.ranks, or give --launcher",
                    scenario_place(scenario, "job.ranks"), processes, MOST_LOCAL_PROCESSES);
    Estimate estimate = estimate_job(job, (Engine)scenario->engine);
    return check_bytes(estimate.shared_bytes + estimate.solve_bytes, scenario,
                       scenario->engine == ENGINE_FOLDED
                           ? "lower folded.refinements, folded.cubes or mesh.cubes"
                           : "lower mesh.refinements or mesh.cubes, or use the folded engine",
                       error);
}

bool estimate_check_mesh(double cells, const Scenario *scenario, GError **error)
{
    return check_bytes(MESH_BYTES_PER_CELL * cells, scenario, "lower mesh.cubes", error);
}
