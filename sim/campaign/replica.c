#include "sim/campaign/replica.h"

#include "sim/campaign/course.h"
#include "sim/campaign/recovery_model.h"
#include "sim/resilience/partners.h"
#include "sim/resilience/safe_points.h"

#include <math.h>

typedef struct {
    const ReplicaSetup *setup;
    double solve_cycles, cycle_s;
    Outages outages;
    GArray *due;       /* of Outage: those that are recovered as one */
    bool is_abandoned; /* their recovery, so that they are due again with the next */
    SafePoints safe;

    Course course;
    double clock_s;     /* on the course; it goes back on rollback */
    double resumed_at;  /* the position after the latest recovery */
    double paced_until; /* the position up to which the course has the pace of that recovery */

    double now_s, limit_s;
    double lost_s[LOST_CAUSE_COUNT]; /* the cycles get what the others leave */
    bool has_waited, is_given_up;
} ReplicaState;

static double next_outage_s(ReplicaState *state, double span_s)
{
    return outages_next_s(&state->outages, fmin(state->now_s + span_s, state->limit_s));
}

static void pass_time(ReplicaState *state, double span_s)
{
    state->now_s += span_s;
    state->is_given_up |= state->now_s >= state->limit_s;
}

static void stand_still(ReplicaState *state, LostCause cause, double span_s)
{
    state->lost_s[cause] += span_s;
    pass_time(state, span_s);
}

/* The same, but an outage ends it at once. False if one does. */
static bool stand_still_unless_struck(ReplicaState *state, LostCause cause, double span_s)
{
    double outage_s = next_outage_s(state, span_s);
    stand_still(state, cause, fmax(0, fmin(span_s, outage_s - state->now_s)));
    state->now_s = isinf(outage_s) ? state->now_s : fmax(state->now_s, outage_s);
    return isinf(outage_s);
}

static bool is_instant(const ReplicaState *state)
{
    return state->setup->job->faults.is_instant;
}

static void follow_course(ReplicaState *state, double until_clock_s)
{
    const Course *course = &state->course;
    state->lost_s[LOST_CHECKPOINT] +=
        course_writing_s(course, until_clock_s) - course_writing_s(course, state->clock_s);
    pass_time(state, until_clock_s - state->clock_s);
    state->clock_s = until_clock_s;
}

static void take_due_outages(ReplicaState *state)
{
    while (isfinite(next_outage_s(state, 0))) {
        Outage outage = outages_take(&state->outages);
        g_array_append_val(state->due, outage);
        if (state->safe.partners)
            partners_add_failed(state->safe.failed_hosts, &outage.fault,
                                &state->setup->job->machine);
    }
}

/* Takes the outages that are due, and waits until there are spares for them.
 * False if there is nothing to recover. */
static bool meet_outages(ReplicaState *state)
{
    if (!state->is_abandoned)
        g_array_set_size(state->due, 0);
    state->is_abandoned = false;
    take_due_outages(state);
    while (state->outages.idle < 0 && !state->is_given_up) {
        double repair_s = outages_next_repair_s(&state->outages);
        state->has_waited = true;
        state->is_given_up = isinf(repair_s) || state->setup->ends_at_wait;
        if (!state->is_given_up) {
            stand_still(state, LOST_SPARES, fmin(repair_s, state->limit_s) - state->now_s);
            state->now_s =
                fmax(state->now_s, fmin(repair_s, state->limit_s)); /* despite rounding */
            take_due_outages(state);
        }
    }
    return state->due->len > 0 && !state->is_given_up;
}

/* Detects the loss and reads the latest checkpoint that is left. Gives its position. */
static double reload(ReplicaState *state, double task_start)
{
    const ReplicaSetup *setup = state->setup;
    int level = safe_points_choose(&state->safe);
    double read_s = level == NO_LEVEL ? 0 : setup->checkpoints.levels[level].restart_s;
    double detection_s = setup->job->faults.detection_s;
    if (is_instant(state))
        state->is_abandoned = !stand_still_unless_struck(state, LOST_DETECTION, detection_s);
    else
        stand_still(state, LOST_DETECTION, detection_s);
    if (stand_still_unless_struck(state, LOST_RESTART, read_s))
        safe_points_restored(&state->safe, level);
    else
        state->is_abandoned = is_instant(state);
    return level == NO_LEVEL ? task_start : state->safe.position[level];
}

/* Gives the share of its rounds that count. */
static double pass_recovery(ReplicaState *state, RecoveryTimes times)
{
    double outage_s =
        is_instant(state) ? next_outage_s(state, times.duration * state->cycle_s) : HUGE_VAL;
    state->is_abandoned = isfinite(outage_s);
    double duration = times.duration;
    double rounds = times.rounds;
    if (state->is_abandoned) {
        duration = fmax(0, outage_s - state->now_s) / state->cycle_s;
        rounds = recovery_model_counted_rounds(state->setup, times, duration);
    }
    pass_time(state, rounds * state->cycle_s);
    stand_still(state, LOST_RECOVERY, (duration - rounds) * state->cycle_s);
    state->now_s = state->is_abandoned ? fmax(state->now_s, outage_s) : state->now_s;
    return rounds / fmax(1, times.rounds);
}

/* Recovers, and cycles until the solve ends or the next outage takes effect. Gives the cycles left.
 */
static double recover_forward(ReplicaState *state, double left, double rounding_draw)
{
    ModelledRecovery recovery =
        recovery_model_forward(state->setup, state->due, state->outages.idle, left);
    double share = pass_recovery(state, recovery.times);
    if (state->is_abandoned)
        return left - share * recovery.gain;
    double cycle_s = recovery.times.pace * state->cycle_s;
    double cycles = recovery_model_whole_cycles(state->setup, recovery.left, rounding_draw);
    double outage_s = next_outage_s(state, cycles * cycle_s);
    cycles = fmax(0, fmin(cycles, (outage_s - state->now_s) / cycle_s));
    pass_time(state, (is_instant(state) ? cycles : ceil(cycles)) * cycle_s);
    state->now_s = isinf(outage_s) ? state->now_s : fmax(state->now_s, outage_s);
    return recovery.left -
           (is_instant(state) ? recovery_model_counted_cycles(state->setup, cycles) : ceil(cycles));
}

/* A solve by itself ends at the pace of its new nodes. A chain keeps its own. */
static void resume_at(ReplicaState *state, double position, double pace)
{
    Course *course = &state->course;
    bool is_chained = isinf(course->task_cycles);
    course->cycle_s = (is_chained ? 1 : pace) * state->cycle_s;
    state->paced_until = course->cycle_s == state->cycle_s
                             ? HUGE_VAL
                             : course_task_start(course, position) + course->task_cycles;
    state->clock_s = course_leaves_s(course, position);
    state->resumed_at = position;
}

/* From a solve that has got to `done`. Forward recovery takes up the first solve whose result is
 * not safe, and rolls back only if that solve's input is lost. */
static void recover(ReplicaState *state, double task_start, double done)
{
    double start = fmax(
        task_start, fmax(state->safe.position[FIRST_LEVEL], state->safe.position[SECOND_LEVEL]));
    double left = fmax(0, start + state->solve_cycles - done);
    bool is_forward = !strategy_rolls_back(state->setup->strategy);
    double rounding_draw = state->outages.next.rounding_draw;
    while (meet_outages(state)) {
        double position = reload(state, task_start);
        is_forward &= position == start;
        if (state->is_abandoned)
            continue;
        if (is_forward) {
            left = recover_forward(state, left, rounding_draw);
            state->resumed_at = start;
            state->clock_s = course_arrives_s(&state->course, start + state->solve_cycles);
        } else {
            RecoveryTimes times = recovery_model_rollback(state->setup, state->due).times;
            pass_recovery(state, times);
            resume_at(state, position, times.pace);
        }
    }
}

/* A write that was begun before the latest recovery, and was not safe by then, never will be. */
static void note_safe_points(ReplicaState *state, double task_start)
{
    for (int level = 0; level < MOST_LEVELS; level++) {
        double *known = &state->safe.position[level];
        double position = course_safe_position(&state->course, level, state->clock_s);
        *known = position > state->resumed_at ? position : *known;
        *known = *known > task_start ? *known : 0;
    }
}

static void strike(ReplicaState *state, double outage_s)
{
    const Course *course = &state->course;
    follow_course(state, state->clock_s + fmax(0, outage_s - state->now_s));
    double position = fmax(state->resumed_at, course_position(course, state->clock_s));
    double task_start = course_task_start(course, position);
    note_safe_points(state, task_start);
    double rest_s = fmax(0, course_arrives_s(course, position + 1) - state->clock_s);
    pass_time(state, is_instant(state) ? 0 : rest_s);
    state->now_s = fmax(state->now_s, outage_s);
    double cycle = is_instant(state) ? 1 - rest_s / course->cycle_s : 1;
    recover(state, task_start, position + recovery_model_counted_cycles(state->setup, cycle));
}

/* A chain that rolls back may end between two checkpoints, and then writes one more. */
static double end_clock_s(const Course *course, double position)
{
    return position == course->last
               ? course_arrives_s(course, position) + course->levels[FIRST_LEVEL].write.blocking_s
               : course_leaves_s(course, position);
}

static void run_to(ReplicaState *state, double goal)
{
    for (bool has_arrived = false; !has_arrived && !state->is_given_up;) {
        double end = fmin(goal, state->paced_until);
        double end_s = end_clock_s(&state->course, end);
        double span_s = end_s - state->clock_s;
        double outage_s = next_outage_s(state, span_s);
        if (outage_s < state->now_s + span_s) {
            strike(state, outage_s);
            continue;
        }
        follow_course(state, end_s);
        if (end == state->paced_until)
            resume_at(state, end, 1);
        has_arrived = end == goal;
    }
}

static Replica tally(const ReplicaState *state)
{
    const Outages *outages = &state->outages;
    const Platform *platform = state->setup->job->machine.platform;
    double idle_w = platform_group(platform, platform->host_count - 1)->wattage.idle_w;
    Replica replica = {
        !state->is_given_up,
        {[MEASURE_TIME] = state->now_s,
         [MEASURE_FAULTS] = outages->count,
         [MEASURE_ENERGY] = state->setup->working_w * state->now_s + idle_w * outages->idle_node_s,
         [MEASURE_SPARES_USED] = outages->lost_ranks / outages->slots,
         [MEASURE_CHECKPOINTS_LOST] = state->safe.losses,
         [MEASURE_REPEATS] = outages->repeats,
         [MEASURE_EVENTS] = outages->events}};
    for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++)
        replica.measures[MEASURE_LOST + cause] = state->lost_s[cause];
    return replica;
}

/* Work that ends within a solve takes that share of it, faults and all. */
static Replica run_solves(ReplicaState *state, double solves)
{
    run_to(state, floor(solves) * state->solve_cycles);
    Replica before = tally(state);
    run_to(state, ceil(solves) * state->solve_cycles);
    Replica after = tally(state);
    for (int i = 0; after.finished && i < MEASURE_COUNT; i++)
        after.measures[i] =
            before.measures[i] + fmod(solves, 1) * (after.measures[i] - before.measures[i]);
    return after;
}

static Replica run_work(ReplicaState *state, double work_s)
{
    const ReplicaSetup *setup = state->setup;
    bool is_chained = setup->job->scenario->campaign.chained;
    double interval =
        setup->strategy == STRATEGY_CHECKPOINT
            ? fmax(1, ceil(setup->checkpoints.levels[FIRST_LEVEL].interval_s / state->cycle_s))
        : checkpoint_is_used(setup->strategy, is_chained) ? state->solve_cycles
                                                          : HUGE_VAL;
    state->course = course_create(state->cycle_s, is_chained ? HUGE_VAL : state->solve_cycles,
                                  &setup->checkpoints, interval);
    double solve_s = state->solve_cycles * state->cycle_s;
    state->limit_s = MOST_SLOWDOWN * fmax(work_s, solve_s);
    if (!is_chained || !strategy_rolls_back(setup->strategy))
        return run_solves(state, work_s / solve_s);
    state->course.last = work_s / state->cycle_s;
    run_to(state, state->course.last);
    return tally(state);
}

Replica replica_run(const ReplicaSetup *setup, int number)
{
    const Job *job = setup->job;
    g_autoptr(GArray) due = g_array_new(false, false, sizeof(Outage));
    ReplicaState state = {setup,
                          recovery_model_solve_cycles(setup),
                          recovery_model_cycle_s(setup),
                          outages_create(&job->faults, &job->machine, setup->spare_nodes, number),
                          due,
                          .safe = safe_points_create(setup->partners),
                          .paced_until = HUGE_VAL};
    double work_s = job->scenario->campaign.work_s;
    Replica replica = run_work(&state, work_s);
    double *measures = replica.measures;
    measures[MEASURE_EFFICIENCY] = replica.finished ? work_s / measures[MEASURE_TIME] : 0;
    measures[MEASURE_SPARES_PEAK] = state.outages.most_ranks_away / state.outages.slots;
    measures[MEASURE_RAN_OUT] = state.has_waited;
    double unexplained_s = measures[MEASURE_TIME] - work_s;
    for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++)
        unexplained_s -= measures[MEASURE_LOST + cause];
    measures[MEASURE_LOST + LOST_CYCLES] = state.outages.count > 0 ? unexplained_s : 0;
    safe_points_clear(&state.safe);
    outages_clear(&state.outages);
    return replica;
}
