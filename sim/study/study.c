#include "sim/study/study.h"

#include "sim/job/prepare.h"
#include "sim/result/format.h"
#include "sim/study/campaign.h"
#include "sim/study/run.h"

struct Study {
    Job *job;
    SolveCache *cache;
    Exports exports;
    FaultCosts *costs; /* only a campaign has them */
    Result *result;
};

Study *study_create(Scenario *scenario, const StudyContext *context, GError **error)
{
    if (!expect_check(scenario->expect, result_field_names(context->kind), error))
        return NULL;
    bool is_campaign = context->kind == RESULT_CAMPAIGN;
    g_autoptr(Scenario) own =
        is_campaign ? campaign_scenario(scenario, error) : scenario_copy(scenario);
    Job *job = own ? job_prepare(own, context->inputs, context->elsewhere, error) : NULL;
    if (!job)
        return NULL;
    Study *study = g_new0(Study, 1);
    *study = (Study){.job = job, .cache = context->cache};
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
    if (!study->result)
        study->result = study->costs ? campaign_try(study->job, study->costs, error)
                                     : run_try(study->job, study->exports, study->cache);
    return study->result;
}
