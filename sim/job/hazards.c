#include "sim/job/hazards.h"

#include "sim/base/text.h"
#include "sim/faults/distribution.h"

#include <math.h>

static bool settle_random(Scenario *scenario, GError **error)
{
    RandomKeys *keys = &scenario->faults.random;
    if (!scenario_has_random_faults(scenario)) {
        const char *given = scenario_first_given(scenario, "faults.random.");
        return !given || FAIL(error, "%s: random faults need a rate: system_mtbf or node_mtbf",
                              scenario_place(scenario, given));
    }
    keys->distribution = keys->distribution == UNSET ? EXPONENTIAL : keys->distribution;
    keys->domain = keys->domain == UNSET ? DOMAIN_NODE : keys->domain;
    if (keys->distribution != EXPONENTIAL && keys->shape == UNSET)
        return FAIL(
            error,
            "%s: a %s distribution needs faults.random.shape; 'exafault fit' finds one from a log",
            scenario_place(scenario, "faults.random.distribution"),
            scenario_word("faults.random.distribution", keys->distribution));
    if (keys->distribution == EXPONENTIAL && keys->shape != UNSET && keys->shape != 1 &&
        !scenario_first_given(scenario, "faults.random.distribution"))
        return FAIL(error,
                    "%s: a shape needs faults.random.distribution: weibull, lognormal or gamma",
                    scenario_place(scenario, "faults.random.shape"));
    keys->shape = keys->distribution == EXPONENTIAL ? UNSET : keys->shape;
    return true;
}

static bool settle_trace(Job *job, Inputs *inputs, GError **error)
{
    Scenario *scenario = job->scenario;
    TraceKeys *keys = &scenario->faults.trace;
    if (!keys->file) {
        const char *given = scenario_first_given(scenario, "faults.trace.");
        return !given ||
               FAIL(error, "%s: a trace needs faults.trace.file", scenario_place(scenario, given));
    }
    keys->start_s = keys->start_s == UNSET ? 0 : keys->start_s;
    keys->time_scale = keys->time_scale == UNSET ? 1 : keys->time_scale;
    job->log = inputs_log(inputs, scenario, error);
    if (!job->log)
        return false;
    double last_s = g_array_index(job->log->events, LogEvent, job->log->events->len - 1).time_s;
    if (keys->start_s > last_s)
        return FAIL(error, "%s: faults.trace.start is after the log's last event, at %s",
                    scenario_place(scenario, "faults.trace.start"), text_duration(last_s).text);
    job->trace = trace_place(job->log, scenario, job->platform, job->placement, job->notes);
    return true;
}

static bool uses_checkpoints(const Scenario *scenario)
{
    const int *strategies = scenario->campaign.strategies.items;
    bool used = scenario->recovery.strategy == STRATEGY_CHECKPOINT;
    for (int i = 0; i < scenario->campaign.strategies.count; i++)
        used |= strategies[i] == STRATEGY_CHECKPOINT;
    return used;
}

static bool settle_checkpoints(Job *job, GError **error)
{
    Scenario *scenario = job->scenario;
    CheckpointKeys *keys = &scenario->recovery.checkpoint;
    if (!uses_checkpoints(scenario))
        return true;
    bool has_rate = isfinite(job_mtbf_s(job));
    if (keys->interval_s == UNSET && !has_rate)
        notes_add(job->notes, "Without a failure rate there is no best interval, so a checkpoint "
                              "follows every cycle.");
    if (keys->interval_s == UNSET)
        keys->interval_s = has_rate ? INTERVAL_DALY : 0;
    if (keys->interval_s < 0 && !has_rate)
        return FAIL(error,
                    "%s: Young's and Daly's intervals need a failure rate; add faults.random or "
                    "faults.trace, or give a duration",
                    scenario_place(scenario, "recovery.checkpoint.interval"));
    bool needs_bandwidth =
        keys->storage == STORAGE_FILESYSTEM && (keys->write_s == UNSET || keys->restart_s == UNSET);
    if (needs_bandwidth && job->platform->properties.filesystem_bytes_per_s == 0)
        return FAIL(error,
                    "%s: the platform has no exafault/filesystem_bandwidth; add that property, or "
                    "give write_time and restart_time",
                    scenario_place(scenario, "recovery.checkpoint.storage"));
    return true;
}

bool hazards_typical_strike(const Job *job, Strike *strike)
{
    bool is_random = scenario_has_random_faults(job->scenario);
    *strike = (Strike){UNSET, 0, TARGET_RANK, job->scenario->job.ranks / 2,
                       is_random ? (Domain)job->scenario->faults.random.domain : DOMAIN_NODE};
    return is_random || job->log;
}

static int fewest_slots(const Job *job)
{
    int fewest = G_MAXINT;
    for (guint i = 0; i < job->platform->groups->len; i++) {
        const HostGroup *group = &g_array_index(job->platform->groups, HostGroup, i);
        fewest = MIN(fewest, placement_slots(job->scenario, job->platform, group->first));
    }
    return fewest;
}

/* Enough for the largest loss's superman and for a good many losses: eight in a run, and in a
 * campaign three times those that are expected to be under repair, plus eight. */
static double spares_for_chance(const Job *job)
{
    const Scenario *scenario = job->scenario;
    Strike strike;
    if (!hazards_typical_strike(job, &strike))
        return 0;
    double typical = strike_ranks(&strike, job->platform, job->placement);
    double largest = typical;
    for (guint i = 0; job->log && i < job->trace.strikes->len; i++)
        largest = fmax(largest, strike_ranks(&g_array_index(job->trace.strikes, Strike, i),
                                             job->platform, job->placement));
    double losses = 8;
    if (scenario_is_campaign(scenario)) {
        double outage_s =
            scenario->spares.repair_s == REPAIR_NEVER ? HUGE_VAL : scenario->spares.repair_s;
        losses += 3 * fmin(outage_s, scenario->campaign.work_s) / job_mtbf_s(job);
        typical = strike.domain == DOMAIN_RANK ? typical : fmax(typical, fewest_slots(job));
    }
    return largest * ceil(scenario->recovery.eta) + typical * ceil(losses);
}

static bool settle_spares(Job *job, GError **error)
{
    Scenario *scenario = job->scenario;
    double listed = 0;
    for (guint i = 0; i < job->strikes->len; i++)
        listed +=
            strike_ranks(&g_array_index(job->strikes, Strike, i), job->platform, job->placement);
    double needed = listed * job_supermen_per_rank(job) + spares_for_chance(job);
    job->spares_needed = (int)fmin(needed, 1e9);

    int free_hosts = job->platform->host_count - job->placement->node_count;
    bool by_default = scenario->spares.nodes == UNSET;
    if (by_default) {
        double least = ceil(listed * job_supermen_per_rank(job) / fewest_slots(job));
        scenario->spares.nodes =
            (int)fmax(least, fmin(ceil(needed / fewest_slots(job)), free_hosts));
    }
    if (scenario->spares.nodes <= free_hosts)
        return true;
    return FAIL(
        error,
        "%s: %s %d spare node%s, but the job leaves only %d of the platform's %d hosts free; "
        "choose a larger platform, or %s",
        scenario_place(scenario, "spares.nodes"),
        by_default ? "the listed faults need" : "the scenario asks for", scenario->spares.nodes,
        text_plural(scenario->spares.nodes), free_hosts, job->platform->host_count,
        by_default ? "lower recovery.eta, job.ranks or spares.nodes" : "lower spares.nodes");
}

static void note_assumed_packaging(const Job *job)
{
    bool used = job->scenario->faults.random.domain >= DOMAIN_BOARD;
    const GArray *const lists[] = {job->strikes, job->trace.strikes};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++)
        for (guint i = 0; lists[list] && i < lists[list]->len; i++)
            used |= g_array_index(lists[list], Strike, i).domain >= DOMAIN_BOARD;
    const PlatformProperties *properties = &job->platform->properties;
    if (used && !properties->has_packaging)
        notes_add(job->notes,
                  "The platform does not say how nodes are packaged, so a board is %d consecutive "
                  "hosts and a rack %d.",
                  properties->nodes_per_board, properties->nodes_per_rack);
}

bool hazards_settle(Job *job, Inputs *inputs, GError **error)
{
    Scenario *scenario = job->scenario;
    if (scenario->recovery.n_healthy == HEALTHY_AUTO && scenario->recovery.n_faulty != UNSET)
        return FAIL(error, "%s: recovery.n_faulty needs a fixed recovery.n_healthy",
                    scenario_place(scenario, "recovery.n_faulty"));
    if (!strikes_from_events(scenario, job->mesh, job->platform, job->strikes, error) ||
        !settle_random(scenario, error) || !settle_trace(job, inputs, error) ||
        !settle_checkpoints(job, error) || !settle_spares(job, error))
        return false;
    note_assumed_packaging(job);
    return strikes_check_nodes(scenario, job->placement, error);
}
