#include "sim/resilience/checkpoint_timer.h"

#include <math.h>

CheckpointTimer checkpoint_timer_start(const CheckpointSettings *settings, CheckpointPolicy policy,
                                       const Machine *machine)
{
    int *partners = safe_points_partners(settings, machine);
    return (CheckpointTimer){true, policy, partners, .safe = safe_points_create(partners)};
}

void checkpoint_timer_clear(CheckpointTimer *timer)
{
    safe_points_clear(&timer->safe);
    g_free(timer->partners);
}

/* A level whose last write is still under way keeps that one. */
static void begin_write(CheckpointTimer *timer, double time_s)
{
    double interval_s = time_s - timer->begun_s;
    double period = checkpoint_second_level_period(&timer->policy, interval_s);
    int levels = fmod(++timer->latest, period) == 0 ? 2 : 1;
    CheckpointWrite writes[] = {
        checkpoint_write(&timer->policy, FIRST_LEVEL, interval_s),
        checkpoint_write(&timer->policy, SECOND_LEVEL, period * interval_s)};
    for (int level = 0; level < levels; level++)
        timer->blocking_s += writes[level].blocking_s;
    timer->begun_s = time_s + timer->blocking_s;
    for (int level = 0; level < levels; level++)
        if (timer->pending[level].number == 0)
            timer->pending[level] =
                (PendingCheckpoint){timer->latest, timer->begun_s + writes[level].hidden_s};
}

void checkpoint_timer_poll(CheckpointTimer *timer, bool has_progressed, double time_s)
{
    timer->begun_s = has_progressed ? timer->begun_s : time_s;
    timer->is_due = timer->is_running && time_s > timer->begun_s &&
                    time_s >= timer->begun_s + timer->policy.levels[FIRST_LEVEL].interval_s;
    timer->blocking_s = 0;
    if (timer->is_due)
        begin_write(timer, time_s);
}

void checkpoint_timer_reach(CheckpointTimer *timer, double time_s)
{
    for (int level = 0; level < MOST_LEVELS; level++) {
        PendingCheckpoint *pending = &timer->pending[level];
        if (pending->number > 0 && pending->safe_s <= time_s) {
            timer->safe.position[level] = pending->number;
            pending->number = 0;
        }
    }
}

int checkpoint_timer_roll_back(CheckpointTimer *timer, double time_s)
{
    checkpoint_timer_reach(timer, time_s);
    timer->struck_writes +=
        timer->pending[FIRST_LEVEL].number > 0 || timer->pending[SECOND_LEVEL].number > 0;
    timer->pending[FIRST_LEVEL].number = timer->pending[SECOND_LEVEL].number = 0;
    timer->is_due = false;
    int level = safe_points_choose(&timer->safe);
    timer->latest = level == NO_LEVEL ? 0 : (int)timer->safe.position[level];
    return level;
}

bool checkpoint_timer_needs(const CheckpointTimer *timer, int number)
{
    bool is_needed = false;
    for (int level = 0; level < MOST_LEVELS; level++)
        is_needed |=
            number == timer->safe.position[level] || number == timer->pending[level].number;
    return is_needed && number > 0;
}
