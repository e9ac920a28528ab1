#include "sim/campaign/sensitivity.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Faults for all the places together, and the limits on the replicas that have them. */
enum { ENOUGH_FAULTS = 120000, LEAST_REPLICAS = 8, MOST_REPLICAS = 10000 };

/* The scatter of replicas that meet fewer events than this says too little about them. */
enum { ENOUGH_EVENTS = 10 };

int sensitivity_replicas(int replicas, double faults, int places)
{
    double enough = ceil(ENOUGH_FAULTS / (places * fmax(faults, 1e-9)));
    return (int)fmin(replicas, CLAMP(enough, LEAST_REPLICAS, MOST_REPLICAS));
}

static Shift shift_from(const Shift *base, const ReplicaSetup *setup, int replicas)
{
    Shift shift = {0};
    for (int number = 0; number < replicas; number++) {
        Replica replica = replica_run(setup, number);
        for (int i = 0; i < MEASURE_COUNT; i++)
            shift.measures[i] += replica.measures[i];
    }
    for (int i = 0; i < MEASURE_COUNT; i++)
        shift.measures[i] = shift.measures[i] / replicas - base->measures[i];
    return shift;
}

/* The share of the work that events at this rate undo, each by half of `span_s`; but 0 if the
 * replicas meet enough of them for their scatter to show it. */
static double unsampled_share(const CampaignKeys *keys, double rate, double span_s)
{
    bool is_sampled = rate * keys->work_s * keys->replicas >= ENOUGH_EVENTS;
    return is_sampled ? 0 : rate * fmin(span_s, keys->work_s) / 2;
}

/* Of any fault, and of the loss of a chain's copy in memory. */
static Shift rare_losses(const ReplicaSetup *setup, const Shift *means)
{
    const CampaignKeys *keys = &setup->job->scenario->campaign;
    const FaultSchedule *faults = &setup->job->faults;
    const CheckpointPolicy *policy = &setup->checkpoints;
    double span_s = !keys->chained || !strategy_rolls_back(setup->strategy) ? setup->solve_s.value
                    : setup->strategy == STRATEGY_CHECKPOINT
                        ? policy->levels[FIRST_LEVEL].interval_s
                        : HUGE_VAL;
    double share = unsampled_share(keys, 1 / faults->mtbf_s, span_s + 2 * faults->detection_s);
    if (setup->partners && keys->chained)
        share += unsampled_share(keys, policy->loss_rate,
                                 policy->level_count > 1 ? policy->levels[SECOND_LEVEL].interval_s
                                                         : HUGE_VAL);
    double time_s = means->measures[MEASURE_TIME];
    return (Shift){{[MEASURE_TIME] = share * time_s,
                    [MEASURE_LOST + LOST_CYCLES] = share * time_s,
                    [MEASURE_EFFICIENCY] = -share * means->measures[MEASURE_EFFICIENCY],
                    [MEASURE_ENERGY] = share * means->measures[MEASURE_ENERGY]}};
}

Sensitivity sensitivity_find(const ReplicaSetup *setup, int replicas)
{
    PlaceDesign places = setup->responses->places;
    Sensitivity sensitivity = {.by_place = g_new0(Shift, (guint)places.count), .places = places};
    Shift base = shift_from(&(Shift){0}, setup, replicas);
    sensitivity.rare = rare_losses(setup, &base);
    for (int side = 0; side < 2; side++) {
        ReplicaSetup cost = *setup;
        ReplicaSetup solve = *setup;
        cost.cost_bound = solve.solve_bound = side == 0 ? BOUND_LOW : BOUND_HIGH;
        sensitivity.cost[side] = shift_from(&base, &cost, replicas);
        if (setup->is_estimate)
            sensitivity.solve[side] = shift_from(&base, &solve, replicas);
    }
    ReplicaSetup at_place = *setup;
    for (at_place.place = 0; at_place.place < places.count; at_place.place++)
        sensitivity.by_place[at_place.place] = shift_from(&base, &at_place, replicas);
    return sensitivity;
}

void sensitivity_clear(Sensitivity *sensitivity)
{
    g_free(sensitivity->by_place);
}

static double net(const Shift *own, const Shift *minus, int index, ReplicaMeasure measure)
{
    return own[index].measures[measure] - (minus ? minus[index].measures[measure] : 0);
}

/* With one place from each stratum, the steps between neighbouring strata give the variance. They
 * include the trend across the strata, so this errs on the wide side. If all nodes were taken, only
 * the steps within a node count. */
static double places_error(const Sensitivity *own, const Sensitivity *minus, ReplicaMeasure measure)
{
    const Shift *other = minus ? minus->by_place : NULL;
    double steps = 0;
    double squares = 0;
    for (int i = 1; i < own->places.count; i++) {
        if (own->places.per_node > 0 && i % own->places.per_node == 0)
            continue;
        squares += pow(
            net(own->by_place, other, i, measure) - net(own->by_place, other, i - 1, measure), 2);
        steps++;
    }
    return gsl_cdf_tdist_Pinv(0.975, 2 * steps / 3) *
           sqrt(squares / (2 * steps * own->places.count));
}

/* Adds an independent source of error, which moves the mean by one of these. */
static void add_bounds(MeanError *error, double one, double other)
{
    error->below = hypot(error->below, fmin(0, fmin(one, other)));
    error->above = hypot(error->above, fmax(0, fmax(one, other)));
}

/* Two strategies share their solve and their places, but their faults' costs err separately. */
MeanError sensitivity_error(const Sensitivity *own, const Sensitivity *minus,
                            ReplicaMeasure measure)
{
    MeanError error = {.places = places_error(own, minus, measure)};
    const Shift *other = minus ? minus->solve : NULL;
    add_bounds(&error, net(own->solve, other, 0, measure), net(own->solve, other, 1, measure));
    add_bounds(&error, own->cost[0].measures[measure], own->cost[1].measures[measure]);
    add_bounds(&error, net(&own->rare, minus ? &minus->rare : NULL, 0, measure), 0);
    if (minus)
        add_bounds(&error, -minus->cost[0].measures[measure], -minus->cost[1].measures[measure]);
    return error;
}
