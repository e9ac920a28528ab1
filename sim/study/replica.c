#include "sim/study/replica.h"

#include "sim/base/heap.h"
#include "sim/faults/stream.h"

#include <math.h>

typedef struct {
    const ReplicaSetup *setup;
    const Scenario *scenario;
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
} Life;

static bool is_chained(const Life *life)
{
    return life->scenario->campaign.chained;
}

/* Lays out the fault-free course of the work. */
static void plan_course(Life *life)
{
    const ReplicaSetup *setup = life->setup;
    const CheckpointPolicy *policy = &setup->checkpoints;
    double work_s = life->scenario->campaign.work_s;
    life->solve_s = life->round_s = setup->cycle_ends_s[setup->cycles];
    life->segment_s = HUGE_VAL;
    if (setup->strategy == STRATEGY_CHECKPOINT) {
        double interval_s = fmax(policy->interval_s, life->solve_s / setup->cycles);
        life->segment_s = interval_s + policy->write_s;
        if (is_chained(life)) {
            life->goal_s = work_s + ceil(work_s / interval_s - 1e-9) * policy->write_s;
            return;
        }
        life->round_s += (ceil(life->solve_s / interval_s - 1e-9) - 1) * policy->write_s;
    } else if (setup->strategy != STRATEGY_RESTART && is_chained(life)) {
        life->round_s += setup->partner_copy_s;
    }
    life->goal_s = work_s * life->round_s / life->solve_s;
}

/* Lets time pass without an event, or less if the work ends first. */
static void advance(Life *life, double until_s)
{
    double span_s = until_s - life->now_s;
    if (life->idle >= 0) {
        double left_s = life->stall_s + life->goal_s - life->done_s;
        life->tally.finished = left_s <= span_s;
        span_s = fmin(span_s, left_s);
        life->done_s += fmax(0, span_s - life->stall_s);
        life->stall_s = fmax(0, life->stall_s - span_s);
    }
    life->idle_node_s += span_s * fmax(0, life->idle) / life->slots;
    life->now_s += span_s;
}

static double repair_end_s(const Life *life)
{
    double repair_s = life->scenario->spares.repair_s;
    return repair_s == REPAIR_NEVER ? HUGE_VAL : life->now_s + repair_s;
}

static void send_to_repair(Life *life, double ranks)
{
    life->idle -= ranks;
    heap_push(&life->repairs, (HeapItem){repair_end_s(life), .index = (int)ranks});
    life->tally.spares_peak =
        fmax(life->tally.spares_peak, (life->capacity - life->idle) / life->slots);
}

static void roll_back(Life *life)
{
    double since_safe_s = is_chained(life) ? life->done_s : fmod(life->done_s, life->round_s);
    life->done_s -= fmod(since_safe_s, life->segment_s);
    bool reloads = life->setup->strategy == STRATEGY_CHECKPOINT &&
                   (is_chained(life) || since_safe_s >= life->segment_s);
    life->stall_s =
        life->scenario->faults.detection_s + (reloads ? life->setup->checkpoints.restart_s : 0);
}

/* A fault during the partner copy counts as one in the last cycle. */
static void recover_forward(Life *life, Domain domain, bool short_handed, int number)
{
    const ReplicaSetup *setup = life->setup;
    double into_solve_s = fmod(life->done_s, life->round_s);
    int cycle = 1;
    while (cycle < setup->cycles && setup->cycle_ends_s[cycle] < into_solve_s)
        cycle++;
    life->stall_s += life->scenario->faults.detection_s +
                     setup->loss_s(setup->context, setup->strategy, domain, short_handed, cycle,
                                   number + (int)life->tally.faults);
    life->done_s -= fmin(0, life->stall_s);
    life->stall_s = fmax(0, life->stall_s);
}

/* Logs repeat themselves about a node that is already down. */
static bool is_known_down(const Life *life, const Strike *strike)
{
    void *key = GINT_TO_POINTER(DOMAIN_COUNT * strike->index + (int)strike->domain);
    const double *until_s = g_hash_table_lookup(life->down_until, key);
    if (until_s && *until_s > life->now_s)
        return true;
    g_hash_table_insert(life->down_until, key,
                        g_memdup2(&(double){repair_end_s(life)}, sizeof(double)));
    return false;
}

static void suffer(Life *life, const Strike *strike, int number)
{
    const Job *job = life->setup->job;
    if (strike->target == TARGET_IDLE_SPARE) {
        if ((strike->index - job->placement->node_count + 1) * life->slots <= life->idle)
            send_to_repair(life, life->slots);
        return;
    }
    double ranks = strike_ranks(strike, job->platform, job->placement);
    if (ranks == 0 || (strike->target == TARGET_HOST && is_known_down(life, strike)))
        return;
    Strategy strategy = life->setup->strategy;
    if (strategy_rolls_back(strategy))
        roll_back(life);
    else
        recover_forward(life, strike->domain,
                        strategy != STRATEGY_NONE &&
                            life->idle < ranks * ceil(life->scenario->recovery.eta),
                        number);
    life->tally.faults++;
    life->tally.spares_used += ranks / life->slots;
    send_to_repair(life, ranks);
    life->tally.ran_out |= life->idle < 0;
}

Replica replica_run(const ReplicaSetup *setup, int number)
{
    const Job *job = setup->job;
    int last_host = job->platform->host_count - 1;
    g_autoptr(GHashTable) down_until = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Life life = {setup, job->scenario,
                 .slots = placement_slots(job->scenario, job->platform, last_host),
                 .down_until = down_until};
    life.capacity = life.idle = life.slots * job->scenario->spares.nodes;
    plan_course(&life);

    g_autoptr(Stream) stream = stream_create(job, number);
    double limit_s = MOST_SLOWDOWN * job->scenario->campaign.work_s;
    for (;;) {
        double repair_s = heap_lowest_key(&life.repairs);
        double next_s = fmin(limit_s, fmin(repair_s, stream_next_s(stream)));
        advance(&life, next_s);
        if (life.tally.finished || next_s == limit_s || (life.idle < 0 && isinf(repair_s)))
            break;
        if (next_s == repair_s) {
            life.idle += heap_pop(&life.repairs).index;
        } else {
            Strike strike = stream_take(stream);
            suffer(&life, &strike, number);
        }
    }
    g_free(life.repairs.items);
    life.tally.time_s = life.now_s;
    life.tally.energy_j =
        setup->working_w * life.now_s +
        platform_group(job->platform, last_host)->wattage.idle_w * life.idle_node_s;
    return life.tally;
}
