#include "sim/campaign/trials.h"

#include "sim/campaign/spares_needed.h"
#include "sim/campaign/statistics.h"
#include "solver/support/memory.h"

#include <math.h>

/* From the least to the most, in steps of 2.5%. */
enum { QUANTILES = 41 };

static int replica_count(const StrategyTrial *trial)
{
    return trial->setup.job->scenario->campaign.replicas;
}

StrategyTrial trials_run(const ReplicaSetup *setup)
{
    StrategyTrial trial = {.setup = *setup};
    ReplicaSetup asking = *setup;
    asking.asks_for_responses = true;
    trial.replicas = NEW(Replica, replica_count(&trial));
    for (int number = 0; number < replica_count(&trial); number++)
        trial.replicas[number] = replica_run(&asking, number);
    return trial;
}

double trials_mean(const StrategyTrial *trial, ReplicaMeasure measure)
{
    double sum = 0;
    for (int number = 0; number < replica_count(trial); number++)
        sum += trial->replicas[number].measures[measure];
    return sum / replica_count(trial);
}

/* Of the replicas that finished; less those of another trial, unless that is NULL. */
static GArray *values_of(const StrategyTrial *trial, const StrategyTrial *minus,
                         ReplicaMeasure measure)
{
    GArray *values = g_array_new(false, false, sizeof(double));
    for (int number = 0; number < replica_count(trial); number++) {
        const Replica *own = &trial->replicas[number];
        const Replica *other = minus ? &minus->replicas[number] : &(Replica){.finished = true};
        double value = own->measures[measure] - other->measures[measure];
        if (own->finished && other->finished)
            g_array_append_val(values, value);
    }
    return values;
}

/* The two kinds of sampling are independent. The bound is added to them in full. */
static Statistics widened(GArray *values, MeanError error, Uncertainty *parts)
{
    Statistics statistics = statistics_of_values((double *)(void *)values->data, (int)values->len);
    *parts = (Uncertainty){statistics.ci95, error.places, fmax(error.below, error.above)};
    statistics.ci95 = hypot(parts->replicas, parts->places) + parts->cost;
    return statistics;
}

static Statistics summary_of(const StrategyTrial *trial, const Sensitivity *sensitivity,
                             ReplicaMeasure measure)
{
    g_autoptr(GArray) values = values_of(trial, NULL, measure);
    return widened(values, sensitivity_error(sensitivity, NULL, measure), &(Uncertainty){0});
}

static void set_time(const StrategyTrial *trial, const Sensitivity *sensitivity, double work_s,
                     StrategyFigures *figures)
{
    g_autoptr(GArray) values = values_of(trial, NULL, MEASURE_TIME);
    MeanError error = sensitivity_error(sensitivity, NULL, MEASURE_TIME);
    figures->finished = (int)values->len;
    figures->time_s = widened(values, error, &figures->uncertainty_s);
    double mean_s = figures->time_s.mean;
    double sampling_s = hypot(figures->uncertainty_s.replicas, error.places);
    figures->has_mean_time = figures->finished > 1;
    figures->mean_time_s =
        (Interval){mean_s, mean_s - sampling_s - error.below, mean_s + sampling_s + error.above};
    for (int i = 0; figures->finished > 0 && i < QUANTILES; i++)
        *APPEND(figures->lost_quantiles_s, figures->lost_quantile_count) =
            statistics_quantile(&g_array_index(values, double, 0), figures->finished,
                                i / (QUANTILES - 1.0)) -
            work_s;
}

static Proportion chance_of_waiting(const StrategyTrial *trial, const Sensitivity *sensitivity)
{
    int replicas = replica_count(trial);
    Proportion chance =
        statistics_of_chance((int)round(replicas * trials_mean(trial, MEASURE_RAN_OUT)), replicas);
    MeanError error = sensitivity_error(sensitivity, NULL, MEASURE_RAN_OUT);
    return (Proportion){
        chance.mean, hypot(chance.ci95, error.places) + fmax(error.below, error.above),
        fmax(0, chance.mean - hypot(chance.mean - chance.low, error.places) - error.below),
        fmin(1, chance.mean + hypot(chance.high - chance.mean, error.places) + error.above)};
}

static StrategyFigures figures_of(const StrategyTrial *trial, const Sensitivity *sensitivity,
                                  double work_s)
{
    const ReplicaSetup *setup = &trial->setup;
    StrategyFigures figures = {
        .strategy = setup->strategy,
        .efficiency = summary_of(trial, sensitivity, MEASURE_EFFICIENCY),
        .faults = summary_of(trial, sensitivity, MEASURE_FAULTS),
        .energy_j = summary_of(trial, sensitivity, MEASURE_ENERGY),
        .spares_used = summary_of(trial, sensitivity, MEASURE_SPARES_USED),
        .spares_peak = summary_of(trial, sensitivity, MEASURE_SPARES_PEAK),
        .out_of_spares = chance_of_waiting(trial, sensitivity),
        .has_checkpoints =
            checkpoint_is_used(setup->strategy, setup->job->scenario->campaign.chained),
        .checkpoints = setup->checkpoints,
        .has_causes = true,
        .checkpoints_lost = trials_mean(trial, MEASURE_CHECKPOINTS_LOST),
    };
    if (!strategy_rolls_back(setup->strategy))
        figures.checkpoints.levels[FIRST_LEVEL].interval_s = setup->solve_s.value;
    set_time(trial, sensitivity, work_s, &figures);
    for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++) {
        Statistics lost = summary_of(trial, sensitivity, MEASURE_LOST + cause);
        figures.lost_s[cause] = lost.mean;
        figures.lost_ci95_s[cause] = lost.ci95;
    }
    spares_needed_find(setup, trials_mean(trial, MEASURE_EVENTS), figures.spares_needed);
    return figures;
}

static Difference difference_of(const StrategyTrial *trials, const Sensitivity *sensitivities,
                                int first, int second)
{
    g_autoptr(GArray) values = values_of(&trials[first], &trials[second], MEASURE_TIME);
    Difference difference = {trials[first].setup.strategy, trials[second].setup.strategy,
                             .replicas = (int)values->len};
    MeanError error =
        sensitivity_error(&sensitivities[first], &sensitivities[second], MEASURE_TIME);
    difference.time_s = widened(values, error, &difference.uncertainty_s);
    difference.is_clear = difference.replicas == replica_count(trials) &&
                          fabs(difference.time_s.mean) > difference.time_s.ci95;
    difference.better = difference.time_s.mean < 0 ? difference.first : difference.second;
    return difference;
}

/* Only strategies that finish every replica compete; the others' figures leave out their worst. */
static void choose_best(CampaignFigures *campaign)
{
    const StrategyFigures *best = NULL;
    for (const StrategyFigures *own = campaign->strategies;
         own < campaign->strategies + campaign->strategy_count; own++)
        if (own->finished == campaign->replicas && (!best || own->time_s.mean < best->time_s.mean))
            best = own;
    campaign->has_best = best != NULL;
    campaign->best = best ? best->strategy : STRATEGY_NONE;
    for (int i = 0; best && i < campaign->difference_count; i++) {
        const Difference *own = &campaign->differences[i];
        if (!own->is_clear && own->replicas == campaign->replicas &&
            (own->first == best->strategy || own->second == best->strategy))
            *APPEND(campaign->ties, campaign->tie_count) =
                own->first == best->strategy ? own->second : own->first;
    }
}

void trials_sum_up(const StrategyTrial *trials, int count, CampaignFigures *campaign)
{
    double faults = 0;
    for (int i = 0; i < count; i++)
        faults += trials_mean(&trials[i], MEASURE_FAULTS) / count;
    int replicas =
        sensitivity_replicas(campaign->replicas, faults, trials->setup.responses->places.count);
    g_autofree Sensitivity *sensitivities = NEW(Sensitivity, count);
    for (int i = 0; i < count; i++) {
        sensitivities[i] = sensitivity_find(&trials[i].setup, replicas);
        *APPEND(campaign->strategies, campaign->strategy_count) =
            figures_of(&trials[i], &sensitivities[i], campaign->work_s);
    }
    campaign->has_differences = true;
    for (int first = 0; first < count; first++)
        for (int second = first + 1; second < count; second++)
            *APPEND(campaign->differences, campaign->difference_count) =
                difference_of(trials, sensitivities, first, second);
    choose_best(campaign);
    for (int i = 0; i < count; i++)
        sensitivity_clear(&sensitivities[i]);
}
