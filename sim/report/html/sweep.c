/* The figures of a sweep of runs. */
#include "sim/base/text.h"
#include "sim/report/html/figures.h"
#include "sim/report/html/grid.h"
#include "sim/report/main_figures.h"
#include "sim/report/ranking.h"

#include <math.h>

enum { MOST_COLUMNS = 24 };

static Plot *heat_map(const Pivot *pivot, const Dataset *cells, const char *unit)
{
    Plot *plot = grid_plot(pivot, 80, 24);
    for (guint i = 0; i < cells->rows->len; i++) {
        double value = dataset_number(cells, i, "value");
        plot_label(plot, dataset_number(cells, i, "column"), dataset_number(cells, i, "row"),
                   isnan(value) ? "failed" : text_duration(value * text_time_unit(unit)).text,
                   "center");
    }
    plot_data(plot, "cells", cells, WORDS("column", "row", "value", "best"));
    plot_command(
        plot,
        "stats [*:*] [*:*] $cells using 3 nooutput; set cbrange [STATS_min:STATS_max + 1e-9 * "
        "abs(STATS_max) + 1e-30]");
    plot_command(plot,
                 "set palette defined (0 '#E3F1FA', 1 '#F6D9A8', 2 '#EC9566'); set cblabel '%s'",
                 unit);
    plot_command(
        plot, "plot $cells using 1:2:(0.49):(0.47):3 with boxxyerror lc palette, "
              "'' using 1:($4 > 0 ? $2 : NaN):(0.49):(0.47) with boxxyerror fs empty border lc rgb "
              "'black' lw 2.5");
    return plot;
}

static Plot *line_chart(const Pivot *pivot, const Dataset *cells, const char *unit)
{
    Plot *plot = plot_create(860, 340);
    plot_categories(plot, "x", pivot->rows);
    plot_data(plot, "cells", cells, WORDS("row", "value", "best"));
    plot_command(plot,
                 "set ylabel '%s'; set xrange [-0.5:%u-0.5]; set offsets 0, 0, graph 0.1, "
                 "graph 0.1; set key above",
                 unit, pivot->rows->len);
    plot_command(plot, "plot $cells using 1:2 with linespoints ls 1 notitle, '' using 1:($3 > 0 ? "
                       "$2 : NaN) with points ls 2 pt 6 ps 1.8 title 'best'");
    return plot;
}

static void sweep_figure(Page *page, const Results *results, Measure measure, const char *name,
                         const char *title)
{
    const Result *best = ranking_best(results, measure);
    if (!best)
        return;
    double largest_s = 0;
    for (int i = 0; i < results->count; i++)
        largest_s = fmax(largest_s, fabs(measure(results->items[i])));
    const char *unit = text_fitting_unit(largest_s);
    Pivot pivot = pivot_create();
    g_autoptr(Dataset) cells = dataset_create();
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        PivotCell cell = pivot_place(&pivot, result->varied, result->varied_count);
        dataset_add_row(cells);
        dataset_count(cells, "column", cell.column);
        dataset_count(cells, "row", cell.row);
        dataset_real(cells, "value", measure(result) / text_time_unit(unit));
        dataset_count(cells, "best", measure(result) == measure(best));
    }
    bool is_line = best->varied_count == 1 && pivot.rows->len <= MOST_COLUMNS;
    Plot *plot = (is_line ? line_chart : heat_map)(&pivot, cells, unit);
    pivot_clear(&pivot);
    g_autoptr(Dataset) rows = main_figures(results);
    g_autofree char *caption =
        g_strconcat(is_line ? "The best setting is circled." : "The best settings are framed.",
                    best->kind == RESULT_PROGRAM || best->job.fidelity.is_whole_mesh ? ""
                    : best->run.has_cost ? " These are estimates for the real job; the table below "
                                           "and the CSV have their intervals."
                                         : " These are the proxy's figures.",
                    NULL);
    page_figure(page, name, title, caption, plot, rows);
}

void figures_of_sweep(Page *page, const Results *results)
{
    bool has_faults = results_have_faults(results);
    bool same_baseline = true;
    for (int i = 0; i < results->count; i++)
        same_baseline &=
            ranking_baseline_s(results->items[i]) == ranking_baseline_s(results->items[0]);
    if (has_faults)
        sweep_figure(page, results, ranking_extra_s, "extra-time",
                     "Extra time against the fault-free run");
    if (!has_faults || !same_baseline)
        sweep_figure(page, results, ranking_time_s, "time", "Time to solution");
}
