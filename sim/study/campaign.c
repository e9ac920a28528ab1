#include "sim/study/campaign.h"

#include "sim/base/text.h"
#include "sim/campaign/remarks.h"
#include "sim/resilience/safe_points.h"
#include "sim/result/format.h"
#include "sim/study/job_figures.h"
#include "sim/study/run.h"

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
    if (scenario->faults.random.kind == KIND_BIT_FLIP)
        return FAIL(error,
                    "%s: a campaign's faults are crashes; for bit flips, sweep a run over 'seed'",
                    scenario_place(scenario, "faults.random.kind"));
    if (scenario->solver.start == START_FMG)
        return FAIL(error,
                    "%s: a campaign takes all cycles to be equally long, and full multigrid's is "
                    "not; use zero, or sweep a run over 'seed'",
                    scenario_place(scenario, "solver.start"));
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
    if (draft.folded.effort == UNSET) /* it has dozens of faults to estimate, where a run has one */
        draft.folded.effort = 0;
    CampaignKeys *keys = &draft.campaign;
    keys->replicas = keys->replicas == UNSET ? 1000 : keys->replicas;
    keys->chained = keys->chained == true;
    keys->places = keys->places == UNSET ? 1 : keys->places;
    keys->strategies = keys->strategies->len == 0 ? alone : keys->strategies;
    return scenario_copy(&draft);
}

/* For any strategy. It borrows the partners. */
static ReplicaSetup replica_setup(const Job *job, FaultCosts *costs, const Result *baseline,
                                  const int *partners)
{
    const RunFigures *solve = &baseline->run;
    return (ReplicaSetup){
        .job = job,
        .solve_cycles = solve->cost.baseline_cycles,
        .solve_s = solve->cost.baseline_time_s,
        .is_estimate = !baseline->job.fidelity.is_whole_mesh,
        .spare_cycle =
            solve->baseline.cycles - run_fractional_cycles(&solve->solve, job->workload.tolerance),
        .corrected_share =
            workload_share_after_correction(&job->workload, &job->machine) *
            (1 - solve->baseline.breakdown_s[TIME_COARSE_SOLVE] / solve->baseline.time_s),
        .working_w = solve->baseline.energy_j / solve->baseline.time_s,
        .checkpoints = workload_checkpoint_policy(&job->workload, &job->machine, &job->faults,
                                                  fault_costs_partner_copy_s(costs),
                                                  solve->baseline.time_s / solve->baseline.cycles),
        .partners = partners,
        .responses = fault_costs_responses(costs),
        .place = ANY_PLACE,
        .spare_nodes = job->machine.spares.nodes,
    };
}

static void trial_clear(void *trial)
{
    g_free(((StrategyTrial *)trial)->replicas);
}

/* In the order of `campaign.strategies`. */
static GArray *try_strategies(const ReplicaSetup *common)
{
    const CampaignKeys *keys = &common->job->scenario->campaign;
    GArray *trials = g_array_new(false, false, sizeof(StrategyTrial));
    g_array_set_clear_func(trials, trial_clear);
    for (guint i = 0; i < keys->strategies->len; i++) {
        ReplicaSetup setup = *common;
        setup.strategy = g_array_index(keys->strategies, Strategy, i);
        setup.partners =
            checkpoint_is_used(setup.strategy, keys->chained) ? common->partners : NULL;
        StrategyTrial trial = trials_run(&setup);
        g_array_append_val(trials, trial);
    }
    return trials;
}

static Result *result_of(const Job *job, const FaultCosts *costs, const Result *solve,
                         const GArray *trials)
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
                     .partner_copy_s = fault_costs_partner_copy_s(costs)},
        .notes = g_ptr_array_new_with_free_func(g_free),
        .job = job_figures(job),
        .usage = solve->usage,
    };
    GPtrArray *notes = result->notes;
    notes_add_all(notes, job->notes);
    if (job->workload.detects_corruption)
        notes_add(notes,
                  "recovery.corruption applies to single runs, and plays no part in a campaign.");
    if (job->scenario->faults.events->len > 0)
        notes_add(notes, "faults.events applies to single runs, and plays no part in a campaign.");
    fault_costs_report(costs, &result->campaign, notes);
    const StrategyTrial *first = &g_array_index(trials, StrategyTrial, 0);
    trials_sum_up(first, (int)trials->len, &result->campaign);
    remarks_on_campaign(&result->campaign, first, notes);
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
    CostsState state = fault_costs_fetch(costs, error);
    if (state == COSTS_PENDING || state == COSTS_FAILED)
        return NULL;
    g_autofree int *partners = safe_points_partners(&job->workload.checkpoints, &job->machine);
    ReplicaSetup setup = replica_setup(job, costs, solve, partners);
    /* A first pass shows which classes of fault occur, and only those are solved. */
    do {
        g_autoptr(GArray) trials = try_strategies(&setup);
        state = fault_costs_fetch(costs, error);
        if (state == COSTS_WERE_KNOWN)
            return result_of(job, costs, solve, trials);
    } while (state == COSTS_FETCHED);
    return NULL;
}
