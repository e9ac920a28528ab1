#include "sim/report/html/report.h"

#include "sim/base/text.h"
#include "sim/report/html/figures.h"
#include "sim/report/phrases.h"
#include "sim/report/pivot.h"
#include "sim/report/summary.h"
#include "sim/scenario/scenario.h"

typedef enum { RUN, CAMPAIGN, FIT } Kind;
static const char *const KINDS[] = {"run", "campaign", "fit", NULL};

static const json_t *first_of(const json_t *result)
{
    return json_is_array(result) ? json_array_get(result, 0) : result;
}

json_t *report_parse(const char *name, const char *text, GError **error)
{
    json_error_t problem;
    g_autoptr(json_t) result = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    const json_t *first = first_of(result);
    if (!result)
        error_set(error, EXIT_BAD_INPUT, "%s:%d: not valid JSON: %s", name, problem.line,
                  problem.text);
    else if (json_number_at(first, "version") > FORMAT_VERSION)
        error_set(
            error, EXIT_BAD_INPUT,
            "%s: a result of format %.0f, from a later exafault; this one reads up to format %d",
            name, json_number_at(first, "version"), FORMAT_VERSION);
    else if (text_find_word(KINDS, json_text_at(first, "kind")) < 0)
        error_set(error, EXIT_BAD_INPUT,
                  "%s: not a result of run, sweep, campaign or fit; give the result.json that "
                  "--out wrote",
                  name);
    else
        return g_steal_pointer(&result);
    return NULL;
}

static void add_remarks(Page *page, const json_t *result)
{
    size_t index = 0;
    const json_t *item = NULL;
    json_array_foreach(json_object_get(result, "notes"), index, item) {
        page_fact(page, "Note", json_brief(item));
    }
    json_array_foreach(json_object_get(result, "expectations"), index, item) {
        page_fact(page, json_is_true(json_object_get(item, "holds")) ? "Holds" : "Failed",
                  phrase_expectation(item));
    }
}

static void add_facts(Page *page, const json_t *result, Kind kind)
{
    enum { MOST_FAULTS_SHOWN = 8 };
    if (kind == FIT) {
        page_fact(page, "Log", phrase_log(result));
    } else {
        page_fact(page, "Job", phrase_job(result));
        page_fact(page, "Computed",
                  g_strconcat(json_text_at(result, "engine"), ": ",
                              json_text_at(result, "fidelity.computed"), NULL));
        page_fact(page, "Modelled", g_strdup(json_text_at(result, "fidelity.modelled")));
    }
    if (kind == CAMPAIGN)
        page_fact(page, "Campaign", phrase_campaign(result));
    const json_t *faults = json_object_get(result, "faults");
    for (size_t i = 0; i < MIN(json_array_size(faults), MOST_FAULTS_SHOWN); i++) {
        page_fact(page, "Fault", phrase_fault(json_array_get(faults, i)));
        page_fact(page, "Recovery", phrase_recovery(json_array_get(faults, i)));
    }
    add_remarks(page, result);
}

char *report_html(const json_t *result, bool draws, int *undrawn)
{
    const json_t *first = first_of(result);
    bool is_sweep = json_is_array(result);
    int found = text_find_word(KINDS, json_text_at(first, "kind"));
    Kind kind = found < 0 ? RUN : (Kind)found;
    g_autofree char *log = g_path_get_basename(json_text_at(first, "file"));
    const char *name = kind == FIT                     ? log
                       : json_at(first, "varied.case") ? ""
                                                       : json_text_at(first, "scenario.name");
    g_autofree char *title =
        g_strconcat(name, *name ? " · " : "", "exafault ", is_sweep ? "sweep" : KINDS[kind], NULL);
    g_autofree char *answer = is_sweep ? sweep_answer(result) : phrase_answer(result);
    Page page = page_begin(title, answer, draws);
    if (!is_sweep)
        add_facts(&page, result, kind);

    g_autoptr(json_t) list = is_sweep ? NULL : json_pack("[O]", result);
    if (kind == CAMPAIGN)
        figures_of_campaigns(&page, is_sweep ? result : list);
    else
        (is_sweep      ? figures_of_sweep
         : kind == FIT ? figures_of_fit
                       : figures_of_run)(&page, result);

    g_autoptr(GString) summary = g_string_new(NULL);
    if (is_sweep)
        summary_of_sweep(summary, result, NULL);
    else if (kind != RUN)
        (kind == FIT ? summary_of_fit : summary_of_campaign)(summary, result);
    if (summary->len > 0) {
        page_element(&page, "h2", "In figures");
        page_element(&page, "pre", summary->str);
    }
    g_autofree char *scenario =
        json_at(first, "scenario") ? json_pretty(json_at(first, "scenario")) : NULL;
    if (scenario)
        page_details(&page,
                     is_sweep ? "The first cell's scenario" : "The scenario, with every default",
                     scenario);
    *undrawn = page.undrawn;
    return page_end(&page);
}
