#include "sim/resilience/checkpoint.h"

#include "sim/resilience/partners.h"

#include <math.h>

/* An interval that no job lasts, for a level that no fault calls for. */
static const double LONGEST_INTERVAL_S = 1e12;

bool checkpoint_is_used(Strategy strategy, bool is_chained)
{
    return strategy == STRATEGY_CHECKPOINT || (is_chained && !strategy_rolls_back(strategy));
}

static bool choose_rule(CheckpointSettings *settings, Scenario *scenario,
                        const FaultSchedule *faults, GPtrArray *notes, GError **error)
{
    NumberOrKeyword interval = scenario->recovery.checkpoint.interval;
    bool has_rate = isfinite(faults->mtbf_s);
    if (interval.keyword != KEYWORD_NONE)
        settings->rule = interval.keyword == KEYWORD_YOUNG ? INTERVAL_YOUNG : INTERVAL_DALY;
    else if (interval.seconds != UNSET)
        settings->interval_s = interval.seconds;
    else if (has_rate)
        settings->rule = INTERVAL_DALY;
    else
        notes_add(notes, "Without a failure rate there is no best interval, so a checkpoint "
                         "follows every cycle.");
    return settings->rule == INTERVAL_FIXED || has_rate ||
           FAIL(error,
                "%s: Young's and Daly's intervals need a failure rate; add faults.random or "
                "faults.trace, or give a duration",
                scenario_place(scenario, "recovery.checkpoint.interval"));
}

static bool names_checkpoint_strategy(Scenario *scenario)
{
    const GArray *strategies = scenario->campaign.strategies;
    bool is_named = scenario->recovery.strategy == STRATEGY_CHECKPOINT;
    for (guint i = 0; i < strategies->len; i++)
        is_named |= g_array_index(strategies, Strategy, i) == STRATEGY_CHECKPOINT;
    return is_named;
}

/* A chain that only recovers forward may name a file system that the platform lacks. */
static bool choose_storage(CheckpointSettings *settings, Scenario *scenario, const Machine *machine,
                           GPtrArray *notes, GError **error)
{
    bool is_multilevel = settings->storage == STORAGE_MULTILEVEL;
    bool needs_bandwidth = is_multilevel
                               ? settings->filesystem_s == UNSET
                               : settings->storage == STORAGE_FILESYSTEM &&
                                     (settings->write_s == UNSET || settings->restart_s == UNSET);
    if (!needs_bandwidth || machine->platform->properties.filesystem_bytes_per_s > 0)
        return true;
    if (!is_multilevel && !names_checkpoint_strategy(scenario)) {
        settings->storage = STORAGE_MEMORY;
        notes_add(notes,
                  "The platform has no exafault/filesystem_bandwidth, so each solve's result "
                  "is saved in memory.");
        return true;
    }
    return FAIL(error,
                "%s: the platform has no exafault/filesystem_bandwidth; add that property, or give "
                "%s",
                scenario_place(scenario, "recovery.checkpoint.storage"),
                is_multilevel ? "filesystem_time" : "write_time and restart_time");
}

static void note_storage(const CheckpointSettings *settings, const Machine *machine,
                         const FaultSchedule *faults, GPtrArray *notes)
{
    FailureDomain domain = machine->covered_domain;
    HostRange hosts = machine_domain(machine, domain, machine->placement->host_of_node[0]);
    if (settings->storage == STORAGE_MEMORY && domain != DOMAIN_RANK &&
        machine_ranks_on(machine, hosts) == machine->placement->ranks)
        notes_add(notes,
                  "The whole job is on one %s, so its copies in memory are lost with it. "
                  "The storages multilevel and filesystem outlast that.",
                  DOMAIN_WORDS[domain]);
    bool has_interval = settings->filesystem_interval_s != UNSET;
    if (settings->storage != STORAGE_MULTILEVEL &&
        (has_interval || settings->filesystem_s != UNSET))
        notes_add(notes,
                  "filesystem_interval and filesystem_time apply to the storage multilevel alone.");
    if (settings->storage == STORAGE_MULTILEVEL && !has_interval && !isfinite(faults->mtbf_s))
        notes_add(notes, "Without a failure rate or a filesystem_interval, every checkpoint goes "
                         "to the file system too.");
}

bool checkpoint_settings_init(CheckpointSettings *settings, Scenario *scenario,
                              const Machine *machine, const FaultSchedule *faults, GPtrArray *notes,
                              GError **error)
{
    const CheckpointKeys *keys = &scenario->recovery.checkpoint;
    *settings = (CheckpointSettings){
        .storage = keys->storage,
        .write_s = keys->write_s,
        .restart_s = keys->restart_s,
        .overlap = keys->overlap == UNSET ? 0 : keys->overlap,
        .filesystem_interval_s = keys->filesystem_interval_s,
        .filesystem_s = keys->filesystem_s,
    };
    if (!choose_rule(settings, scenario, faults, notes, error) ||
        !choose_storage(settings, scenario, machine, notes, error))
        return false;
    note_storage(settings, machine, faults, notes);
    return true;
}

/* Young's first-order optimum, or Daly's higher-order one, for the part of a write that blocks. */
static double best_interval_s(const CheckpointSettings *settings, double write_s, double mtbf_s)
{
    double blocking_s = (1 - settings->overlap) * write_s;
    double young_s = sqrt(2 * blocking_s * mtbf_s);
    double f = blocking_s / (2 * mtbf_s);
    if (settings->rule == INTERVAL_YOUNG)
        return young_s;
    return f < 1 ? young_s * (1 + sqrt(f) / 3 + f / 9) - blocking_s : mtbf_s;
}

static double given_or(double given_s, double default_s)
{
    return given_s == UNSET ? default_s : given_s;
}

static double second_interval_s(const CheckpointSettings *settings, const FaultSchedule *faults,
                                const CheckpointPolicy *policy)
{
    if (policy->loss_rate == 0)
        return isfinite(faults->mtbf_s) ? LONGEST_INTERVAL_S : 0;
    return fmin(LONGEST_INTERVAL_S, best_interval_s(settings, policy->levels[SECOND_LEVEL].write_s,
                                                    1 / policy->loss_rate));
}

CheckpointPolicy checkpoint_policy(const CheckpointSettings *settings, const Machine *machine,
                                   const FaultSchedule *faults, SavedState state)
{
    double filesystem_s = state.bytes / machine->platform->properties.filesystem_bytes_per_s;
    double transfer_s =
        settings->storage == STORAGE_FILESYSTEM ? filesystem_s : state.partner_copy_s;
    CheckpointPolicy policy = {.level_count = 1 + (settings->storage == STORAGE_MULTILEVEL),
                               .overlap = settings->overlap};
    CheckpointLevel *first = &policy.levels[FIRST_LEVEL];
    first->write_s = given_or(settings->write_s, transfer_s);
    first->restart_s = given_or(settings->restart_s, transfer_s);
    first->interval_s = settings->rule == INTERVAL_FIXED
                            ? settings->interval_s
                            : best_interval_s(settings, first->write_s, faults->mtbf_s);
    /* A failed node's copies are whole again when the job has restarted. */
    if (settings->storage != STORAGE_FILESYSTEM && isfinite(faults->mtbf_s))
        policy.loss_rate = partners_loss_rate(machine, faults,
                                              (faults->is_instant ? 0 : state.cycle_s / 2) +
                                                  faults->detection_s + first->restart_s);
    if (policy.level_count > 1) {
        CheckpointLevel *second = &policy.levels[SECOND_LEVEL];
        second->write_s = second->restart_s = given_or(settings->filesystem_s, filesystem_s);
        second->interval_s =
            given_or(settings->filesystem_interval_s, second_interval_s(settings, faults, &policy));
    }
    for (CheckpointLevel *level = policy.levels; level < policy.levels + policy.level_count;
         level++)
        level->interval_s = fmax(level->interval_s, policy.overlap * level->write_s);
    return policy;
}

CheckpointWrite checkpoint_write(const CheckpointPolicy *policy, int level, double interval_s)
{
    double write_s = policy->levels[level].write_s;
    double hidden_s = fmin(policy->overlap * write_s, interval_s);
    return (CheckpointWrite){write_s - hidden_s, hidden_s};
}

double checkpoint_second_level_period(const CheckpointPolicy *policy, double interval_s)
{
    const CheckpointLevel *second = &policy->levels[SECOND_LEVEL];
    if (policy->level_count == 1)
        return HUGE_VAL;
    return fmax(fmax(1, round(second->interval_s / interval_s)),
                ceil(policy->overlap * second->write_s / interval_s));
}
