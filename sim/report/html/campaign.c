/* The figures of a campaign, or of a sweep of them. */
#include "sim/base/text.h"
#include "sim/report/html/figures.h"
#include "sim/report/main_figures.h"
#include "sim/report/pivot.h"

#include <math.h>

typedef struct {
    const char *name, *title, *axis;
    Statistics (*measure)(const StrategyFigures *figures);
    double factor; /* into the unit of the axis */
} CampaignFigure;

static Statistics efficiency(const StrategyFigures *figures)
{
    return figures->efficiency;
}

static Statistics energy_j(const StrategyFigures *figures)
{
    return figures->energy_j;
}

/* One strategy's mean in each campaign, from x = `first_x` on. True if any of them has one. */
static bool add_points(Dataset *points, const Results *results, CampaignFigure figure,
                       Strategy strategy, double first_x)
{
    bool has_values = false;
    for (int i = 0; i < results->count; i++) {
        const StrategyFigures *figures = result_strategy(&results->items[i]->campaign, strategy);
        Statistics own = figures ? figure.measure(figures) : (Statistics){.mean = nan("")};
        dataset_add_row(points);
        dataset_real(points, "x", i + first_x);
        dataset_real(points, "mean", figure.factor * own.mean);
        dataset_real(points, "ci95", figure.factor * fmax(0, own.ci95));
        has_values |= !isnan(own.mean);
    }
    return has_values;
}

/* Strategies stand side by side at each setting; a lone campaign has the strategies as its axis. */
static void campaign_figure(Page *page, const Results *results, CampaignFigure figure)
{
    bool is_swept = results->is_sweep;
    const CampaignFigures *first = &results->items[0]->campaign;
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; is_swept && i < results->count; i++)
        g_ptr_array_add(labels,
                        pivot_label(results->items[i]->varied, results->items[i]->varied_count));
    Plot *plot = plot_create(860, is_swept ? 520 : 300);
    g_autoptr(GString) layers = g_string_new("plot ");
    bool has_values = false;
    for (int number = 0; number < first->strategy_count; number++) {
        Strategy strategy = first->strategies[number].strategy;
        g_autoptr(Dataset) points = dataset_create();
        has_values |=
            add_points(points, results, figure, strategy,
                       is_swept ? 0.06 * (number - (first->strategy_count - 1) / 2.0) : number);
        g_autofree char *block = g_strdup_printf("strategy%d", number);
        plot_data(plot, block, points, WORDS("x", "mean", "ci95"));
        g_string_append_printf(layers, "$%s with yerrorbars ls %d ps 0.9 title %s, ", block,
                               (int)strategy + 1,
                               is_swept ? plot_text(plot, STRATEGY_WORDS[strategy]) : "''");
        if (!is_swept) {
            g_ptr_array_add(labels, g_strdup(STRATEGY_WORDS[strategy]));
            g_string_append_printf(
                layers,
                "'' using 1:2:(sprintf('%%.6g', $2)) with labels left offset 1,0 notitle, ");
        }
    }
    if (!has_values) {
        plot_finish(plot, false);
        return;
    }
    plot_categories(plot, "x", labels);
    plot_command(plot,
                 "set xrange [-0.5:%u-0.5]; set offsets 0, 0, graph 0.1, graph 0.1; set key above "
                 "horizontal; set format y '%%.7g'",
                 labels->len);
    plot_command(plot, "set ylabel '%s'; %s\n%s", figure.axis,
                 is_swept ? "set xtics rotate by 45 right font ',10'" : "", layers->str);
    g_autoptr(Dataset) rows = main_figures(results);
    page_figure(page, figure.name, figure.title,
                "Means over the replicas, with their 95% intervals.", plot, rows);
}

void figures_of_campaigns(Page *page, const Results *results)
{
    if (results->is_sweep)
        figure_of_winners(page, results);
    figures_of_losses(page, results);
    campaign_figure(
        page, results,
        (CampaignFigure){"efficiency", "Efficiency", "work / time (%)", efficiency, 100});
    campaign_figure(page, results,
                    (CampaignFigure){"energy", "Energy", "kWh", energy_j, 1 / 3.6e6});
}
