#include "sim/study/campaign.h"

#include "sim/base/text.h"
#include "sim/scenario/expect.h"
#include "sim/scenario/field.h"
#include "sim/study/replica.h"
#include "sim/study/result.h"
#include "sim/study/statistics.h"

#include <math.h>
#include <string.h>

const char *const CAMPAIGN_FIELDS[] = {
    "version",     "kind",     "engine",   "ranks",    "cores", "nodes", "spare_nodes",
    "unknowns",    "work",     "replicas", "mtbf",     "solve", "best",  "strategies",
    "fault_costs", "fidelity", "notes",    "scenario", "host",  NULL};

static const double MOST_EVENTS = 2e8;

bool campaign_check(Scenario *scenario, GError **error)
{
    if (!scenario_is_campaign(scenario))
        return FAIL(error,
                    "%s: a campaign needs its amount of work, such as 'campaign: {work: 30d}'",
                    scenario->origin);
    if (!scenario_has_random_faults(scenario) && !scenario->faults.trace.file)
        return FAIL(error, "%s: a campaign needs faults.random or faults.trace",
                    scenario_place(scenario, "campaign.work"));
    if (scenario->engine == ENGINE_NATIVE)
        return FAIL(error, "%s: a campaign needs a simulated engine: auto, smpi or folded",
                    scenario_place(scenario, "engine"));
    CampaignKeys *keys = &scenario->campaign;
    keys->replicas = keys->replicas == UNSET ? 1000 : keys->replicas;
    keys->chained = keys->chained == true;
    keys->places = keys->places == UNSET ? 1 : keys->places;
    if (keys->strategies.count == 0)
        keys->strategies =
            (List){scenario_own(scenario, g_memdup2(&scenario->recovery.strategy, sizeof(int))), 1};
    return true;
}

static json_t *summarise(const Replica *replicas, int count, double work_s)
{
    enum { TIME, EFFICIENCY, FAULTS, ENERGY, SPARES_USED, SPARES_PEAK, MEASURE_COUNT };
    static const char *const NAMES[] = {"time",   "efficiency",  "faults",
                                        "energy", "spares_used", "spares_peak"};
    g_autofree double *values = g_new0(double, (gsize)(MEASURE_COUNT * count));
    int finished = 0;
    int ran_out = 0;
    for (const Replica *replica = replicas; replica < replicas + count; replica++) {
        const double measures[] = {replica->time_s,      work_s / replica->time_s,
                                   replica->faults,      replica->energy_j,
                                   replica->spares_used, replica->spares_peak};
        for (int i = 0; replica->finished && i < MEASURE_COUNT; i++)
            values[i * count + finished] = measures[i];
        finished += replica->finished;
        ran_out += replica->ran_out;
    }
    json_t *summary = json_object();
    for (int i = 0; i < MEASURE_COUNT; i++)
        json_object_set_new(summary, NAMES[i], statistics_of_values(values + i * count, finished));
    json_object_set_new(summary, "out_of_spares", statistics_of_chance(ran_out, count));
    json_object_set_new(summary, "finished", json_integer(finished));
    return summary;
}

static json_t *run_strategies(ReplicaSetup setup)
{
    const CampaignKeys *keys = &setup.job->scenario->campaign;
    g_autofree Replica *replicas = g_new0(Replica, (gsize)keys->replicas);
    json_t *strategies = json_object();
    for (int i = 0; i < keys->strategies.count; i++) {
        setup.strategy = (Strategy)((const int *)keys->strategies.items)[i];
        for (int number = 0; number < keys->replicas; number++)
            replicas[number] = replica_run(&setup, number);
        json_t *summary = summarise(replicas, keys->replicas, keys->work_s);
        if (setup.strategy == STRATEGY_CHECKPOINT)
            json_object_set_new(summary, "checkpoint", checkpoint_describe(&setup.checkpoints));
        json_object_set_new(strategies, scenario_word("recovery.strategy", (int)setup.strategy),
                            summary);
    }
    return strategies;
}

/* Only strategies that finish every replica compete; the others' figures leave out their worst. */
static json_t *judge(json_t *strategies, int replicas, GPtrArray *notes)
{
    const char *best = NULL;
    double shortest_s = HUGE_VAL;
    const char *name = NULL;
    json_t *summary = NULL;
    json_object_foreach(strategies, name, summary) {
        int unfinished = replicas - (int)json_number_at(summary, "finished");
        if (unfinished > 0)
            notes_add(notes,
                      "With %s, %d of %d replicas ran out of spares for good or took over %d times "
                      "their work. Its figures are those of the others.",
                      name, unfinished, replicas, MOST_SLOWDOWN);
        else if (json_number_at(summary, "time.mean") < shortest_s) {
            shortest_s = json_number_at(summary, "time.mean");
            best = name;
        }
    }
    const json_t *winner = best ? json_object_get(strategies, best) : NULL;
    json_object_foreach(strategies, name, summary) {
        double margin_s =
            json_number_at(summary, "time.ci95") + json_number_at(winner, "time.ci95");
        if (summary != winner && json_number_at(summary, "time.mean") - shortest_s <= margin_s)
            notes_add(
                notes,
                "The confidence intervals of %s and %s overlap; more replicas may tell them apart.",
                best, name);
    }
    return best ? json_string(best) : json_null();
}

static json_t *assemble(const Job *job, const Costs *costs, const json_t *solve, json_t *strategies)
{
    const Scenario *scenario = job->scenario;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    notes_add_all(notes, job->notes);
    if (scenario->faults.events.count > 0)
        notes_add(notes, "faults.events applies to single runs, and plays no part in a campaign.");
    double solve_s = json_number_at(solve, "time");
    if (job_mtbf_s(job) < 3 * solve_s)
        notes_add(
            notes,
            "Faults often strike the same solve here. Their costs were added up, which is rough.");
    json_t *result = json_pack("{s:i, s:s}", "version", FORMAT_VERSION, "kind", "campaign");
    json_object_update_new(result, result_of_job(job));
    json_object_update_new(
        result, json_pack("{s:f, s:i, s:o, s:{s:f, s:O, s:O}, s:o, s:o, s:o, s:O}", "work",
                          scenario->campaign.work_s, "replicas", scenario->campaign.replicas,
                          "mtbf", json_finite(job_mtbf_s(job)), "solve", "time", solve_s, "cycles",
                          json_at(solve, "cycles"), "partner_copy_time",
                          json_at(solve, "network.partner_copy_time"), "best",
                          judge(strategies, scenario->campaign.replicas, notes), "strategies",
                          strategies, "fault_costs", costs_describe(costs, notes), "fidelity",
                          json_at(solve, "fidelity")));
    json_object_update_new(result, json_pack("{s:o, s:o, s:o}", "notes", json_texts(notes),
                                             "scenario", scenario_to_json(scenario), "host",
                                             json_copy(json_at(solve, "host"))));
    json_object_set_new(result, "expectations", expect_evaluate(scenario->expect, result));
    return result;
}

static bool check_size(const Job *job, GError **error)
{
    const Scenario *scenario = job->scenario;
    double faults = scenario->campaign.work_s / job_mtbf_s(job) *
                    (1 + (double)scenario->spares.nodes / job->placement->node_count);
    if (job->trace.period_s > 0)
        faults += scenario->campaign.work_s / job->trace.period_s * job->trace.strikes->len;
    if (faults * scenario->campaign.replicas <= MOST_EVENTS)
        return true;
    return FAIL(error,
                "%s: the campaign has about %s faults, and the limit is %s; lower "
                "campaign.replicas or campaign.work",
                scenario_place(scenario, "campaign.work"),
                text_count(faults * scenario->campaign.replicas).text,
                text_count(MOST_EVENTS).text);
}

json_t *campaign_try(const Job *job, Costs *costs, GError **error)
{
    g_autoptr(json_t) solve = check_size(job, error) ? costs_baseline(costs, error) : NULL;
    if (!solve)
        return NULL;
    int cycles = (int)json_number_at(solve, "cycles");
    if (strcmp(json_text_at(solve, "status"), "converged") != 0 || cycles == 0) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: a campaign needs a fault-free solve that converges, in one cycle or more; "
                  "change solver.max_cycles or solver.tolerance",
                  job->scenario->origin);
        return NULL;
    }
    g_autofree double *cycle_ends_s = g_new0(double, (gsize)cycles + 1);
    for (int i = 0; i <= cycles; i++)
        cycle_ends_s[i] = json_number_value(json_array_get(json_at(solve, "times"), (size_t)i));
    double copy_s = json_number_at(solve, "network.partner_copy_time");
    ReplicaSetup setup = {job,
                          STRATEGY_NONE,
                          cycle_ends_s,
                          cycles,
                          copy_s,
                          json_number_at(solve, "baseline.energy") / cycle_ends_s[cycles],
                          checkpoint_policy(job, copy_s),
                          costs_loss_s,
                          costs};
    /* A first pass shows which kinds of fault occur, and only those are solved. */
    for (bool is_complete = true; is_complete;) {
        g_autoptr(json_t) strategies = run_strategies(setup);
        bool was_complete = false;
        if (!costs_complete(costs, &was_complete, &is_complete, error))
            return NULL;
        if (was_complete)
            return assemble(job, costs, solve, g_steal_pointer(&strategies));
    }
    return NULL;
}
