#include "sim/result/campaign_format.h"

#include "sim/result/outcome_format.h"
#include "sim/result/study_format.h"

/* They exist once there are enough values, unless each value may be missing too. */
static void describe_statistics(Codec *codec, const char *name, Statistics *statistics, int values,
                                unsigned sign)
{
    unsigned form = sign | (values > 0 ? NUMBER_REAL : NUMBER_NULLABLE);
    codec_begin(codec, name);
    codec_number(codec, "mean", &statistics->mean, form);
    codec_number(codec, "ci95", &statistics->ci95, values > 1 ? NUMBER_REAL : NUMBER_NULLABLE);
    codec_number(codec, "p05", &statistics->p05, form);
    codec_number(codec, "p95", &statistics->p95, form);
    codec_end(codec);
}

static void describe_uncertainty(Codec *codec, Uncertainty *uncertainty, int values)
{
    unsigned form = values > 1 ? NUMBER_REAL : NUMBER_NULLABLE;
    codec_begin(codec, "uncertainty");
    codec_number(codec, "replicas", &uncertainty->replicas, form);
    codec_number(codec, "places", &uncertainty->places, form);
    codec_number(codec, "cost", &uncertainty->cost, form);
    codec_end(codec);
}

static void describe_numbers(Codec *codec, const char *name, const char *const *words,
                             double *numbers, unsigned form)
{
    codec_begin(codec, name);
    for (int i = 0; words[i]; i++)
        codec_number(codec, words[i], &numbers[i], form);
    codec_end(codec);
}

static void describe_quantile(Codec *codec, void *seconds)
{
    codec_number(codec, CODEC_ITEM, seconds, NUMBER_SIGNED);
}

static void describe_causes(Codec *codec, StrategyFigures *figures)
{
    unsigned form = figures->finished > 0 ? NUMBER_REAL : NUMBER_NULLABLE;
    describe_numbers(codec, "lost", LOST_CAUSE_WORDS, figures->lost_s, form | NUMBER_SIGNED);
    describe_numbers(codec, "lost_ci95", LOST_CAUSE_WORDS, figures->lost_ci95_s,
                     figures->finished > 1 ? NUMBER_REAL : NUMBER_NULLABLE);
    figures->lost_quantiles_s =
        codec_list(codec, "lost_quantiles", figures->lost_quantiles_s,
                   &figures->lost_quantile_count, &(CodecType){describe_quantile, sizeof(double)});
    describe_uncertainty(codec, &figures->uncertainty_s, figures->finished);
    codec_number(codec, "checkpoints_lost", &figures->checkpoints_lost, NUMBER_REAL);
    describe_numbers(codec, "spares_needed", NEEDED_WORDS, figures->spares_needed,
                     NUMBER_COUNT | NUMBER_NULLABLE);
}

static void describe_strategy(Codec *codec, void *item)
{
    StrategyFigures *figures = item;
    figures->strategy = codec_choice(codec, CODEC_KEY, figures->strategy, STRATEGY_WORDS);
    codec_begin(codec, CODEC_ITEM);
    if (codec_has(codec, "finished", false)) /* it comes last, but says what the others must be */
        codec_integer(codec, "finished", &figures->finished);
    describe_statistics(codec, "time", &figures->time_s, figures->finished, NUMBER_REAL);
    describe_statistics(codec, "efficiency", &figures->efficiency, figures->finished, NUMBER_REAL);
    describe_statistics(codec, "faults", &figures->faults, figures->finished, NUMBER_REAL);
    describe_statistics(codec, "energy", &figures->energy_j, 0, NUMBER_REAL);
    describe_statistics(codec, "spares_used", &figures->spares_used, figures->finished,
                        NUMBER_REAL);
    describe_statistics(codec, "spares_peak", &figures->spares_peak, figures->finished,
                        NUMBER_REAL);
    codec_begin(codec, "out_of_spares");
    codec_number(codec, "mean", &figures->out_of_spares.mean, NUMBER_REAL);
    codec_number(codec, "ci95", &figures->out_of_spares.ci95, NUMBER_REAL);
    codec_number(codec, "low", &figures->out_of_spares.low, NUMBER_REAL);
    codec_number(codec, "high", &figures->out_of_spares.high, NUMBER_REAL);
    codec_end(codec);
    codec_integer(codec, "finished", &figures->finished);
    figures->has_mean_time = codec_has(codec, "mean_time", figures->has_mean_time);
    if (figures->has_mean_time)
        study_describe_interval(codec, "mean_time", &figures->mean_time_s);
    figures->has_causes = codec_has(codec, "lost", figures->has_causes);
    if (figures->has_causes)
        describe_causes(codec, figures);
    figures->has_checkpoints = figures->strategy == STRATEGY_CHECKPOINT ||
                               codec_has(codec, "checkpoint", figures->has_checkpoints);
    if (figures->has_checkpoints) {
        codec_begin(codec, "checkpoint");
        outcome_describe_policy(codec, &figures->checkpoints);
        codec_end(codec);
    }
    codec_end(codec);
}

static void describe_difference(Codec *codec, void *item)
{
    Difference *difference = item;
    codec_begin(codec, CODEC_ITEM);
    difference->first = codec_choice(codec, "first", difference->first, STRATEGY_WORDS);
    difference->second = codec_choice(codec, "second", difference->second, STRATEGY_WORDS);
    codec_integer(codec, "replicas", &difference->replicas);
    describe_statistics(codec, "time", &difference->time_s, difference->replicas, NUMBER_SIGNED);
    describe_uncertainty(codec, &difference->uncertainty_s, difference->replicas);
    difference->is_clear = codec_has_value(codec, "better", difference->is_clear);
    if (difference->is_clear)
        difference->better = codec_choice(codec, "better", difference->better, STRATEGY_WORDS);
    codec_end(codec);
}

static void describe_tie(Codec *codec, void *item)
{
    Strategy *strategy = item;
    *strategy = codec_choice(codec, CODEC_ITEM, *strategy, STRATEGY_WORDS);
}

static void describe_fault_cost(Codec *codec, void *item)
{
    FaultCost *cost = item;
    codec_begin(codec, CODEC_ITEM);
    cost->strategy = codec_choice(codec, "strategy", cost->strategy, STRATEGY_WORDS);
    cost->domain = codec_choice(codec, "domain", cost->domain, DOMAIN_WORDS);
    codec_flag(codec, "short_handed", &cost->short_handed);
    codec_integer(codec, "after_cycle", &cost->after_cycle);
    place_describe(codec, &cost->where);
    codec_number(codec, "extra_cycles", &cost->extra_cycles, NUMBER_COUNT | NUMBER_SIGNED);
    codec_number(codec, "extra_time", &cost->extra_s, NUMBER_SIGNED);
    cost->has_cost = codec_has(codec, "cost", cost->has_cost);
    if (cost->has_cost) {
        codec_begin(codec, "cost");
        study_describe_interval(codec, "cycles", &cost->cycles);
        study_describe_interval(codec, "time", &cost->time_s);
        codec_end(codec);
    }
    codec_end(codec);
}

void campaign_describe(Codec *codec, CampaignFigures *campaign)
{
    codec_number(codec, "work", &campaign->work_s, NUMBER_REAL);
    codec_integer(codec, "replicas", &campaign->replicas);
    codec_number(codec, "mtbf", &campaign->mtbf_s, NUMBER_NULLABLE);
    codec_begin(codec, "solve");
    codec_number(codec, "time", &campaign->solve_s, NUMBER_REAL);
    codec_integer(codec, "cycles", &campaign->solve_cycles);
    codec_number(codec, "partner_copy_time", &campaign->partner_copy_s, NUMBER_REAL);
    codec_end(codec);
    campaign->has_best = codec_has_value(codec, "best", campaign->has_best);
    if (campaign->has_best)
        campaign->best = codec_choice(codec, "best", campaign->best, STRATEGY_WORDS);
    campaign->strategies =
        codec_map(codec, "strategies", campaign->strategies, &campaign->strategy_count,
                  &(CodecType){describe_strategy, sizeof(StrategyFigures)});
    bool any_finished = false;
    for (int i = 0; i < campaign->strategy_count; i++)
        any_finished |= campaign->strategies[i].finished == campaign->replicas;
    const StrategyFigures *best = result_best_strategy(campaign);
    codec_require(codec, "best", campaign->has_best ? best && best->finished > 0 : !any_finished,
                  "must name one of the strategies that finished");
    campaign->has_differences = codec_has(codec, "differences", campaign->has_differences);
    if (campaign->has_differences) {
        campaign->ties = codec_list(codec, "tied_with_best", campaign->ties, &campaign->tie_count,
                                    &(CodecType){describe_tie, sizeof(Strategy)});
        campaign->differences =
            codec_list(codec, "differences", campaign->differences, &campaign->difference_count,
                       &(CodecType){describe_difference, sizeof(Difference)});
    }
    campaign->fault_costs =
        codec_list(codec, "fault_costs", campaign->fault_costs, &campaign->fault_cost_count,
                   &(CodecType){describe_fault_cost, sizeof(FaultCost)});
}
