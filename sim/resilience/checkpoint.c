#include "sim/resilience/checkpoint.h"

#include <math.h>

bool checkpoint_settings_init(CheckpointSettings *settings, Scenario *scenario,
                              const Machine *machine, const FaultSchedule *faults, GPtrArray *notes,
                              GError **error)
{
    const CheckpointKeys *keys = &scenario->recovery.checkpoint;
    *settings = (CheckpointSettings){
        .storage = keys->storage,
        .has_write_time = keys->write_s != UNSET,
        .has_restart_time = keys->restart_s != UNSET,
        .write_s = keys->write_s,
        .restart_s = keys->restart_s,
    };
    bool has_rate = isfinite(faults->mtbf_s);
    if (keys->interval.keyword != KEYWORD_NONE)
        settings->rule = keys->interval.keyword == KEYWORD_YOUNG ? INTERVAL_YOUNG : INTERVAL_DALY;
    else if (keys->interval.seconds != UNSET)
        settings->interval_s = keys->interval.seconds;
    else if (has_rate)
        settings->rule = INTERVAL_DALY;
    else
        notes_add(notes, "Without a failure rate there is no best interval, so a checkpoint "
                         "follows every cycle.");
    if (settings->rule != INTERVAL_FIXED && !has_rate)
        return FAIL(error,
                    "%s: Young's and Daly's intervals need a failure rate; add faults.random or "
                    "faults.trace, or give a duration",
                    scenario_place(scenario, "recovery.checkpoint.interval"));
    bool needs_bandwidth = settings->storage == STORAGE_FILESYSTEM &&
                           !(settings->has_write_time && settings->has_restart_time);
    if (needs_bandwidth && machine->platform->properties.filesystem_bytes_per_s == 0)
        return FAIL(error,
                    "%s: the platform has no exafault/filesystem_bandwidth; add that property, or "
                    "give write_time and restart_time",
                    scenario_place(scenario, "recovery.checkpoint.storage"));
    return true;
}

/* Young's first-order optimum, or Daly's higher-order one. */
static double best_interval_s(IntervalRule rule, double write_s, double mtbf_s)
{
    double young_s = sqrt(2 * write_s * mtbf_s);
    double f = write_s / (2 * mtbf_s);
    if (rule == INTERVAL_YOUNG)
        return young_s;
    return f < 1 ? young_s * (1 + sqrt(f) / 3 + f / 9) - write_s : mtbf_s;
}

CheckpointPolicy checkpoint_policy(const CheckpointSettings *settings, const Machine *machine,
                                   const FaultSchedule *faults, double bytes, double partner_copy_s)
{
    double transfer_s = settings->storage == STORAGE_FILESYSTEM
                            ? bytes / machine->platform->properties.filesystem_bytes_per_s
                            : partner_copy_s;
    double write_s = settings->has_write_time ? settings->write_s : transfer_s;
    return (CheckpointPolicy){
        .write_s = write_s,
        .restart_s = settings->has_restart_time ? settings->restart_s : transfer_s,
        .interval_s = settings->rule == INTERVAL_FIXED
                          ? settings->interval_s
                          : best_interval_s(settings->rule, write_s, faults->mtbf_s),
    };
}

CheckpointTimer checkpoint_timer_start(CheckpointPolicy policy)
{
    return (CheckpointTimer){.is_running = true, .policy = policy, .next_s = policy.interval_s};
}

void checkpoint_timer_poll(CheckpointTimer *timer, bool has_progressed, double time_s)
{
    timer->is_due = timer->is_running && has_progressed && time_s >= timer->next_s;
    if (timer->is_due)
        timer->next_s = time_s + timer->policy.interval_s + timer->policy.write_s;
}

void checkpoint_timer_restart(CheckpointTimer *timer, double time_s, double pause_s)
{
    timer->is_due = false;
    timer->next_s = time_s + timer->policy.interval_s + pause_s;
}
