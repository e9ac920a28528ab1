/* The figures of sweeps, campaigns and fits. */
#include "sim/base/text.h"
#include "sim/report/csv.h"
#include "sim/report/html/figures.h"
#include "sim/report/phrases.h"
#include "sim/report/pivot.h"

#include <math.h>

enum { MOST_COLUMNS = 24 };

typedef struct {
    const char *field, *name, *title;
} Measure;

static void heat_map(Plot *plot, const Pivot *pivot, const json_t *cells)
{
    plot_categories(plot, "x", pivot->columns);
    plot_categories(plot, "y", pivot->rows);
    plot_data(plot, "cells", cells, WORDS("column", "row", "value", "best"));
    plot_command(plot, "stats $cells using 3 nooutput; set cbrange [STATS_min:STATS_max + 1e-9 * "
                       "abs(STATS_max) + 1e-30]");
    plot_command(
        plot,
        "unset grid; unset key; unset border; set xrange [-0.5:%u-0.5]; set yrange [%u-0.5:-0.5]",
        pivot->columns->len, pivot->rows->len);
    plot_command(
        plot, "set palette defined (0 '#E3F1FA', 1 '#F6D9A8', 2 '#EC9566'); set cblabel 'seconds'");

    plot_command(
        plot, "plot $cells using 1:2:(0.49):(0.47):3 with boxxyerror lc palette, "
              "'' using 1:($4 > 0 ? $2 : NaN):(0.49):(0.47) with boxxyerror fs empty border lc rgb "
              "'black' lw 2.5, "
              "'' using 1:2:($3 == $3 ? sprintf('%%.4g', $3) : 'failed') with labels font ',11'");
}

static void line_chart(Plot *plot, const Pivot *pivot, const json_t *cells)
{
    plot_categories(plot, "x", pivot->rows);
    plot_data(plot, "cells", cells, WORDS("row", "value", "best"));
    plot_command(plot,
                 "set ylabel 'seconds'; set xrange [-0.5:%u-0.5]; set offsets 0, 0, graph 0.1, "
                 "graph 0.1; set key above",
                 pivot->rows->len);
    plot_command(plot, "plot $cells using 1:2 with linespoints ls 1 notitle, '' using 1:($3 > 0 ? "
                       "$2 : NaN) with points ls 2 pt 6 ps 1.8 title 'best'");
}

static void sweep_figure(Page *page, const json_t *results, const Pivot *pivot, Measure measure)
{
    const json_t *best = sweep_best(results, measure.field);
    if (!best)
        return;
    g_autoptr(json_t) cells = json_array();
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        const PivotCell *cell = &g_array_index(pivot->cells, PivotCell, i);
        double value = sweep_value(result, measure.field);
        json_array_append_new(cells, json_pack("{s:i, s:i, s:o, s:i}", "column", (int)cell->column,
                                               "row", (int)cell->row, "value", json_finite(value),
                                               "best", value == sweep_value(best, measure.field)));
    }
    bool is_line =
        json_object_size(json_object_get(best, "varied")) == 1 && pivot->rows->len <= MOST_COLUMNS;
    Plot *plot = plot_create(is_line ? 860 : MAX(860, 300 + 70 * (int)pivot->columns->len),
                             is_line ? 340 : 90 + 24 * (int)pivot->rows->len);
    (is_line ? line_chart : heat_map)(plot, pivot, cells);
    g_autoptr(json_t) rows = csv_rows_of_results(results);
    page_figure(page, measure.name, measure.title,
                is_line ? "The best setting is circled." : "The best settings are framed.", plot,
                rows);
}

void figures_of_sweep(Page *page, const json_t *results)
{
    bool has_faults = false;
    bool same_baseline = true;
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        has_faults |= json_at(result, "faults.0") != NULL;
        same_baseline &=
            json_number_at(result, "baseline.time") == json_number_at(results, "0.baseline.time");
    }
    Pivot pivot = pivot_create(results);
    if (has_faults)
        sweep_figure(
            page, results, &pivot,
            (Measure){"extra_time", "extra-time", "Extra time against the fault-free run"});
    if (!has_faults || !same_baseline)
        sweep_figure(page, results, &pivot, (Measure){"time", "time", "Time to solution"});
    pivot_clear(&pivot);
}

/* Strategies stand side by side at each setting; a lone campaign has the strategies as its axis. */
static void campaign_figure(Page *page, const json_t *results, Measure measure, const char *axis,
                            double factor)
{
    bool is_swept = json_at(results, "0.varied") != NULL;
    json_t *strategies = json_at(results, "0.strategies");
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; is_swept && i < json_array_size(results); i++)
        g_ptr_array_add(labels, phrase_setting(json_array_get(results, i)));
    Plot *plot = plot_create(860, is_swept ? 420 : 300);
    g_autoptr(GString) layers = g_string_new("plot ");
    bool has_values = false;
    int number = 0;
    for (void *at = json_object_iter(strategies); at;
         at = json_object_iter_next(strategies, at), number++) {
        const char *name = json_object_iter_key(at);
        g_autoptr(json_t) points = json_array();
        for (size_t i = 0; i < json_array_size(results); i++) {
            const json_t *figures = json_object_get(
                json_object_get(json_at(json_array_get(results, i), "strategies"), name),
                measure.field);
            double x =
                is_swept
                    ? (double)i + 0.06 * (number - ((double)json_object_size(strategies) - 1) / 2)
                    : number;
            json_array_append_new(
                points, json_pack("{s:f, s:o, s:o}", "x", x, "mean",
                                  json_finite(factor * json_number_at(figures, "mean")), "ci95",
                                  json_finite(factor * fmax(0, json_number_at(figures, "ci95")))));
            has_values |= !isnan(json_number_at(figures, "mean"));
        }
        g_autofree char *block = g_strdup_printf("strategy%d", number);
        plot_data(plot, block, points, WORDS("x", "mean", "ci95"));
        g_string_append_printf(layers, "$%s with yerrorlines ls %d ps 0.9 title %s, ", block,
                               number % 6 + 1, is_swept ? plot_text(plot, name) : "''");
        if (!is_swept) {
            g_ptr_array_add(labels, g_strdup(name));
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
    plot_command(plot, "set ylabel '%s'; %s\n%s", axis,
                 is_swept ? "set xtics rotate by 20 right" : "", layers->str);
    g_autoptr(json_t) rows = csv_rows_of_results(results);
    page_figure(page, measure.name, measure.title,
                "Means over the replicas, with 95% confidence intervals.", plot, rows);
}

void figures_of_campaigns(Page *page, const json_t *results)
{
    campaign_figure(page, results, (Measure){"efficiency", "efficiency", "Efficiency"},
                    "work / time (%)", 100);
    campaign_figure(page, results, (Measure){"energy", "energy", "Energy"}, "kWh", 1 / 3.6e6);
}

void figures_of_fit(Page *page, const json_t *result)
{
    const json_t *rows = json_object_get(result, "curves");
    if (json_array_size(rows) == 0)
        return;
    Plot *plot = plot_create(860, 400);
    plot_data(plot, "curves", rows,
              WORDS("gap", "observed", "exponential", "weibull", "lognormal", "gamma"));
    plot_command(plot,
                 "set logscale x; set format x '%%g'; set key top left; set yrange [0:1]; set "
                 "xlabel 'gap between failures (h)'; set ylabel 'share of gaps up to this'");
    plot_command(plot, "plot $curves using ($1/3600):2 with points lc rgb 'black' pt 6 ps 0.5 "
                       "title 'the log', for [i=1:4] '' using ($1/3600):i+2 "
                       "with lines ls i title word('exponential Weibull lognormal gamma', i)");
    page_figure(
        page, "fit", "The log against the fits",
        "Cumulative distributions, fitted by maximum likelihood. The data has gaps in seconds.",
        plot, rows);
}
