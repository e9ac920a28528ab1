#include "sim/report/facts.h"

#include "sim/base/text.h"
#include "sim/report/headline.h"
#include "sim/report/phrases.h"

#include <math.h>

enum { MOST_FAULTS_SHOWN = 8 };

int facts_of_faults(FactSink sink, const SolveFigures *solve)
{
    int shown = MIN(solve->fault_count, MOST_FAULTS_SHOWN);
    for (int i = 0; i < shown; i++) {
        sink.add(sink.context, "Fault", phrase_fault(&solve->faults[i]));
        sink.add(sink.context, "Recovery", phrase_recovery(&solve->faults[i]));
    }
    return solve->fault_count - shown;
}

void facts_of_remarks(FactSink sink, const Result *result)
{
    for (guint i = 0; i < result->notes->len; i++)
        sink.add(sink.context, "Note", g_strdup(result->notes->pdata[i]));
    for (int i = 0; i < result->expectation_count; i++) {
        const Expectation *expectation = &result->expectations[i];
        sink.add(sink.context, expectation->holds ? "Holds" : sink.failed_label,
                 phrase_expectation(expectation));
    }
}

void facts_of_estimate(FactSink sink, const Result *result)
{
    const CostFigures *cost = &result->run.cost;
    if (!cost->computed || isnan(cost->baseline_cycles.value))
        return;
    g_autofree char *time = headline_duration(cost->baseline_time_s);
    sink.add(sink.context, "Probes", g_strdup(cost->computed));
    g_autofree char *cycles = headline_whole_cycles(cost->baseline_cycles);
    sink.add(sink.context, "Real job", g_strdup_printf("without faults, %s and %s", cycles, time));
}

/* Why a run with faults beats its baseline; NULL if it does not. */
static const char *reason_for_gain(const RunFigures *run)
{
    if (run->solve.fault_count == 0 || !(run->extra_s < 0 || run->cost.time_s.value < 0))
        return NULL;
    if (run->extra_cycles < 0)
        return "The faulty run beats its baseline: the spares' local cycles cut the error too, and "
               "it crossed the tolerance a cycle sooner.";
    return "The faulty run beats its baseline: cycles during and after a recovery can be shorter, "
           "as the lost ranks' messages stop or take other links.";
}

void facts_of_surprises(FactSink sink, const Result *result)
{
    const RunFigures *run = &result->run;
    int spares = result->job.spare_nodes;
    if (run->solve.fault_count > 0 && !isnan(run->kappa))
        sink.add(sink.context, "Kappa",
                 g_strdup("extra cycles over the cycles done before the fault: 0 is a free "
                          "recovery, and 1 is as bad as starting again"));
    if (spares > 0 && !isnan(run->solve.convergence.energy_j) && result_has_disturbance(run))
        sink.add(
            sink.context, "Energy",
            g_strdup_printf(
                "with faults it includes %s spare node%s, idle or not; the fault-free run has none",
                text_count(spares).text, text_plural(spares)));
    sink.add(sink.context, "Note", g_strdup(reason_for_gain(run)));
}
