#include "sim/study/fault_costs.h"

#include "sim/job/prepare.h"
#include "sim/result/format.h"
#include "sim/scenario/reader.h"
#include "sim/study/run.h"
#include "sim/workload/proxy.h"
#include "solver/support/memory.h"

#include <math.h>

/* One run of the campaign's job with at most one fault. */
typedef struct {
    Job *job;
    Result *result; /* NULL until its solves are done */
} Sample;

/* An early fault follows once the late one has shown which cycles are early. */
typedef struct {
    Sample early, late;
} PlaceSamples;

struct FaultCosts {
    const Job *job;
    Inputs *inputs;
    SolveCache *cache;
    Sample baseline;        /* with at least the default effort, since all figures rest on it */
    Sample faults_baseline; /* with that of the faults */
    ResponseTable responses;
    SampledPlace *places[DOMAIN_COUNT]; /* the same for every strategy */
    PlaceSamples *samples[CLASS_COUNT]; /* by class, as the responses are, and by place */
};

FaultCosts *fault_costs_create(const Job *job, Inputs *inputs, SolveCache *cache)
{
    FaultCosts *costs = g_new0(FaultCosts, 1);
    *costs = (FaultCosts){job, inputs, .cache = cache};
    return costs;
}

static void sample_clear(Sample *sample)
{
    job_free(sample->job);
    result_free(sample->result);
}

void fault_costs_free(FaultCosts *costs)
{
    for (int class = 0; class < CLASS_COUNT; class ++) {
        for (int i = 0; costs->samples[class] && i < costs->responses.places.count; i++) {
            sample_clear(&costs->samples[class][i].early);
            sample_clear(&costs->samples[class][i].late);
        }
        g_free(costs->samples[class]);
    }
    for (FailureDomain domain = 0; domain < DOMAIN_COUNT; domain++)
        g_free(costs->places[domain]);
    responses_clear(&costs->responses);
    sample_clear(&costs->baseline);
    sample_clear(&costs->faults_baseline);
    g_free(costs);
}

/* `event` may be NULL. All that the solve does not depend on takes its default, so that the cells
 * of a sweep ask for the same solves. */
static Job *sample_job(const FaultCosts *costs, Strategy strategy, const EventKeys *event,
                       int spare_nodes, int effort, GError **error)
{
    g_autoptr(Scenario) defaults = scenario_defaults();
    g_autoptr(GArray) events = g_array_new(false, false, sizeof(EventKeys));
    g_array_append_vals(events, event, event != NULL);
    ScenarioDraft draft = *costs->job->scenario;
    draft.name = NULL;
    draft.seed =
        costs->job->machine.request.mapping == MAPPING_RANDOM ? draft.seed : defaults->seed;
    draft.expect = draft.sweep = NULL;
    draft.folded.effort = effort;
    draft.campaign = defaults->campaign;
    draft.faults = defaults->faults;
    draft.faults.events = events;
    draft.spares.nodes = spare_nodes;
    draft.spares.repair_time = defaults->spares.repair_time;
    if (strategy == STRATEGY_NONE || strategy == STRATEGY_RESTART)
        draft.recovery = defaults->recovery;
    if (event) {
        draft.recovery.communicator_time = costs->job->scenario->recovery.communicator_time;
        draft.recovery.setup_time = costs->job->scenario->recovery.setup_time;
    }
    draft.recovery.corruption = defaults->recovery.corruption;
    draft.recovery.strategy = strategy;
    draft.recovery.checkpoint = defaults->recovery.checkpoint;
    return job_prepare(&draft, costs->inputs, false, error);
}

static const Result *sample_try(Sample *sample, SolveCache *cache)
{
    if (!sample->result)
        sample->result = run_try(sample->job, (Exports){0}, cache);
    return sample->result;
}

static const Result *baseline_try(FaultCosts *costs, Sample *sample, int effort, GError **error)
{
    if (!sample->job)
        sample->job = sample_job(costs, STRATEGY_NONE, NULL, 0, effort, error);
    return sample->job ? sample_try(sample, costs->cache) : NULL;
}

const Result *fault_costs_baseline(FaultCosts *costs, GError **error)
{
    int effort = costs->job->effort;
    const Result *best = baseline_try(costs, &costs->baseline, MAX(effort, DEFAULT_EFFORT), error);
    return !*error && baseline_try(costs, &costs->faults_baseline, effort, error) ? best : NULL;
}

ResponseTable *fault_costs_responses(FaultCosts *costs)
{
    int cycles = (int)costs->baseline.result->run.cost.baseline_cycles.value;
    costs->responses.places = places_design(costs->job, cycles);
    return &costs->responses;
}

double fault_costs_partner_copy_s(const FaultCosts *costs)
{
    const Outcome *outcome =
        solve_cache_get(costs->cache, &(SolveRequest){.job = costs->baseline.job});
    return outcome->partner_copies_s[costs->job->machine.covered_domain];
}

static Job *job_with_fault(const FaultCosts *costs, FaultClass class, Rank rank, int cycle,
                           GError **error)
{
    const Machine *machine = &costs->job->machine;
    Fault fault = {.target = TARGET_RANK, .index = rank, .domain = class.domain};
    FaultPlace place = place_of_fault(costs->job, &fault, machine->placement->host_of_rank[rank]);
    EventKeys event = place_event(&place);
    g_free(place.name);
    event.place = costs->job->scenario->source->origin;
    event.after_cycle = cycle;

    int hosts = machine->platform->host_count;
    double per_rank =
        class.short_handed ? 1 : workload_spares_per_rank(&costs->job->workload, class.strategy);
    double nodes =
        ceil(fault_rank_count(&fault, machine) * per_rank / machine_slots(machine, hosts - 1));
    return sample_job(costs, class.strategy, &event,
                      (int)fmin(nodes, hosts - machine->placement->node_count), costs->job->effort,
                      error);
}

/* NULL while its solves are missing, and on an error. */
static const RunFigures *run_with_fault(FaultCosts *costs, FaultClass class, Rank rank, int cycle,
                                        Sample *sample, GError **error)
{
    if (!sample->job)
        sample->job = job_with_fault(costs, class, rank, cycle, error);
    const Result *result = sample->job ? sample_try(sample, costs->cache) : NULL;
    if (!result || !isnan(result->run.cost.time_s.value))
        return result ? &result->run : NULL;
    error_set(
        error, EXIT_BAD_INPUT,
        "%s: with %s, a solve that loses a %s after cycle %d ends as %s, so the fault has no cost; "
        "raise solver.max_cycles, or leave more of the platform for spares",
        costs->job->scenario->source->origin, STRATEGY_WORDS[class.strategy],
        DOMAIN_WORDS[class.domain], cycle,
        STATUS_WORDS[isnan(result->run.extra_s) ? result->run.solve.convergence.status
                                                : SOLVE_NOT_CONVERGED]);
    return NULL;
}

/* A restart must leave room for a whole solve. */
static int late_cycle(const FaultCosts *costs, FaultClass class)
{
    const RunFigures *baseline = &costs->baseline.result->run;
    int cycle = MIN(responses_late_cycle(baseline),
                    responses_late_cycle(&costs->faults_baseline.result->run));
    int room = costs->job->workload.max_cycles -
               MAX(baseline->baseline.cycles, (int)baseline->cost.baseline_cycles.high);
    return strategy_rolls_back(class.strategy) ? CLAMP(room, 0, cycle) : cycle;
}

/* Rollback repeats cycles exactly, so of its run only the times are used. */
static bool measure_place(FaultCosts *costs, FaultClass class, SampledPlace place,
                          PlaceSamples *samples, LossResponse *response, GError **error)
{
    const RunFigures *late =
        run_with_fault(costs, class, place.rank, late_cycle(costs, class), &samples->late, error);
    if (!late)
        return false;
    const RunFigures *early = NULL;
    if (late->solve.faults[0].has_superman) {
        int cycle = 1 + (int)(place.cycle_draw * MAX(1, responses_last_early_cycle(late)));
        early = run_with_fault(costs, class, place.rank, cycle, &samples->early, error);
        if (!early)
            return false;
    }
    *response =
        responses_measure(early, late, costs->baseline.result->run.cost.baseline_cycles.value);
    return true;
}

/* Sets the class's responses if all its runs are done. False on an error. */
static bool measure_class(FaultCosts *costs, int index, GError **error)
{
    ClassResponses *own = &costs->responses.classes[index];
    int count = costs->responses.places.count;
    SampledPlace **places = &costs->places[own->class.domain];
    *places =
        *places ? *places : places_sample(costs->job, own->class.domain, costs->responses.places);
    costs->samples[index] =
        costs->samples[index] ? costs->samples[index] : NEW(PlaceSamples, count);
    g_autofree LossResponse *responses = NEW(LossResponse, count);
    bool are_known = true;
    for (int i = 0; i < count && !*error; i++)
        are_known &= measure_place(costs, own->class, (*places)[i], &costs->samples[index][i],
                                   &responses[i], error);
    own->by_place = are_known ? g_steal_pointer(&responses) : NULL;
    return !*error;
}

CostsState fault_costs_fetch(FaultCosts *costs, GError **error)
{
    CostsState state = COSTS_WERE_KNOWN;
    for (int i = 0; i < CLASS_COUNT; i++) {
        const ClassResponses *own = &costs->responses.classes[i];
        if (!own->is_wanted || own->by_place)
            continue;
        if (!measure_class(costs, i, error))
            return COSTS_FAILED;
        state = own->by_place && state != COSTS_PENDING ? COSTS_FETCHED : COSTS_PENDING;
    }
    return state;
}

static void report_sample(FaultClass class, const Result *result, CampaignFigures *campaign,
                          GPtrArray *notes)
{
    if (!result)
        return;
    const RunFigures *run = &result->run;
    FaultCost cost = {class.strategy,
                      class.domain,
                      class.short_handed,
                      run->solve.faults[0].after_cycle,
                      run->solve.faults[0].where,
                      run->extra_cycles,
                      run->extra_s,
                      true,
                      run->cost.cycles,
                      run->cost.time_s};
    cost.where.name = g_strdup(cost.where.name);
    *APPEND(campaign->fault_costs, campaign->fault_cost_count) = cost;
    if (!class.short_handed)
        notes_add_all(notes, result->notes);
}

void fault_costs_report(const FaultCosts *costs, CampaignFigures *campaign, GPtrArray *notes)
{
    for (int class = 0; class < CLASS_COUNT; class ++)
        for (int i = 0; costs->samples[class] && i < costs->responses.places.count; i++) {
            const PlaceSamples *samples = &costs->samples[class][i];
            report_sample(costs->responses.classes[class].class, samples->early.result, campaign,
                          notes);
            report_sample(costs->responses.classes[class].class, samples->late.result, campaign,
                          notes);
        }
}
