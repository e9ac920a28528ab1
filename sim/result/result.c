#include "sim/result/result.h"

#include <math.h>
#include <string.h>

const char *const RESULT_KIND_WORDS[] = {
    [RESULT_RUN] = "run",     [RESULT_CAMPAIGN] = "campaign", [RESULT_FIT] = "fit",
    [RESULT_CHECK] = "check", [RESULT_PROGRAM] = "program",   NULL};

const char *const LOST_CAUSE_WORDS[] = {[LOST_CHECKPOINT] = "checkpoint",
                                        [LOST_DETECTION] = "detection",
                                        [LOST_RESTART] = "restart",
                                        [LOST_RECOVERY] = "recovery",
                                        [LOST_CYCLES] = "extra_cycles",
                                        [LOST_SPARES] = "waiting_for_spares",
                                        NULL};

const char *const NEEDED_WORDS[] = {
    [NEEDED_P50] = "p50", [NEEDED_P95] = "p95", [NEEDED_P99] = "p99", NULL};

const char *const PROXY_FIELDS[] = {
    "cycles",     "time",  "extra_cycles", "extra_cycles_fractional",
    "extra_time", "kappa", "energy",       "messages",
    "residuals",  "times", "baseline",     "solution",
    "breakdown",  NULL};

Interval interval_exact(double value)
{
    return (Interval){value, value, value};
}

CostFigures result_timed_cost(const RunFigures *run)
{
    bool has_baseline = run->baseline.status == SOLVE_CONVERGED;
    return (CostFigures){interval_exact(run->extra_cycles_fractional), interval_exact(run->extra_s),
                         interval_exact(has_baseline ? run->baseline.cycles : nan("")),
                         interval_exact(has_baseline ? run->baseline.time_s : nan("")), NULL};
}

Interval result_job_time_s(const RunFigures *run)
{
    Interval baseline = run->cost.baseline_time_s;
    Interval extra = run->cost.time_s;
    return (Interval){baseline.value + extra.value, baseline.low + extra.low,
                      baseline.high + extra.high};
}

bool result_is_proxys(const Result *result, const char *field)
{
    if (result->kind == RESULT_PROGRAM || result->job.fidelity.is_whole_mesh)
        return false;
    g_autofree char *top = g_strndup(field, strcspn(field, ".["));
    if (result->kind == RESULT_CAMPAIGN)
        return g_str_equal(top, "fault_costs") && strstr(field, "extra_");
    return g_strv_contains(PROXY_FIELDS, top) || g_str_has_suffix(field, "residual_after");
}

bool result_has_succeeded(const Result *result)
{
    if (result->kind == RESULT_PROGRAM)
        return program_has_succeeded(&result->program.figures);
    return result->kind != RESULT_RUN || result->run.solve.convergence.status == SOLVE_CONVERGED;
}

bool result_may_fail(const Result *result)
{
    const ProgramFigures *figures = &result->program.figures;
    for (int i = 0; result->kind == RESULT_PROGRAM && !program_has_succeeded(figures) &&
                    i < result->expectation_count;
         i++)
        if (g_str_equal(result->expectations[i].field,
                        figures->status == PROGRAM_COMPLETED ? "exit_code" : "status"))
            return true;
    return false;
}

bool result_meets_expectations(const Result *result)
{
    for (int i = 0; i < result->expectation_count; i++)
        if (!result->expectations[i].holds)
            return false;
    return true;
}

bool result_is_as_expected(const Result *result)
{
    return (result_has_succeeded(result) || result_may_fail(result)) &&
           result_meets_expectations(result);
}

bool result_has_disturbance(const RunFigures *run)
{
    return run->solve.fault_count > 0 || run->solve.has_checkpoints || run->extra_s > 0;
}

bool results_have_faults(const Results *results)
{
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        if ((result->kind == RESULT_RUN && result->run.solve.fault_count > 0) ||
            (result->kind == RESULT_PROGRAM && result->program.figures.fault_count > 0))
            return true;
    }
    return false;
}

const StrategyFigures *result_strategy(const CampaignFigures *campaign, Strategy strategy)
{
    for (int i = 0; i < campaign->strategy_count; i++)
        if (campaign->strategies[i].strategy == strategy)
            return &campaign->strategies[i];
    return NULL;
}

const StrategyFigures *result_best_strategy(const CampaignFigures *campaign)
{
    return campaign->has_best ? result_strategy(campaign, campaign->best) : NULL;
}

Interval result_lost_s(const CampaignFigures *campaign, const StrategyFigures *figures)
{
    Statistics time_s = figures->time_s;
    Interval mean_s = figures->has_mean_time ? figures->mean_time_s
                                             : (Interval){time_s.mean, time_s.mean - time_s.ci95,
                                                          time_s.mean + time_s.ci95};
    return (Interval){mean_s.value - campaign->work_s, mean_s.low - campaign->work_s,
                      mean_s.high - campaign->work_s};
}
