#include "sim/campaign/recovery_model.h"

#include "sim/cost/timeline.h"

#include <math.h>

/* An interrupted cycle is taken to be all lost or all done, which holds to so many cycles. */
static const double INTERRUPTION_ERROR = 0.1;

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
    bool is_forward = !strategy_rolls_back(setup->strategy);
    double error = (setup->is_estimate ? TIMING_ERROR : 0) +
                   (setup->job->faults.is_instant && is_forward ? INTERRUPTION_ERROR : 0);
    double duration =
        fmax(recovery->times.duration, times.duration + (int)setup->cost_bound * error);
    if (cycles - times.rounds > recovery->left) {
        recovery->times = times;
        recovery->left = cycles - times.rounds;
    }
    recovery->times.duration = duration;
}

/* From 0 with all the spares that the supermen ask for, to 1 with one for each lost rank. Their
 * time goes with the inverse of their number. */
static double shortage_of(const ReplicaSetup *setup, const GArray *outages, double idle)
{
    double wanted = workload_spares_per_rank(&setup->job->workload, setup->strategy);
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
    ModelledRecovery recovery = {.left = -HUGE_VAL, .gain = HUGE_VAL};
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
        recovery.gain = fmin(recovery.gain, left + response.early.rounds - delayed);
    }
    /* A set-up from counted work grows with the lost region, but was measured for one fault. */
    if (outages->len > 1 && setup->cost_bound == BOUND_HIGH &&
        setup->job->workload.setup_time.is_automatic)
        recovery.times.duration += recovery.times.repair;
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

double recovery_model_counted_cycles(const ReplicaSetup *setup, double cycles)
{
    return fmax(0, floor(cycles + setup->corrected_share));
}

double recovery_model_counted_rounds(const ReplicaSetup *setup, RecoveryTimes times, double cycles)
{
    return setup->strategy == STRATEGY_LR
               ? 0
               : fmin(times.rounds, recovery_model_counted_cycles(setup, cycles - times.repair));
}

/* Where in its last cycle the real job converges is not known from a proxy, so it is drawn. */
double recovery_model_whole_cycles(const ReplicaSetup *setup, double left, double rounding_draw)
{
    return fmax(1, ceil(left - (setup->is_estimate ? rounding_draw : setup->spare_cycle)));
}
