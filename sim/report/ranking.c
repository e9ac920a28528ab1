#include "sim/report/ranking.h"

#include "sim/base/text.h"
#include "sim/report/phrases.h"

#include <math.h>

double ranking_time_s(const Result *result)
{
    const Convergence *convergence = &result->run.solve.convergence;
    return convergence->status == SOLVE_CONVERGED ? convergence->time_s : nan("");
}

double ranking_extra_s(const Result *result)
{
    return result->run.extra_s;
}

/* A campaign counts by its best strategy's efficiency. */
static double slowness(const Result *result)
{
    if (result->kind == RESULT_RUN)
        return ranking_time_s(result);
    const StrategyFigures *best = result_best_strategy(&result->campaign);
    return best ? -best->efficiency.mean : nan("");
}

const Result *ranking_best(const Results *results, Measure measure)
{
    const Result *best = NULL;
    double lowest = HUGE_VAL;
    for (int i = 0; i < results->count; i++) {
        double value = measure(results->items[i]);
        best = value < lowest ? results->items[i] : best;
        lowest = fmin(lowest, value);
    }
    return best;
}

char *ranking_answer(const Results *results)
{
    int count = results->count;
    const Result *best = ranking_best(results, slowness);
    if (!best)
        return g_strdup_printf("None of the %d setting%s finished.", count, text_plural(count));
    g_autofree char *setting = phrase_setting(best);
    g_autofree char *reason =
        best->kind == RESULT_CAMPAIGN
            ? g_strdup_printf("with the strategy %s and an efficiency of %.4f%%",
                              STRATEGY_WORDS[best->campaign.best],
                              100 * result_best_strategy(&best->campaign)->efficiency.mean)
            : g_strdup_printf("at %s to solution", text_duration(ranking_time_s(best)).text);
    return g_strdup_printf("Of %d setting%s the fastest is %s, %s.", count, text_plural(count),
                           setting, reason);
}
