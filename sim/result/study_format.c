#include "sim/result/study_format.h"

#include "sim/result/outcome_format.h"

#include <math.h>

void study_describe_interval(Codec *codec, const char *name, Interval *interval)
{
    unsigned form = NUMBER_NULLABLE | NUMBER_SIGNED;
    codec_begin(codec, name);
    codec_number(codec, "value", &interval->value, form);
    codec_number(codec, "low", &interval->low, form);
    codec_number(codec, "high", &interval->high, form);
    codec_end(codec);
    bool is_unknown = isnan(interval->value) && isnan(interval->low) && isnan(interval->high);
    codec_require(codec, name,
                  is_unknown ||
                      (interval->low <= interval->value && interval->value <= interval->high),
                  "must have 'low', 'value' and 'high' in that order, or all null");
}

/* They exist once there are enough values, unless each value may be missing too. */
static void describe_statistics(Codec *codec, const char *name, Statistics *statistics, int values)
{
    unsigned form = values > 0 ? NUMBER_REAL : NUMBER_NULLABLE;
    codec_begin(codec, name);
    codec_number(codec, "mean", &statistics->mean, form);
    codec_number(codec, "ci95", &statistics->ci95, values > 1 ? NUMBER_REAL : NUMBER_NULLABLE);
    codec_number(codec, "p05", &statistics->p05, form);
    codec_number(codec, "p95", &statistics->p95, form);
    codec_end(codec);
}

static void describe_strategy(Codec *codec, void *item)
{
    StrategyFigures *figures = item;
    figures->strategy = codec_choice(codec, CODEC_KEY, figures->strategy, STRATEGY_WORDS);
    codec_begin(codec, CODEC_ITEM);
    if (codec_has(codec, "finished", false)) /* it comes last, but says what the others must be */
        codec_integer(codec, "finished", &figures->finished);
    describe_statistics(codec, "time", &figures->time_s, figures->finished);
    describe_statistics(codec, "efficiency", &figures->efficiency, figures->finished);
    describe_statistics(codec, "faults", &figures->faults, figures->finished);
    describe_statistics(codec, "energy", &figures->energy_j, 0);
    describe_statistics(codec, "spares_used", &figures->spares_used, figures->finished);
    describe_statistics(codec, "spares_peak", &figures->spares_peak, figures->finished);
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
    if (figures->strategy == STRATEGY_CHECKPOINT) {
        codec_begin(codec, "checkpoint");
        outcome_describe_policy(codec, &figures->checkpoints);
        codec_end(codec);
    }
    codec_end(codec);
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

void study_describe_campaign(Codec *codec, CampaignFigures *campaign)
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
    campaign->fault_costs =
        codec_list(codec, "fault_costs", campaign->fault_costs, &campaign->fault_cost_count,
                   &(CodecType){describe_fault_cost, sizeof(FaultCost)});
}

static void describe_distribution(Codec *codec, const char *name, FittedDistribution *fitted)
{
    codec_begin(codec, name);
    codec_number(codec, "shape", &fitted->shape, NUMBER_REAL);
    codec_number(codec, "scale", &fitted->scale_s, NUMBER_REAL);
    codec_number(codec, "mean", &fitted->mean_s, NUMBER_NULLABLE); /* a lognormal's can overflow */
    codec_number(codec, "log_likelihood", &fitted->log_likelihood, NUMBER_SIGNED);
    codec_number(codec, "aic", &fitted->aic, NUMBER_SIGNED);
    codec_number(codec, "ks_statistic", &fitted->ks_statistic, NUMBER_REAL);
    codec_number(codec, "p_value", &fitted->p_value, NUMBER_REAL);
    codec_end(codec);
}

static void describe_curve_point(Codec *codec, void *item)
{
    FitCurvePoint *point = item;
    codec_begin(codec, CODEC_ITEM);
    codec_number(codec, "gap", &point->gap_s, NUMBER_REAL);
    codec_number(codec, "observed", &point->observed, NUMBER_REAL);
    for (Family family = 0; family < FAMILY_COUNT; family++)
        codec_number(codec, FAMILY_WORDS[family], &point->fitted[family],
                     NUMBER_NULLABLE | NUMBER_SIGNED);
    codec_end(codec);
}

void study_describe_fit(Codec *codec, FitFigures *fit)
{
    codec_text(codec, "file", &fit->file);
    codec_integer(codec, "rows", &fit->rows);
    codec_integer(codec, "events", &fit->events);
    codec_integer(codec, "gaps", &fit->gaps);
    codec_number(codec, "span", &fit->span_s, NUMBER_REAL);
    for (Family family = 0; family < FAMILY_COUNT; family++)
        describe_distribution(codec, FAMILY_WORDS[family], &fit->distributions[family]);
    codec_number(codec, "mtbf", &fit->mtbf_s, NUMBER_REAL);
    fit->best = codec_choice(codec, "best", fit->best, FAMILY_WORDS);
    codec_text(codec, "snippet", &fit->snippet);
    fit->curves = codec_list(codec, "curves", fit->curves, &fit->curve_count,
                             &(CodecType){describe_curve_point, sizeof(FitCurvePoint)});
}

static void describe_host_kind(Codec *codec, void *item)
{
    HostTally *kind = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "cores", &kind->cores);
    codec_number(codec, "speed", &kind->flop_per_s, NUMBER_REAL);
    codec_text(codec, "topology", &kind->topology);
    codec_integer(codec, "count", &kind->count);
    codec_end(codec);
}

static void describe_link_kind(Codec *codec, void *item)
{
    LinkTally *kind = item;
    codec_begin(codec, CODEC_ITEM);
    codec_text(codec, "role", &kind->role);
    codec_number(codec, "bandwidth", &kind->bytes_per_s, NUMBER_REAL);
    codec_number(codec, "latency", &kind->latency_s, NUMBER_REAL);
    codec_integer(codec, "count", &kind->count);
    codec_end(codec);
}

void study_describe_platform(Codec *codec, CheckFigures *check)
{
    codec_begin(codec, "platform");
    codec_text(codec, "file", &check->platform_file);
    codec_integer(codec, "hosts", &check->hosts);
    codec_number(codec, "cores", &check->cores, NUMBER_COUNT);
    check->host_kinds = codec_list(codec, "host_kinds", check->host_kinds, &check->host_kind_count,
                                   &(CodecType){describe_host_kind, sizeof(HostTally)});
    check->link_kinds = codec_list(codec, "link_kinds", check->link_kinds, &check->link_kind_count,
                                   &(CodecType){describe_link_kind, sizeof(LinkTally)});
    codec_number(codec, "message_latency", &check->message_latency_s, NUMBER_REAL);
    codec_end(codec);
}
