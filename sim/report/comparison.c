#include "sim/report/comparison.h"

#include "sim/base/text.h"
#include "sim/scenario/writer.h"
#include "solver/support/memory.h"

#include <math.h>

static const char *const UNIT_WORDS[] = {
    [UNIT_NONE] = "",    [UNIT_SECONDS] = "s",   [UNIT_CYCLES] = "cycles",
    [UNIT_JOULES] = "J", [UNIT_SHARE] = "share", NULL};

static void describe_value(Codec *codec, void *item)
{
    ComparedValue *value = item;
    unsigned form = NUMBER_NULLABLE | NUMBER_SIGNED;
    codec_begin(codec, CODEC_ITEM);
    if (value->word) {
        codec_literal(codec, "value", &value->word);
    } else {
        codec_number(codec, "value", &value->number.value, form);
        codec_number(codec, "low", &value->number.low, form);
        codec_number(codec, "high", &value->number.high, form);
    }
    codec_flag(codec, "distinct", &value->is_distinct);
    codec_end(codec);
}

static void describe_row(Codec *codec, void *item)
{
    ComparedRow *row = item;
    codec_text(codec, CODEC_KEY, &row->name);
    codec_begin(codec, CODEC_ITEM);
    row->unit = codec_choice(codec, "unit", row->unit, UNIT_WORDS);
    row->values = codec_list(codec, "values", row->values, &row->count,
                             &(CodecType){describe_value, sizeof(ComparedValue)});
    codec_end(codec);
}

static void describe_comparison(Codec *codec, void *record)
{
    static const CodecType ROW = {describe_row, sizeof(ComparedRow)};
    ResultComparison *comparison = record;
    codec_integer(codec, "version", &(int){FORMAT_VERSION});
    codec_choice(codec, "kind", 0, WORDS("comparison"));
    codec_texts(codec, "results", &comparison->names);
    comparison->settings =
        codec_map(codec, "settings", comparison->settings, &comparison->setting_count, &ROW);
    comparison->figures =
        codec_map(codec, "figures", comparison->figures, &comparison->figure_count, &ROW);
}

const CodecType COMPARISON_FORMAT = {describe_comparison, sizeof(ResultComparison)};

static ComparedRow row_create(const char *name, FigureUnit unit, int count)
{
    ComparedRow row = {g_strdup(name), unit, NEW(ComparedValue, count), count};
    for (int i = 0; i < count; i++)
        row.values[i].number = interval_exact(nan(""));
    return row;
}

/* False if either is missing, or lacks its interval. */
static bool are_distinct(const ComparedValue *a, const ComparedValue *b)
{
    double rounding = 1e-6 * fabs(a->number.value);
    if (!a->word || !b->word)
        return a->number.high + rounding < b->number.low ||
               b->number.high + rounding < a->number.low;
    g_autofree char *first = literal_quote(a->word);
    g_autofree char *second = literal_quote(b->word);
    return !g_str_equal(first, second);
}

/* True if any is distinct. */
static bool mark_distinct(ComparedRow *row)
{
    bool has_any = false;
    for (int i = 1; i < row->count; i++)
        has_any |= row->values[i].is_distinct = are_distinct(&row->values[0], &row->values[i]);
    return has_any;
}

static void add_setting(ResultComparison *comparison, const Results *results, const Key *key)
{
    ComparedRow row =
        row_create(key->name, key->type == KEY_DURATION ? UNIT_SECONDS : UNIT_NONE, results->count);
    for (int i = 0; i < results->count; i++)
        row.values[i].word = scenario_value(results->items[i]->job.scenario, key);
    if (mark_distinct(&row)) {
        *APPEND(comparison->settings, comparison->setting_count) = row;
        return;
    }
    for (int i = 0; i < row.count; i++)
        literal_unref(row.values[i].word);
    g_free(row.values);
    g_free(row.name);
}

/* Where one result's figures go. */
typedef struct {
    ResultComparison *comparison;
    int result;
    const char *prefix; /* of their names */
} Column;

static ComparedValue *value_in(Column column, const char *name, FigureUnit unit)
{
    ResultComparison *comparison = column.comparison;
    g_autofree char *whole = g_strconcat(column.prefix, name, NULL);
    int row = 0;
    while (row < comparison->figure_count && !g_str_equal(comparison->figures[row].name, whole))
        row++;
    if (row == comparison->figure_count)
        *APPEND(comparison->figures, comparison->figure_count) =
            row_create(whole, unit, (int)comparison->names->len);
    return &comparison->figures[row].values[column.result];
}

static void set_number(Column column, const char *name, FigureUnit unit, Interval number)
{
    if (!isnan(number.value))
        value_in(column, name, unit)->number = number;
}

static void set_word(Column column, const char *name, const char *word)
{
    value_in(column, name, UNIT_NONE)->word = literal_of_text(word);
}

static Interval around(double mean, double margin)
{
    return (Interval){mean, mean - margin, mean + margin};
}

/* What is only a proxy's stands in rows of its own. */
static void add_run(Column column, const Result *result)
{
    const RunFigures *run = &result->run;
    bool is_whole = result->job.fidelity.is_whole_mesh;
    set_word(column, "status", STATUS_WORDS[run->solve.convergence.status]);
    column.prefix = is_whole || run->has_cost ? "" : "proxy.";
    set_number(column, "time", UNIT_SECONDS, result_job_time_s(run));
    set_number(column, "cost.time", UNIT_SECONDS, run->cost.time_s);
    set_number(column, "cost.cycles", UNIT_CYCLES, run->cost.cycles);
    set_number(column, "cost.baseline_time", UNIT_SECONDS, run->cost.baseline_time_s);
    set_number(column, "cost.baseline_cycles", UNIT_CYCLES, run->cost.baseline_cycles);
    column.prefix = is_whole ? "" : "proxy.";
    set_number(column, "energy", UNIT_JOULES, interval_exact(run->solve.convergence.energy_j));
    set_number(column, "messages", UNIT_NONE, interval_exact(run->solve.convergence.messages));
    set_number(column, "solution.max_error", UNIT_NONE, interval_exact(run->solve.max_error));
}

static void add_program(Column column, const ProgramRunFigures *run)
{
    const ProgramFigures *figures = &run->figures;
    set_word(column, "status", PROGRAM_STATUS_WORDS[figures->status]);
    set_number(column, "exit_code", UNIT_NONE, interval_exact(figures->exit_code));
    set_number(column, "time", UNIT_SECONDS, interval_exact(figures->time_s));
    set_number(column, "extra_time", UNIT_SECONDS, interval_exact(run->extra_s));
    set_number(column, "lost_ranks", UNIT_NONE, interval_exact(figures->death_count));
    set_number(column, "messages", UNIT_NONE, interval_exact(figures->messages));
}

static void add_strategy(Column column, const CampaignFigures *campaign,
                         const StrategyFigures *figures)
{
    g_autofree char *prefix = g_strconcat(STRATEGY_WORDS[figures->strategy], ".", NULL);
    column.prefix = prefix;
    Proportion ran_out = figures->out_of_spares;
    set_number(column, "finished", UNIT_SHARE,
               interval_exact((double)figures->finished / campaign->replicas));
    set_number(column, "efficiency", UNIT_SHARE,
               around(figures->efficiency.mean, figures->efficiency.ci95));
    set_number(column, "lost", UNIT_SECONDS, result_lost_s(campaign, figures));
    for (LostCause cause = 0; figures->has_causes && cause < LOST_CAUSE_COUNT; cause++) {
        g_autofree char *name = g_strconcat("lost.", LOST_CAUSE_WORDS[cause], NULL);
        set_number(column, name, UNIT_SECONDS,
                   around(figures->lost_s[cause], figures->lost_ci95_s[cause]));
    }
    set_number(column, "energy", UNIT_JOULES,
               around(figures->energy_j.mean, figures->energy_j.ci95));
    set_number(column, "out_of_spares", UNIT_SHARE,
               (Interval){ran_out.mean, ran_out.low, ran_out.high});
    if (figures->has_causes)
        set_number(column, "spares_needed.p99", UNIT_NONE,
                   interval_exact(figures->spares_needed[NEEDED_P99]));
}

static void add_campaign(Column column, const CampaignFigures *campaign)
{
    set_word(column, "best", campaign->has_best ? STRATEGY_WORDS[campaign->best] : "unfinished");
    set_number(column, "mtbf", UNIT_SECONDS, interval_exact(campaign->mtbf_s));
    set_number(column, "solve.time", UNIT_SECONDS, interval_exact(campaign->solve_s));
    for (int i = 0; i < campaign->strategy_count; i++)
        add_strategy(column, campaign, &campaign->strategies[i]);
}

static void add_fit(Column column, const FitFigures *fit)
{
    set_word(column, "file", fit->file);
    set_word(column, "best", FAMILY_WORDS[fit->best]);
    set_number(column, "events", UNIT_NONE, interval_exact(fit->events));
    set_number(column, "span", UNIT_SECONDS, interval_exact(fit->span_s));
    set_number(column, "mtbf", UNIT_SECONDS, interval_exact(fit->mtbf_s));
    for (Family family = 0; family < FAMILY_COUNT; family++) {
        column.prefix = FAMILY_WORDS[family];
        if (family != EXPONENTIAL)
            set_number(column, ".shape", UNIT_NONE,
                       interval_exact(fit->distributions[family].shape));
    }
}

ResultComparison comparison_create(const Results *results, GPtrArray *names)
{
    ResultComparison comparison = {.names = g_ptr_array_ref(names)};
    ResultKind kind = results->items[0]->kind;
    for (const Key *key = SCENARIO_KEYS; kind != RESULT_FIT && key->name; key++)
        add_setting(&comparison, results, key);
    for (int i = 0; i < results->count; i++) {
        Column column = {&comparison, i, ""};
        if (kind == RESULT_RUN)
            add_run(column, results->items[i]);
        else if (kind == RESULT_PROGRAM)
            add_program(column, &results->items[i]->program);
        else if (kind == RESULT_CAMPAIGN)
            add_campaign(column, &results->items[i]->campaign);
        else
            add_fit(column, &results->items[i]->fit);
    }
    for (int i = 0; i < comparison.figure_count; i++)
        mark_distinct(&comparison.figures[i]);
    return comparison;
}
