#include "sim/study/study.h"

#include "sim/job/prepare.h"
#include "sim/result/format.h"
#include "sim/study/campaign.h"
#include "sim/study/program.h"
#include "sim/study/run.h"

struct Study {
    Job *job;
    SolveCache *cache;
    Exports exports;
    bool has_baseline;
    FaultCosts *costs; /* only a campaign has them */
    Result *result;
};

ResultKind study_kind(Scenario *scenario)
{
    return scenario_is_program(scenario)    ? RESULT_PROGRAM
           : scenario_is_campaign(scenario) ? RESULT_CAMPAIGN
                                            : RESULT_RUN;
}

Study *study_create(Scenario *scenario, const StudyContext *context, GError **error)
{
    bool is_campaign = context->kind == RESULT_CAMPAIGN;
    if (scenario_is_program(scenario) != (context->kind == RESULT_PROGRAM)) {
        error_set(error, EXIT_BAD_INPUT, "%s: %s", scenario_place(scenario, "program.path"),
                  is_campaign ? "a campaign is made of solves; for a program, sweep over 'seed' "
                                "with random faults"
                              : "a sweep cannot mix programs and meshes; make it two");
        return NULL;
    }
    if (!expect_check(scenario->expect, result_field_names(context->kind), error))
        return NULL;
    g_autoptr(Scenario) own =
        is_campaign ? campaign_scenario(scenario, error) : scenario_copy(scenario);
    Job *job = own ? job_prepare(own, context->inputs, context->elsewhere, error) : NULL;
    if (!job)
        return NULL;
    Study *study = g_new0(Study, 1);
    *study = (Study){.job = job, .cache = context->cache, .has_baseline = !context->skips_baseline};
    if (is_campaign)
        study->costs = fault_costs_create(job, context->inputs, context->cache);
    return study;
}

void study_free(void *study)
{
    Study *own = study;
    if (own->costs)
        fault_costs_free(own->costs);
    job_free(own->job);
    result_free(own->result);
    g_free(own);
}

const Job *study_job(const Study *study)
{
    return study->job;
}

void study_export(Study *study, Exports exports)
{
    study->exports = exports;
}

Result *study_try(Study *study, GError **error)
{
    if (!study->result && job_is_program(study->job))
        study->result = program_try(study->job, study->exports, study->has_baseline, study->cache);
    else if (!study->result)
        study->result = study->costs ? campaign_try(study->job, study->costs, error)
                                     : run_try(study->job, study->exports, study->cache);
    return study->result;
}
