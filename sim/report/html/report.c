#include "sim/report/html/report.h"

#include "sim/report/campaign_phrases.h"
#include "sim/report/facts.h"
#include "sim/report/html/figures.h"
#include "sim/report/phrases.h"
#include "sim/report/program_phrases.h"
#include "sim/report/ranking.h"
#include "sim/report/summary.h"
#include "sim/scenario/writer.h"

static void add_fact(void *page, const char *label, char *text)
{
    page_fact(page, label, text);
}

static void add_facts(Page *page, const Result *result)
{
    const JobFigures *job = &result->job;
    FactSink sink = {add_fact, page, "Failed"};
    if (result->kind == RESULT_FIT) {
        page_fact(page, "Log", phrase_log(&result->fit));
    } else {
        page_fact(page, "Job", phrase_job(job));
        page_fact(page, "Computed",
                  g_strconcat(ENGINE_WORDS[job->engine], ": ", job->fidelity.computed, NULL));
        page_fact(page, "Modelled", g_strdup(job->fidelity.modelled));
    }
    if (result->kind == RESULT_CAMPAIGN)
        page_fact(page, "Campaign", phrase_campaign(result));
    if (result->kind == RESULT_RUN) {
        facts_of_faults(sink, &result->run.solve);
        facts_of_estimate(sink, result);
        facts_of_surprises(sink, result);
    }
    if (result->kind == RESULT_PROGRAM)
        facts_of_program(sink, &result->program.figures);
    facts_of_remarks(sink, result);
}

/* A sweep's cases each have a name of their own, so none is the whole sweep's. */
static char *subject_of(const Result *first)
{
    if (first->kind == RESULT_FIT)
        return g_path_get_basename(first->fit.file);
    for (int i = 0; i < first->varied_count; i++)
        if (g_str_equal(first->varied[i].key, CASE_KEY))
            return NULL;
    return g_strdup(first->job.scenario->name);
}

static Page begin(const Results *results, bool draws)
{
    g_autofree char *subject = results->count > 0 ? subject_of(results->items[0]) : NULL;
    bool has_subject = subject && *subject;
    g_autofree char *title =
        g_strconcat(has_subject ? subject : "", has_subject ? " · " : "", "exafault ",
                    results->is_sweep ? "sweep" : RESULT_KIND_WORDS[results->items[0]->kind], NULL);
    g_autofree char *answer =
        results->is_sweep ? ranking_answer(results) : phrase_answer(results->items[0]);
    return page_begin(title, answer, draws);
}

static void add_sweep(Page *page, const Results *results, GString *summary)
{
    if (results->count > 0)
        (results->items[0]->kind == RESULT_CAMPAIGN ? figures_of_campaigns
                                                    : figures_of_sweep)(page, results);
    summary_of_sweep(summary, results, NULL);
}

static void add_single(Page *page, const Results *results, GString *summary)
{
    const Result *result = results->items[0];
    add_facts(page, result);
    if (result->kind == RESULT_CAMPAIGN) {
        figures_of_campaigns(page, results);
        summary_of_campaign(summary, result);
    } else if (result->kind == RESULT_FIT) {
        figures_of_fit(page, &result->fit);
        summary_of_fit(summary, result);
    } else if (result->kind == RESULT_PROGRAM) {
        figures_of_program(page, &result->program.figures);
    } else {
        figures_of_run(page, result);
        if (result->run.solve.has_machine_map)
            figure_of_machine(page, &result->run.solve.machine_map);
        if (result->run.solve.has_slices)
            figure_of_slices(page, &result->run.solve.slices);
    }
}

char *report_html(const Results *results, bool draws, int *undrawn)
{
    Page page = begin(results, draws);
    g_autoptr(GString) summary = g_string_new(NULL);
    (results->is_sweep ? add_sweep : add_single)(&page, results, summary);
    if (summary->len > 0) {
        page_element(&page, "h2", "In figures");
        page_element(&page, "pre", summary->str);
    }
    if (results->count > 0 && results->items[0]->kind != RESULT_FIT) {
        g_autofree char *scenario = scenario_pretty(results->items[0]->job.scenario);
        page_details(&page,
                     results->is_sweep ? "The first cell's scenario"
                                       : "The scenario, with every default",
                     scenario);
    }
    *undrawn = page.undrawn;
    return page_end(&page);
}
