#include "sim/report/ranking.h"

#include "sim/base/text.h"
#include "sim/report/headline.h"
#include "sim/report/phrases.h"

#include <math.h>

double ranking_time_s(const Result *result)
{
    if (result->kind == RESULT_PROGRAM)
        return result_has_succeeded(result) ? result->program.figures.time_s : nan("");
    const Convergence *convergence = &result->run.solve.convergence;
    if (headline_is_estimate(result))
        return result_job_time_s(&result->run).value;
    return convergence->status == SOLVE_CONVERGED ? convergence->time_s : nan("");
}

double ranking_extra_s(const Result *result)
{
    return result->kind == RESULT_PROGRAM ? result->program.extra_s : result->run.cost.time_s.value;
}

double ranking_baseline_s(const Result *result)
{
    return result->kind == RESULT_PROGRAM ? result->program.baseline_s
                                          : result->run.baseline.time_s;
}

/* A campaign counts by its best strategy's efficiency. */
static double slowness(const Result *result)
{
    if (result->kind != RESULT_CAMPAIGN)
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

static bool may_be_as_efficient(const Result *other, const Result *best)
{
    const StrategyFigures *own = result_best_strategy(&other->campaign);
    Statistics top = result_best_strategy(&best->campaign)->efficiency;
    return own && own->efficiency.mean + own->efficiency.ci95 >= top.mean - top.ci95;
}

/* The other cells that their intervals allow to be as fast. With one baseline, its error cancels.
 */
static int count_rivals(const Results *results, const Result *best)
{
    int rivals = 0;
    for (int i = 0; i < results->count; i++) {
        const Result *other = results->items[i];
        if (other != best && best->kind == RESULT_CAMPAIGN)
            rivals += may_be_as_efficient(other, best);
        if (other == best || best->kind == RESULT_CAMPAIGN ||
            !(headline_is_estimate(other) || headline_is_estimate(best)))
            continue;
        rivals += other->run.cost.baseline_time_s.value == best->run.cost.baseline_time_s.value
                      ? other->run.cost.time_s.low <= best->run.cost.time_s.high
                      : result_job_time_s(&other->run).low <= result_job_time_s(&best->run).high;
    }
    return rivals;
}

static char *count_winners(const Results *results)
{
    int wins[STRATEGY_CHECKPOINT + 1] = {0};
    int undecided = 0;
    for (int i = 0; i < results->count; i++) {
        const CampaignFigures *campaign = &results->items[i]->campaign;
        *(campaign->has_best && campaign->tie_count == 0 ? &wins[campaign->best] : &undecided) += 1;
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Of %d setting%s", results->count, text_plural(results->count));
    const char *verb = " is the best strategy";
    for (Strategy strategy = 0; strategy <= STRATEGY_CHECKPOINT; strategy++) {
        if (wins[strategy] == 0)
            continue;
        g_string_append_printf(text, ", %s%s in %d", STRATEGY_WORDS[strategy], verb,
                               wins[strategy]);
        verb = "";
    }
    if (undecided > 0)
        g_string_append_printf(text, ", %s%d %s no clear winner", *verb ? "" : "and ", undecided,
                               undecided == 1 ? "has" : "have");
    return g_string_free(g_string_append_c(text, '.'), false);
}

char *ranking_answer(const Results *results)
{
    int count = results->count;
    if (count > 0 && results->items[0]->kind == RESULT_CAMPAIGN &&
        results->items[0]->campaign.strategy_count > 1)
        return count_winners(results);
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
