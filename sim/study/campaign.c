#include "sim/study/campaign.h"

#include "sim/base/text.h"
#include "sim/cost/timeline.h"
#include "sim/result/format.h"
#include "sim/study/job_figures.h"
#include "sim/study/replica.h"
#include "sim/study/statistics.h"

#include <math.h>

static const double MOST_EVENTS = 2e8;

static bool check_keys(Scenario *scenario, GError **error)
{
    if (!scenario_is_campaign(scenario))
        return FAIL(error,
                    "%s: a campaign needs its amount of work, such as 'campaign: {work: 30d}'",
                    scenario->source->origin);
    if (!scenario_has_random_faults(scenario) && !scenario->faults.trace.file)
        return FAIL(error, "%s: a campaign needs faults.random or faults.trace",
                    scenario_place(scenario, "campaign.work"));
    if (scenario->engine == ENGINE_NATIVE)
        return FAIL(error, "%s: a campaign needs a simulated engine: auto, smpi or folded",
                    scenario_place(scenario, "engine"));
    return true;
}

Scenario *campaign_scenario(Scenario *given, GError **error)
{
    if (!check_keys(given, error))
        return NULL;
    g_autoptr(GArray) alone = g_array_new(false, false, sizeof(Strategy));
    g_array_append_vals(alone, &given->recovery.strategy, 1);
    ScenarioDraft draft = *given;
    CampaignKeys *keys = &draft.campaign;
    keys->replicas = keys->replicas == UNSET ? 1000 : keys->replicas;
    keys->chained = keys->chained == true;
    keys->places = keys->places == UNSET ? 1 : keys->places;
    keys->strategies = keys->strategies->len == 0 ? alone : keys->strategies;
    return scenario_copy(&draft);
}

/* The errors of the faults' costs do not average out. The length of a solve matters to all but a
 * chain that rolls back, and at most in proportion. */
static Interval mean_time_s(const ReplicaSetup *setup, Statistics time_s, Interval solve_s,
                            double below_s, double above_s)
{
    double share = setup->is_chained && strategy_rolls_back(setup->strategy)
                       ? 0
                       : solve_s.high / solve_s.low - 1;
    double margin_s = time_s.ci95 + share * fabs(time_s.mean - setup->work_s);
    return (Interval){time_s.mean, time_s.mean - margin_s - below_s,
                      time_s.mean + margin_s + above_s};
}

static StrategyFigures run_strategy(const ReplicaSetup *setup, int replicas, Interval solve_s)
{
    enum { TIME, EFFICIENCY, FAULTS, ENERGY, SPARES_USED, SPARES_PEAK, MEASURE_COUNT };
    g_autofree double *values = g_new0(double, (gsize)(MEASURE_COUNT * replicas));
    int finished = 0;
    int ran_out = 0;
    double below_s = 0;
    double above_s = 0;
    for (int number = 0; number < replicas; number++) {
        Replica replica = replica_run(setup, number);
        const double measures[] = {[TIME] = replica.time_s,
                                   [EFFICIENCY] = setup->work_s / replica.time_s,
                                   [FAULTS] = replica.faults,
                                   [ENERGY] = replica.energy_j,
                                   [SPARES_USED] = replica.spares_used,
                                   [SPARES_PEAK] = replica.spares_peak};
        for (int i = 0; replica.finished && i < MEASURE_COUNT; i++)
            values[i * replicas + finished] = measures[i];
        below_s += replica.finished ? replica.below_s : 0;
        above_s += replica.finished ? replica.above_s : 0;
        finished += replica.finished;
        ran_out += replica.ran_out;
    }
    StrategyFigures figures = {
        .strategy = setup->strategy,
        .finished = finished,
        .time_s = statistics_of_values(values + TIME * replicas, finished),
        .efficiency = statistics_of_values(values + EFFICIENCY * replicas, finished),
        .faults = statistics_of_values(values + FAULTS * replicas, finished),
        .energy_j = statistics_of_values(values + ENERGY * replicas, finished),
        .spares_used = statistics_of_values(values + SPARES_USED * replicas, finished),
        .spares_peak = statistics_of_values(values + SPARES_PEAK * replicas, finished),
        .out_of_spares = statistics_of_chance(ran_out, replicas),
        .checkpoints = setup->checkpoints,
        .has_mean_time = finished > 1,
    };
    if (figures.has_mean_time)
        figures.mean_time_s =
            mean_time_s(setup, figures.time_s, solve_s, below_s / finished, above_s / finished);
    return figures;
}

/* A new array, in the order of `campaign.strategies`. */
static StrategyFigures *run_strategies(const Job *job, const RunFigures *solve, FaultCosts *costs)
{
    const CampaignKeys *keys = &job->scenario->campaign;
    double copy_s = solve->solve.partner_copy_s;
    int cycles = (int)solve->cost.baseline_cycles.value;
    g_autofree double *cycle_ends_s = g_new0(double, (gsize)cycles + 1);
    for (int cycle = 0; cycle <= cycles; cycle++)
        cycle_ends_s[cycle] = timeline_baseline_s(&solve->baseline, cycle);
    ReplicaSetup setup = {
        .job = job,
        .work_s = keys->work_s,
        .is_chained = keys->chained,
        .cycle_ends_s = cycle_ends_s,
        .cycles = cycles,
        .partner_copy_s = copy_s,
        .working_w = solve->baseline.energy_j / solve->baseline.time_s,
        .checkpoints =
            workload_checkpoint_policy(&job->workload, &job->machine, &job->faults, copy_s),
        .costs = costs,
    };
    StrategyFigures *strategies = g_new0(StrategyFigures, keys->strategies->len);
    for (guint i = 0; i < keys->strategies->len; i++) {
        setup.strategy = g_array_index(keys->strategies, Strategy, i);
        strategies[i] = run_strategy(&setup, keys->replicas, solve->cost.baseline_time_s);
    }
    return strategies;
}

/* Only strategies that finish every replica compete; the others' figures leave out their worst. */
static void choose_best(CampaignFigures *campaign, GPtrArray *notes)
{
    const StrategyFigures *end = campaign->strategies + campaign->strategy_count;
    const StrategyFigures *best = NULL;
    for (const StrategyFigures *own = campaign->strategies; own < end; own++)
        if (own->finished < campaign->replicas)
            notes_add(notes,
                      "With %s, %d of %d replicas ran out of spares for good or took over %d times "
                      "their work. Its figures are those of the others.",
                      STRATEGY_WORDS[own->strategy], campaign->replicas - own->finished,
                      campaign->replicas, MOST_SLOWDOWN);
        else if (!best || own->time_s.mean < best->time_s.mean)
            best = own;
    if (!best)
        return;
    campaign->has_best = true;
    campaign->best = best->strategy;
    for (const StrategyFigures *own = campaign->strategies; own < end; own++)
        if (own != best && own->has_mean_time && best->has_mean_time &&
            own->mean_time_s.low <= best->mean_time_s.high)
            notes_add(notes,
                      "The confidence intervals of %s and %s overlap; %s may tell them apart.",
                      STRATEGY_WORDS[best->strategy], STRATEGY_WORDS[own->strategy],
                      own->time_s.mean - best->time_s.mean <= own->time_s.ci95 + best->time_s.ci95
                          ? "more replicas"
                          : "a higher folded.effort");
}

/* Takes over `strategies`. */
static Result *result_of(const Job *job, const FaultCosts *costs, const Result *solve,
                         StrategyFigures *strategies)
{
    const CampaignKeys *keys = &job->scenario->campaign;
    Result *result = g_new0(Result, 1);
    *result = (Result){
        .kind = RESULT_CAMPAIGN,
        .campaign = {.work_s = keys->work_s,
                     .mtbf_s = isfinite(job->faults.mtbf_s) ? job->faults.mtbf_s : nan(""),
                     .replicas = keys->replicas,
                     .solve_s = solve->run.cost.baseline_time_s.value,
                     .solve_cycles = (int)solve->run.cost.baseline_cycles.value,
                     .partner_copy_s = solve->run.solve.partner_copy_s,
                     .strategies = strategies,
                     .strategy_count = (int)keys->strategies->len},
        .notes = g_ptr_array_new_with_free_func(g_free),
        .job = job_figures(job),
        .usage = solve->usage,
    };
    GPtrArray *notes = result->notes;
    notes_add_all(notes, job->notes);
    if (job->faults.listed->len > 0)
        notes_add(notes, "faults.events applies to single runs, and plays no part in a campaign.");
    if (job->faults.mtbf_s < 3 * result->campaign.solve_s)
        notes_add(
            notes,
            "Faults often strike the same solve here. Their costs were added up, which is rough.");
    fault_costs_report(costs, &result->campaign, notes);
    choose_best(&result->campaign, notes);
    result_test_expectations(result);
    return result;
}

static bool check_size(const Job *job, GError **error)
{
    const CampaignKeys *keys = &job->scenario->campaign;
    const Trace *trace = &job->faults.logged.trace;
    double faults = keys->work_s / job->faults.mtbf_s *
                    (1 + (double)job->machine.spares.nodes / job->machine.placement->node_count);
    if (trace->period_s > 0)
        faults += keys->work_s / trace->period_s * trace->faults->len;
    if (faults * keys->replicas <= MOST_EVENTS)
        return true;
    return FAIL(error,
                "%s: the campaign has about %s faults, and the limit is %s; lower "
                "campaign.replicas or campaign.work",
                scenario_place(job->scenario, "campaign.work"),
                text_count(faults * keys->replicas).text, text_count(MOST_EVENTS).text);
}

Result *campaign_try(const Job *job, FaultCosts *costs, GError **error)
{
    const Result *solve = check_size(job, error) ? fault_costs_baseline(costs, error) : NULL;
    if (!solve)
        return NULL;
    if (!(solve->run.cost.baseline_cycles.value > 0)) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: a campaign needs a fault-free solve that converges, in one cycle or more; "
                  "change solver.max_cycles or solver.tolerance",
                  job->scenario->source->origin);
        return NULL;
    }
    /* A first pass shows which classes of fault occur, and only those are solved. */
    for (CostsState state = COSTS_FETCHED; state == COSTS_FETCHED;) {
        g_autofree StrategyFigures *strategies = run_strategies(job, &solve->run, costs);
        state = fault_costs_fetch(costs, error);
        if (state == COSTS_WERE_KNOWN)
            return result_of(job, costs, solve, g_steal_pointer(&strategies));
    }
    return NULL;
}
