#include "sim/study/fault_costs.h"

#include "sim/faults/distribution.h"
#include "sim/job/prepare.h"
#include "sim/result/format.h"
#include "sim/scenario/reader.h"
#include "sim/study/run.h"
#include "solver/support/memory.h"

#include <math.h>

/* One run of the campaign's job with at most one fault. */
typedef struct {
    Job *job;
    Result *result; /* NULL until its solves are done */
} Sample;

/* One class of fault, after each cycle in turn and at each place. */
typedef struct {
    FaultClass class;
    bool is_needed, is_known;
    Sample *samples;
    int sample_count;
} ClassCosts;

enum { CLASS_COUNT = (STRATEGY_DN + 1) * DOMAIN_COUNT * 2 };

struct FaultCosts {
    const Job *job;
    int places;
    Inputs *inputs;
    SolveCache *cache;
    Sample baseline;
    ClassCosts classes[CLASS_COUNT];
};

FaultCosts *fault_costs_create(const Job *job, int places, Inputs *inputs, SolveCache *cache)
{
    FaultCosts *costs = g_new0(FaultCosts, 1);
    *costs = (FaultCosts){job, places, inputs, .cache = cache};
    return costs;
}

static void sample_clear(Sample *sample)
{
    job_free(sample->job);
    result_free(sample->result);
}

void fault_costs_free(FaultCosts *costs)
{
    for (ClassCosts *own = costs->classes; own < costs->classes + CLASS_COUNT; own++) {
        for (int i = 0; i < own->sample_count; i++)
            sample_clear(&own->samples[i]);
        g_free(own->samples);
    }
    sample_clear(&costs->baseline);
    g_free(costs);
}

/* `event` may be NULL. All that the solve does not depend on takes its default, so that the cells
 * of a sweep ask for the same solves. */
static Job *sample_job(const FaultCosts *costs, Strategy strategy, const EventKeys *event,
                       int spare_nodes, GError **error)
{
    g_autoptr(Scenario) defaults = scenario_defaults();
    g_autoptr(GArray) events = g_array_new(false, false, sizeof(EventKeys));
    g_array_append_vals(events, event, event != NULL);
    ScenarioDraft draft = *costs->job->scenario;
    draft.name = NULL;
    draft.expect = draft.sweep = NULL;
    draft.campaign = defaults->campaign;
    draft.faults = defaults->faults;
    draft.faults.events = events;
    draft.spares.nodes = spare_nodes;
    draft.spares.repair_time = defaults->spares.repair_time;
    if (strategy == STRATEGY_NONE)
        draft.recovery = defaults->recovery;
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

const Result *fault_costs_baseline(FaultCosts *costs, GError **error)
{
    if (!costs->baseline.job)
        costs->baseline.job = sample_job(costs, STRATEGY_NONE, NULL, 0, error);
    return costs->baseline.job ? sample_try(&costs->baseline, costs->cache) : NULL;
}

Interval fault_costs_extra_s(FaultCosts *costs, FaultClass class, int cycle, int draw)
{
    ClassCosts *own =
        &costs->classes[2 * (class.strategy * DOMAIN_COUNT + class.domain) + class.short_handed];
    own->class = class;
    own->is_needed = true;
    return own->is_known ? own->samples[(cycle - 1) * costs->places + draw % costs->places]
                               .result->run.cost.time_s
                         : interval_exact(0);
}

static Job *job_with_fault(const FaultCosts *costs, FaultClass class, Rank rank, int cycle,
                           GError **error)
{
    const Machine *machine = &costs->job->machine;
    Fault fault = {.target = TARGET_RANK, .index = rank, .domain = class.domain};
    FaultPlace place = place_of_fault(costs->job, &fault, machine->placement->host_of_rank[rank]);
    EventKeys event = place_event(&place);
    g_free(place.host);
    event.place = costs->job->scenario->source->origin;
    event.after_cycle = cycle;

    int hosts = machine->platform->host_count;
    double per_rank = class.short_handed || class.strategy == STRATEGY_NONE
                          ? 1
                          : ceil(costs->job->workload.recovery.eta);
    double nodes =
        ceil(fault_rank_count(&fault, machine) * per_rank / machine_slots(machine, hosts - 1));
    return sample_job(costs, class.strategy, &event,
                      (int)fmin(nodes, hosts - machine->placement->node_count), error);
}

/* The places are random but the same for every strategy. If the real job has more cycles than its
 * proxy, a fault in one of those is priced as one in the proxy's last. */
static bool draw_samples(const FaultCosts *costs, ClassCosts *own, GError **error)
{
    const RunFigures *solve = &costs->baseline.result->run;
    int count = (int)solve->cost.baseline_cycles.value * costs->places;
    unsigned long ranks = (unsigned long)costs->job->machine.placement->ranks;
    gsl_rng *generator = random_generator(costs->job->faults.seed, USE_COST_PLACES);
    for (int i = 0; i < count; i++) {
        Job *job = job_with_fault(costs, own->class, (Rank)gsl_rng_uniform_int(generator, ranks),
                                  MIN(1 + i / costs->places, solve->baseline.cycles), error);
        if (!job)
            break;
        APPEND(own->samples, own->sample_count)->job = job;
    }
    gsl_rng_free(generator);
    return own->sample_count == count;
}

static bool fetch_samples(const FaultCosts *costs, ClassCosts *own, GError **error)
{
    bool is_known = true;
    for (int i = 0; i < own->sample_count; i++) {
        const Result *result = sample_try(&own->samples[i], costs->cache);
        is_known &= result != NULL;
        if (is_known && isnan(result->run.cost.time_s.value))
            return FAIL(
                error,
                "%s: with %s, a solve that loses a %s after cycle %d ends as %s, so the "
                "fault has no cost; "
                "raise solver.max_cycles, or leave more of the platform for spares",
                costs->job->scenario->source->origin, STRATEGY_WORDS[own->class.strategy],
                DOMAIN_WORDS[own->class.domain], 1 + i / costs->places,
                STATUS_WORDS[isnan(result->run.extra_s) ? result->run.solve.convergence.status
                                                        : SOLVE_NOT_CONVERGED]);
    }
    own->is_known = is_known;
    return true;
}

CostsState fault_costs_fetch(FaultCosts *costs, GError **error)
{
    CostsState state = COSTS_WERE_KNOWN;
    for (ClassCosts *own = costs->classes; own < costs->classes + CLASS_COUNT; own++) {
        if (!own->is_needed || own->is_known)
            continue;
        if ((own->sample_count == 0 && !draw_samples(costs, own, error)) ||
            !fetch_samples(costs, own, error))
            return COSTS_FAILED;
        state = own->is_known && state != COSTS_PENDING ? COSTS_FETCHED : COSTS_PENDING;
    }
    return state;
}

void fault_costs_report(const FaultCosts *costs, CampaignFigures *campaign, GPtrArray *notes)
{
    for (const ClassCosts *own = costs->classes; own < costs->classes + CLASS_COUNT; own++)
        for (int i = 0; i < own->sample_count; i++) {
            const Result *result = own->samples[i].result;
            const FaultFigures *fault = &result->run.solve.faults[0];
            FaultCost cost = {own->class.strategy,
                              own->class.domain,
                              own->class.short_handed,
                              1 + i / costs->places,
                              fault->where,
                              result->run.extra_cycles,
                              result->run.extra_s,
                              true,
                              result->run.cost.cycles,
                              result->run.cost.time_s};
            cost.where.host = g_strdup(cost.where.host);
            *APPEND(campaign->fault_costs, campaign->fault_cost_count) = cost;
            if (!own->class.short_handed)
                notes_add_all(notes, result->notes);
        }
}
