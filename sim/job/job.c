#include "sim/job/job.h"

#include "sim/base/text.h"
#include "sim/faults/slowdowns.h"
#include "sim/scenario/writer.h"

void job_free(Job *job)
{
    if (!job)
        return;
    machine_clear(&job->machine);
    program_clear(&job->program);
    schedule_clear(&job->faults);
    g_ptr_array_unref(job->notes);
    scenario_free(job->scenario);
    g_free(job);
}

bool job_has_faults(const Job *job)
{
    return !schedule_is_empty(&job->faults) || job->workload.strategy == STRATEGY_CHECKPOINT ||
           job->workload.detects_corruption;
}

bool job_needs_only_routes(const Job *job)
{
    return job->engine == ENGINE_FOLDED && !slowdowns_name_links(job->faults.slowdowns);
}

char *job_machine_signature(const Job *job)
{
    return scenario_signature(
        job->scenario, WORDS("engine", "mesh.cubes", "mesh.file", "program.path", "platform", "job",
                             "folded.window", "problem.equation",
                             job->machine.request.mapping == MAPPING_RANDOM ? "seed" : NULL));
}

char *job_spares_signature(const Job *job)
{
    g_autofree char *keys = scenario_signature(job->scenario, WORDS("spares"));
    return g_strconcat(keys, DOMAIN_WORDS[job->machine.covered_domain], NULL);
}

char *job_problem_signature(const Job *job)
{
    return scenario_signature(job->scenario, WORDS("mesh", "problem", "solver"));
}

char *job_numerics_signature(const Job *job)
{
    ScenarioDraft sizes = *job->scenario;
    sizes.folded.effort = sizes.folded.window = UNSET;
    return scenario_signature(&sizes, WORDS("mesh", "folded", "problem", "solver"));
}

char *job_solve_signature(const Job *job, bool with_faults)
{
    g_autofree char *machine = job_machine_signature(job);
    bool is_program = job_is_program(job);
    g_autofree char *numerics =
        is_program ? scenario_signature(job->scenario,
                                        WORDS("program", "seed", "spares", "faults.detection"))
                   : job_numerics_signature(job);
    g_autofree char *faults =
        with_faults
            ? scenario_signature(job->scenario, WORDS("seed", "spares", "recovery", "faults"))
            : NULL;
    return g_strconcat(
        EXAFAULT_VERSION, job->machine.platform->digest,
        is_program ? job->program.digest : job->workload.base->digest,
        job->machine.placement->digest, machine, numerics, faults,
        with_faults && job->faults.has_logged ? job->faults.logged.log->digest : NULL, NULL);
}
