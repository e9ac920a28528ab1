/* The time that a campaign loses: by cause, over the replicas, and between strategies. */
#include "sim/base/text.h"
#include "sim/report/campaign_phrases.h"
#include "sim/report/html/figures.h"
#include "sim/report/main_figures.h"
#include "sim/report/pivot.h"

#include <math.h>

enum { MOST_BARS = 60 };

/* A cause that gained time has no width. */
static void add_bar(Dataset *parts, guint bar, const StrategyFigures *figures)
{
    double total_s = 0;
    for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++)
        total_s += fmax(0, figures->lost_s[cause]);
    dataset_add_row(parts);
    dataset_count(parts, "bar", bar);
    dataset_real(parts, "start", 0);
    double end = 0;
    for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++) {
        end += total_s > 0 ? 100 * fmax(0, figures->lost_s[cause]) / total_s : 0;
        dataset_real(parts, LOST_CAUSE_WORDS[cause], end);
    }
}

static void draw_causes(Plot *plot, const Dataset *parts)
{
    plot_data(plot, "parts", parts,
              WORDS("bar", "start", LOST_CAUSE_WORDS[0], LOST_CAUSE_WORDS[1], LOST_CAUSE_WORDS[2],
                    LOST_CAUSE_WORDS[3], LOST_CAUSE_WORDS[4], LOST_CAUSE_WORDS[5]));
    plot_command(plot,
                 "unset grid; set key above horizontal; set xrange [0:100]; set yrange "
                 "[%u-0.5:-0.5]; set rmargin 19; set xlabel 'share of the time lost (%%)'",
                 parts->rows->len);
    g_autoptr(GString) layers = g_string_new("plot ");
    for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++)
        g_string_append_printf(
            layers, "$parts using 2:1:%u:%u:($1-0.35):($1+0.35) with boxxyerror ls %u title '%s', ",
            2 + cause, 3 + cause, 1 + cause, LOST_CAUSE_LABELS[cause]);
    plot_command(plot, "%s", layers->str);
}

static void causes_figure(Page *page, const Results *results)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) totals = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(Dataset) parts = dataset_create();
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        g_autofree char *setting = pivot_label(result->varied, result->varied_count);
        for (int j = 0; j < result->campaign.strategy_count; j++) {
            const StrategyFigures *figures = &result->campaign.strategies[j];
            if (!figures->has_causes || figures->finished == 0)
                continue;
            add_bar(parts, labels->len, figures);
            g_ptr_array_add(labels, g_strconcat(setting, *setting ? ": " : "",
                                                STRATEGY_WORDS[figures->strategy], NULL));
            g_ptr_array_add(totals, g_strdup(text_duration_within(figures->time_s.mean -
                                                                      result->campaign.work_s,
                                                                  figures->time_s.ci95)
                                                 .text));
        }
    }
    if (labels->len == 0 || labels->len > MOST_BARS)
        return;
    Plot *plot = plot_create(860, 130 + (results->is_sweep ? 22 : 36) * (int)labels->len);
    plot_categories(plot, "y", labels);
    for (guint i = 0; i < totals->len; i++)
        plot_label(plot, 101, i, totals->pdata[i], "left");
    draw_causes(plot, parts);
    g_autoptr(Dataset) rows = main_figures(results);
    page_figure(page, "lost-time", "Where the time went",
                "Each bar is the mean time lost, which stands beside it with its 95% interval.",
                plot, rows);
}

static Dataset *quantile_rows(const StrategyFigures *figures)
{
    Dataset *rows = dataset_create();
    for (int i = 0; i < figures->lost_quantile_count; i++) {
        dataset_add_row(rows);
        dataset_text(rows, "strategy", STRATEGY_WORDS[figures->strategy]);
        dataset_real(rows, "share", (double)i / MAX(1, figures->lost_quantile_count - 1));
        dataset_real(rows, "lost", figures->lost_quantiles_s[i]);
    }
    return rows;
}

/* The axis is logarithmic if the strategies' medians are far apart. */
static void distribution_figure(Page *page, const CampaignFigures *campaign)
{
    Plot *plot = plot_create(860, 340);
    g_autoptr(Dataset) rows = dataset_create();
    g_autoptr(GString) layers = g_string_new("plot ");
    double least_s = HUGE_VAL;
    double most_s = 0;
    for (const StrategyFigures *own = campaign->strategies;
         own < campaign->strategies + campaign->strategy_count; own++) {
        if (own->lost_quantile_count == 0)
            continue;
        const char *name = STRATEGY_WORDS[own->strategy];
        g_autoptr(Dataset) points = quantile_rows(own);
        dataset_append(rows, points);
        plot_data(plot, name, points, WORDS("lost", "share"));
        g_string_append_printf(layers, "$%s using ($1/unit):(100*$2) with lines ls %u title '%s', ",
                               name, own->strategy + 1, name);
        least_s = fmin(least_s, own->lost_quantiles_s[own->lost_quantile_count / 2]);
        most_s = fmax(most_s, own->lost_quantiles_s[own->lost_quantile_count / 2]);
    }
    if (rows->rows->len == 0) {
        plot_finish(plot, false);
        return;
    }
    bool is_logarithmic = least_s > 0 && most_s > 20 * least_s;
    const char *unit = text_fitting_unit(is_logarithmic ? sqrt(least_s * most_s) : most_s);
    plot_command(plot,
                 "unit = %s; set xlabel 'time lost (%s)'; set ylabel 'replicas that lost no more "
                 "(%%)'; set yrange [0:100]; set key above horizontal; %s",
                 text_exact(text_time_unit(unit)).text, unit,
                 is_logarithmic ? "set logscale x" : "set offsets 1e-9, 1e-9, 0, 0");
    plot_command(plot, "%s", layers->str);
    page_figure(page, "distribution", "From replica to replica",
                "The distribution of the time lost, over the replicas that finished.", plot, rows);
}

static void add_difference(Dataset *rows, const Difference *difference)
{
    dataset_add_row(rows);
    dataset_text(rows, "first", STRATEGY_WORDS[difference->first]);
    dataset_text(rows, "second", STRATEGY_WORDS[difference->second]);
    dataset_count(rows, "replicas", difference->replicas);
    dataset_real(rows, "time.mean", difference->time_s.mean);
    dataset_real(rows, "time.ci95", difference->time_s.ci95);
    dataset_count(rows, "clear", difference->is_clear);
}

static void differences_figure(Page *page, const CampaignFigures *campaign)
{
    g_autoptr(Dataset) rows = dataset_create();
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    double reach_s = 0;
    for (int i = 0; i < campaign->difference_count; i++) {
        const Difference *own = &campaign->differences[i];
        if (own->replicas < 2)
            continue;
        add_difference(rows, own);
        g_ptr_array_add(labels, g_strconcat(STRATEGY_WORDS[own->first], " minus ",
                                            STRATEGY_WORDS[own->second], NULL));
        reach_s = fmax(reach_s, fabs(own->time_s.mean) + own->time_s.ci95);
    }
    if (labels->len == 0)
        return;
    const char *unit = text_fitting_unit(reach_s);
    double reach = reach_s > 0 ? 1.05 * reach_s / text_time_unit(unit) : 1;
    Plot *plot = plot_create(860, 100 + 32 * (int)labels->len);
    plot_categories(plot, "y", labels);
    for (guint i = 0; i < labels->len; i++)
        plot_label(plot, 1.02 * reach, i,
                   text_duration_within(dataset_number(rows, i, "time.mean"),
                                        dataset_number(rows, i, "time.ci95"))
                       .text,
                   "left");
    plot_data(plot, "pairs", rows, WORDS("time.mean", "time.ci95", "clear"));
    plot_command(plot,
                 "unit = %s; reach = %s; set xrange [-reach:reach]; set yrange [%u-0.5:-0.5]; set "
                 "xlabel 'difference in time (%s)'",
                 text_exact(text_time_unit(unit)).text, text_exact(reach).text, labels->len, unit);
    plot_command(plot, "unset key; set rmargin 19; set yzeroaxis lt 1 lc " GREY);
    plot_command(plot, "plot $pairs using ($1/unit):0:($2/unit):($3 > 0 ? 0x0072B2 : 0x8A8F98) "
                       "with xerrorbars lw 2 pt 7 ps 0.8 lc rgb variable");
    page_figure(page, "differences", "Paired differences",
                "Under the same faults, with 95% intervals. Left of zero the first strategy is the "
                "faster. Grey pairs cannot be told apart.",
                plot, rows);
}

void figures_of_losses(Page *page, const Results *results)
{
    causes_figure(page, results);
    if (results->is_sweep)
        return;
    distribution_figure(page, &results->items[0]->campaign);
    differences_figure(page, &results->items[0]->campaign);
}
