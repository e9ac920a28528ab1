#include "sim/study/job_figures.h"

#include "sim/base/text.h"
#include "sim/workload/proxy.h"

static char *what_is_computed(const Job *job, double unknowns)
{
    static const char *const WHOLE[] = {
        [ENGINE_SMPI] = "the whole mesh, with every message simulated",
        [ENGINE_FOLDED] = "the whole mesh, in two actors",
        [ENGINE_NATIVE] = "the whole mesh, on real MPI processes",
    };
    const Workload *workload = &job->workload;
    if (proxy_is_whole(workload))
        return g_strdup(WHOLE[job->engine]);
    g_autofree char *mesh =
        proxy_keeps_base_mesh(workload)
            ? g_strdup("the whole base mesh")
            : g_strdup_printf("a proxy of %d cubes per side", workload->computed.cubes);
    return g_strdup_printf("residuals and cycles on %s at refinement %d (%s unknowns)", mesh,
                           workload->computed.refinements, text_count(unknowns).text);
}

static char *what_is_modelled(const Job *job)
{
    static const char *const MODELLED[] = {
        [ENGINE_SMPI] = "compute time from counted work; reductions from the platform's latencies",
        [ENGINE_FOLDED] =
            "the time of each phase, from counted work and every rank's messages on their routes",
        [ENGINE_NATIVE] = "only the faults; times are wall-clock times",
    };
    return g_strconcat(MODELLED[job->engine],
                       proxy_keeps_base_mesh(&job->workload)
                           ? ""
                           : "; coarse iterations, scaled by a measured power law",
                       NULL);
}

static Fidelity fidelity_of_solve(const Job *job)
{
    const Workload *workload = &job->workload;
    double unknowns = workload_unknowns(workload, workload->computed);
    return (Fidelity){.mesh_file = g_strdup(workload->mesh_file),
                      .size = workload->computed,
                      .unknowns = unknowns,
                      .is_whole_mesh = proxy_is_whole(workload),
                      .computed = what_is_computed(job, unknowns),
                      .modelled = what_is_modelled(job)};
}

static Fidelity fidelity_of_program(const ProgramKeys *keys)
{
    g_autofree char *compute =
        keys->compute == COMPUTE_COUNTED
            ? g_strdup_printf("compute time, roughly, as %g flop for each basic block",
                              keys->block_flop)
        : keys->compute == COMPUTE_MEASURED
            ? g_strdup("compute time, scaled from this computer's, so it does not repeat")
            : g_strdup("no compute time but that of exafault_compute");
    return (Fidelity){
        .is_whole_mesh = true,
        .computed = g_strdup("the program itself on every rank, with every message simulated"),
        .modelled = g_strconcat(compute, "; ULFM's repairs from the platform's latencies", NULL)};
}

JobFigures job_figures(const Job *job)
{
    const Placement *placement = job->machine.placement;
    return (JobFigures){
        .engine = job->engine,
        .ranks = placement->ranks,
        .nodes = placement->node_count,
        .spare_nodes = job->machine.spares.nodes,
        .cores = placement->cores,
        .unknowns = job->workload.unknowns,
        .fidelity =
            job_is_program(job) ? fidelity_of_program(&job->program.keys) : fidelity_of_solve(job),
        .scenario = scenario_copy(job->scenario),
    };
}
