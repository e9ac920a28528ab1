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

static void describe_columns(Codec *codec, FitFigures *fit)
{
    codec_begin(codec, "columns");
    codec_text(codec, "time", &fit->time_column);
    if (codec_has_value(codec, "location", fit->location_column))
        codec_text(codec, "location", &fit->location_column);
    if (codec_has_value(codec, "repair", fit->repair_column))
        codec_text(codec, "repair", &fit->repair_column);
    codec_end(codec);
}

static void describe_repair(Codec *codec, RepairFigures *repair)
{
    codec_begin(codec, "repair_time");
    codec_integer(codec, "count", &repair->count);
    codec_number(codec, "mean", &repair->mean_s, NUMBER_REAL);
    codec_number(codec, "median", &repair->median_s, NUMBER_REAL);
    codec_number(codec, "p95", &repair->p95_s, NUMBER_REAL);
    codec_end(codec);
}

void study_describe_fit(Codec *codec, FitFigures *fit)
{
    codec_text(codec, "file", &fit->file);
    if (codec_has(codec, "columns", fit->time_column))
        describe_columns(codec, fit);
    if (codec_has(codec, "repair_time", fit->repair.count > 0))
        describe_repair(codec, &fit->repair);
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
    if (codec_has(codec, "sharing", kind->sharing))
        codec_text(codec, "sharing", &kind->sharing);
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
