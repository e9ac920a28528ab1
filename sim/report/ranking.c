#include "sim/report/ranking.h"

#include "sim/base/text.h"
#include "sim/report/headline.h"
#include "sim/report/phrases.h"

#include <math.h>

double ranking_time_s(const Result *result)
{
    const Convergence *convergence = &result->run.solve.convergence;
    if (headline_is_estimate(result))
        return result_job_time_s(&result->run).value;
    return convergence->status == SOLVE_CONVERGED ? convergence->time_s : nan("");
}

double ranking_extra_s(const Result *result)
{
    return result->run.cost.time_s.value;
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

/* The other runs that their intervals allow to be as fast. With one baseline, its error cancels. */
static int count_rivals(const Results *results, const Result *best)
{
    int rivals = 0;
    for (int i = 0; i < results->count && best->kind == RESULT_RUN; i++) {
        const Result *other = results->items[i];
        if (other == best || !(headline_is_estimate(other) || headline_is_estimate(best)))
            continue;
        rivals += other->run.cost.baseline_time_s.value == best->run.cost.baseline_time_s.value
                      ? other->run.cost.time_s.low <= best->run.cost.time_s.high
                      : result_job_time_s(&other->run).low <= result_job_time_s(&best->run).high;
    }
    return rivals;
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
    int rivals = count_rivals(results, best);
    g_autofree char *doubt =
        rivals > 0 ? g_strdup_printf(" Its interval overlaps with that of %d other%s.", rivals,
                                     text_plural(rivals))
                   : NULL;
    return g_strdup_printf("Of %d setting%s the fastest is %s, %s.%s", count, text_plural(count),
                           setting, reason, doubt ? doubt : "");
}
