#include "sim/report/facts.h"

#include "sim/report/phrases.h"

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
