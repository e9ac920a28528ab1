#include "sim/study/study.h"

#include "sim/scenario/expect.h"
#include "sim/study/campaign.h"
#include "sim/study/result.h"

struct Study {
    Job *job;
    Agenda *agenda;
    Costs *costs; /* only a campaign has them */
    json_t *result;
};

const char *const *study_fields(const StudyContext *context)
{
    return context->is_campaign ? CAMPAIGN_FIELDS : RESULT_FIELDS;
}

Study *study_create(Scenario *scenario, const StudyContext *context, GError **error)
{
    if (!expect_check(scenario->expect, study_fields(context), error) ||
        (context->is_campaign && !campaign_check(scenario, error))) {
        scenario_free(scenario);
        return NULL;
    }
    Job *job = job_create(scenario, context->inputs, context->elsewhere, error);
    if (!job)
        return NULL;
    Study *study = g_new0(Study, 1);
    *study = (Study){
        job, context->agenda,
        context->is_campaign ? costs_create(job, context->inputs, context->agenda) : NULL, NULL};
    return study;
}

void study_free(void *study)
{
    Study *own = study;
    if (own->costs)
        costs_free(own->costs);
    job_free(own->job);
    json_decref(own->result);
    g_free(own);
}

json_t *study_try(Study *study, GError **error)
{
    if (!study->result)
        study->result = study->costs
                            ? campaign_try(study->job, study->costs, error)
                            : agenda_result(study->agenda, agenda_add(study->agenda, study->job));
    return study->result;
}

Job *study_job(const Study *study)
{
    return study->job;
}
