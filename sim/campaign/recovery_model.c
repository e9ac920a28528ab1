#include "sim/campaign/recovery_model.h"

#include <math.h>

/* A proxy's recovery time is good to this share of a cycle's, as in its `cost`. */
static const double TIMING_ERROR = 0.1;

/* A tail that was measured after one cycle holds after the others to so many cycles. */
static const double TAIL_ERROR = 0.05;

static double at_bound(Interval interval, Bound bound)
{
    return bound == BOUND_LOW ? interval.low : bound == BOUND_HIGH ? interval.high : interval.value;
}

double recovery_model_solve_cycles(const ReplicaSetup *setup)
{
    return at_bound(setup->solve_cycles, setup->solve_bound);
}

double recovery_model_cycle_s(const ReplicaSetup *setup)
{
    return at_bound(setup->solve_s, setup->solve_bound) / recovery_model_solve_cycles(setup);
}

static LossResponse response_to(const ReplicaSetup *setup, FaultClass class, const Outage *outage)
{
    responses_of_class(setup->responses, class)->is_wanted |= setup->asks_for_responses;
    int place = setup->place == ANY_PLACE
                    ? (int)(outage->place_draw * setup->responses->places.count)
                    : setup->place;
    return responses_get(setup->responses, class, place);
}

/* The slowest part of a recovery decides. */
static void include(ModelledRecovery *recovery, const ReplicaSetup *setup, RecoveryTimes times,
                    double cycles)
{
    double duration =
        times.duration + (setup->is_estimate ? (int)setup->cost_bound * TIMING_ERROR : 0);
    duration = fmax(recovery->times.duration, duration);
    if (cycles - times.rounds > recovery->left)
        *recovery = (ModelledRecovery){times, cycles - times.rounds};
    recovery->times.duration = duration;
}

/* From 0 with all the spares that the supermen ask for, to 1 with one for each lost rank. Their
 * time goes with the inverse of their number. */
static double shortage_of(const ReplicaSetup *setup, const GArray *outages, double idle)
{
    Workload workload = setup->job->workload;
    workload.strategy = setup->strategy;
    double wanted = workload_spares_per_rank(&workload);
    double ranks = 0;
    for (guint i = 0; i < outages->len; i++)
        ranks += g_array_index(outages, Outage, i).ranks;
    double at_hand = 1 + idle / ranks;
    return at_hand >= wanted ? 0 : (1 / at_hand - 1 / wanted) / (1 - 1 / wanted);
}

static LossResponse forward_response(const ReplicaSetup *setup, const Outage *outage,
                                     double shortage)
{
    FaultClass class = {setup->strategy, outage->fault.domain, shortage == 1};
    LossResponse response = response_to(setup, class, outage);
    if (shortage == 0 || shortage == 1)
        return response;
    class.short_handed = true;
    LossResponse slowest = response_to(setup, class, outage);
    response.early.duration += shortage * (slowest.early.duration - response.early.duration);
    response.late.duration += shortage * (slowest.late.duration - response.late.duration);
    return response;
}

ModelledRecovery recovery_model_forward(const ReplicaSetup *setup, const GArray *outages,
                                        double idle, double left)
{
    ModelledRecovery recovery = {.left = -HUGE_VAL};
    double shortage = shortage_of(setup, outages, idle);
    double longer = recovery_model_solve_cycles(setup) - setup->solve_cycles.value;
    for (guint i = 0; i < outages->len; i++) {
        const Outage *outage = &g_array_index(outages, Outage, i);
        LossResponse response = forward_response(setup, outage, shortage);
        double delayed = left + at_bound(response.delay, setup->cost_bound);
        double tail = longer + at_bound(response.tail, setup->cost_bound) +
                      (int)setup->cost_bound * TAIL_ERROR;
        include(&recovery, setup, delayed > tail ? response.early : response.late,
                fmax(delayed, tail));
    }
    return recovery;
}

ModelledRecovery recovery_model_rollback(const ReplicaSetup *setup, const GArray *outages)
{
    ModelledRecovery recovery = {.left = -HUGE_VAL};
    for (guint i = 0; i < outages->len; i++) {
        const Outage *outage = &g_array_index(outages, Outage, i);
        include(
            &recovery, setup,
            response_to(setup, (FaultClass){STRATEGY_RESTART, outage->fault.domain, false}, outage)
                .late,
            0);
    }
    return recovery;
}

/* Where in its last cycle the real job converges is not known from a proxy, so it is drawn. */
double recovery_model_whole_cycles(const ReplicaSetup *setup, double left, double rounding_draw)
{
    return fmax(1, ceil(left - (setup->is_estimate ? rounding_draw : setup->spare_cycle)));
}
