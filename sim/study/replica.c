#include "sim/study/replica.h"

#include "sim/base/heap.h"
#include "sim/faults/stream.h"

#include <math.h>

typedef struct {
    const ReplicaSetup *setup;
    const FaultSchedule *faults;
    Replica tally;
    double now_s;

    /* The job's own clock: it runs through work and protective copies, and goes back on rollback.
     */
    double done_s, goal_s;
    double stall_s;          /* to sit out before it goes on */
    double solve_s, round_s; /* one solve; the same with its copies or checkpoints */
    double segment_s;        /* work between checkpoints, plus writing one */

    double slots, capacity, idle; /* spare ranks: per node, in all, now; below zero the job waits */
    double idle_node_s;
    Heap repairs;           /* the index is the number of ranks */
    GHashTable *down_until; /* logged hosts, to when their repair ends */
} ReplicaState;

/* Lays out the fault-free course of the work. */
static void plan_work(ReplicaState *state)
{
    const ReplicaSetup *setup = state->setup;
    const CheckpointPolicy *policy = &setup->checkpoints;
    double work_s = setup->work_s;
    state->solve_s = state->round_s = setup->cycle_ends_s[setup->cycles];
    state->segment_s = HUGE_VAL;
    if (setup->strategy == STRATEGY_CHECKPOINT) {
        double interval_s = fmax(policy->interval_s, state->solve_s / setup->cycles);
        state->segment_s = interval_s + policy->write_s;
        if (state->setup->is_chained) {
            state->goal_s = work_s + ceil(work_s / interval_s - 1e-9) * policy->write_s;
            return;
        }
        state->round_s += (ceil(state->solve_s / interval_s - 1e-9) - 1) * policy->write_s;
    } else if (setup->strategy != STRATEGY_RESTART && state->setup->is_chained) {
        state->round_s += setup->partner_copy_s;
    }
    state->goal_s = work_s * state->round_s / state->solve_s;
}

/* Lets time pass without an event, or less if the work ends first. */
static void advance(ReplicaState *state, double until_s)
{
    double span_s = until_s - state->now_s;
    if (state->idle >= 0) {
        double left_s = state->stall_s + state->goal_s - state->done_s;
        state->tally.finished = left_s <= span_s;
        span_s = fmin(span_s, left_s);
        state->done_s += fmax(0, span_s - state->stall_s);
        state->stall_s = fmax(0, state->stall_s - span_s);
    }
    state->idle_node_s += span_s * fmax(0, state->idle) / state->slots;
    state->now_s += span_s;
}

static void send_to_repair(ReplicaState *state, double ranks)
{
    state->idle -= ranks;
    heap_push(&state->repairs,
              (HeapItem){state->now_s + state->faults->repair_s, .index = (int)ranks});
    state->tally.spares_peak =
        fmax(state->tally.spares_peak, (state->capacity - state->idle) / state->slots);
}

static void roll_back(ReplicaState *state)
{
    double since_safe_s =
        state->setup->is_chained ? state->done_s : fmod(state->done_s, state->round_s);
    state->done_s -= fmod(since_safe_s, state->segment_s);
    bool reloads = state->setup->strategy == STRATEGY_CHECKPOINT &&
                   (state->setup->is_chained || since_safe_s >= state->segment_s);
    state->stall_s =
        state->faults->detection_s + (reloads ? state->setup->checkpoints.restart_s : 0);
}

/* A fault during the partner copy counts as one in the last cycle. */
static void recover_forward(ReplicaState *state, FailureDomain domain, bool short_handed,
                            int number)
{
    const ReplicaSetup *setup = state->setup;
    double into_solve_s = fmod(state->done_s, state->round_s);
    int cycle = 1;
    while (cycle < setup->cycles && setup->cycle_ends_s[cycle] < into_solve_s)
        cycle++;
    Interval extra_s =
        fault_costs_extra_s(setup->costs, (FaultClass){setup->strategy, domain, short_handed},
                            cycle, number + (int)state->tally.faults);
    state->tally.below_s += extra_s.value - extra_s.low;
    state->tally.above_s += extra_s.high - extra_s.value;
    state->stall_s += state->faults->detection_s + extra_s.value;
    state->done_s -= fmin(0, state->stall_s);
    state->stall_s = fmax(0, state->stall_s);
}

/* Logs repeat themselves about a node that is already down. */
static bool is_known_down(const ReplicaState *state, const Fault *fault)
{
    void *key = GINT_TO_POINTER(DOMAIN_COUNT * fault->index + (int)fault->domain);
    const double *until_s = g_hash_table_lookup(state->down_until, key);
    if (until_s && *until_s > state->now_s)
        return true;
    g_hash_table_insert(
        state->down_until, key,
        g_memdup2(&(double){state->now_s + state->faults->repair_s}, sizeof(double)));
    return false;
}

static void apply_fault(ReplicaState *state, const Fault *fault, int number)
{
    const Job *job = state->setup->job;
    if (fault->target == TARGET_IDLE_SPARE) {
        if ((fault->index - job->machine.placement->node_count + 1) * state->slots <= state->idle)
            send_to_repair(state, state->slots);
        return;
    }
    double ranks = fault_rank_count(fault, &job->machine);
    if (ranks == 0 || (fault->target == TARGET_HOST && is_known_down(state, fault)))
        return;
    Strategy strategy = state->setup->strategy;
    if (strategy_rolls_back(strategy))
        roll_back(state);
    else
        recover_forward(state, fault->domain,
                        strategy != STRATEGY_NONE &&
                            state->idle < ranks * ceil(job->workload.recovery.eta),
                        number);
    state->tally.faults++;
    state->tally.spares_used += ranks / state->slots;
    send_to_repair(state, ranks);
    state->tally.ran_out |= state->idle < 0;
}

Replica replica_run(const ReplicaSetup *setup, int number)
{
    const Job *job = setup->job;
    int last_host = job->machine.platform->host_count - 1;
    g_autoptr(GHashTable) down_until = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    ReplicaState state = {setup, &job->faults, .slots = machine_slots(&job->machine, last_host),
                          .down_until = down_until};
    state.capacity = state.idle = state.slots * job->machine.spares.nodes;
    plan_work(&state);

    g_autoptr(FaultStream) stream = stream_of_replica(&job->faults, &job->machine, number);
    double limit_s = MOST_SLOWDOWN * setup->work_s;
    for (;;) {
        double repair_s = heap_lowest_key(&state.repairs);
        double next_s = fmin(limit_s, fmin(repair_s, stream_next_s(stream)));
        advance(&state, next_s);
        if (state.tally.finished || next_s == limit_s || (state.idle < 0 && isinf(repair_s)))
            break;
        if (next_s == repair_s) {
            state.idle += heap_pop(&state.repairs).index;
        } else {
            Fault fault = stream_take(stream);
            apply_fault(&state, &fault, number);
        }
    }
    g_free(state.repairs.items);
    state.tally.time_s = state.now_s;
    state.tally.energy_j =
        setup->working_w * state.now_s +
        platform_group(job->machine.platform, last_host)->wattage.idle_w * state.idle_node_s;
    return state.tally;
}
