#include "sim/base/text.h"
#include "sim/report/html/figures.h"

#include <math.h>

static void add_point(json_t *rows, const char *series, double cycle, double time_s,
                      double residual)
{
    json_array_append_new(rows, json_pack("{s:s, s:o, s:o, s:o}", "series", series, "cycle",
                                          json_plain(cycle), "time", json_finite(time_s),
                                          "residual", json_finite(residual)));
}

/* The line breaks at each loss, and goes on from the residual of the rejoined domain. */
static json_t *residual_rows(const json_t *solve, const char *series)
{
    json_t *rows = json_array();
    const json_t *faults = json_object_get(solve, "faults");
    size_t next = 0;
    for (size_t cycle = 0; cycle < json_array_size(json_object_get(solve, "residuals")); cycle++) {
        const json_t *residual = json_array_get(json_object_get(solve, "residuals"), cycle);
        if (json_is_number(residual))
            add_point(rows, series, (double)cycle,
                      json_number_value(json_array_get(json_object_get(solve, "times"), cycle)),
                      json_number_value(residual));
        for (; json_number_at(json_array_get(faults, next), "after_cycle") <= (double)cycle;
             next++) {
            const json_t *fault = json_array_get(faults, next);
            if (isnan(json_number_at(fault, "residual_after")))
                continue;
            add_point(rows, series, (double)cycle, json_number_at(fault, "time"), nan(""));
            add_point(rows, series, (double)cycle + fmax(0, json_number_at(fault, "n_healthy")),
                      json_number_at(fault, "rejoined"), json_number_at(fault, "residual_after"));
        }
    }
    return rows;
}

static void mark_faults(Plot *plot, const json_t *result, bool by_time)
{
    size_t index = 0;
    const json_t *fault = NULL;
    json_array_foreach(json_object_get(result, "faults"), index, fault) {
        double from = json_number_at(fault, by_time ? "time" : "after_cycle");
        double to =
            by_time ? json_number_at(fault, "rejoined") : from + json_number_at(fault, "n_healthy");
        if (!(json_number_at(fault, "lost_tetrahedra") > 0) || isnan(from))
            continue;
        plot_command(plot, "set arrow from %.15g, graph 0 to %.15g, graph 1 nohead dt 2 lc " RED,
                     from, from);
        if (to > from)
            plot_command(plot,
                         "set object rect from %.15g, graph 0 to %.15g, graph 1 behind fc rgb "
                         "'#FBEBD0' fs solid noborder",
                         from, to);
        if (index == 0)
            plot_command(plot, "set label 'fault' at %.15g, graph 0.04 right offset -0.5,0 tc " RED,
                         from);
    }
}

static void residual_figure(Page *page, const json_t *result, bool by_time)
{
    g_autoptr(json_t) rows = residual_rows(json_object_get(result, "baseline"), "fault-free");
    bool differs = json_at(result, "faults.0") || json_at(result, "checkpoint");
    g_autoptr(json_t) faulty = differs ? residual_rows(result, "with faults") : json_array();
    if (json_array_size(rows) < 2)
        return;
    Plot *plot = plot_create(860, 360);
    const char *const *columns = WORDS(by_time ? "time" : "cycle", "residual");
    plot_data(plot, "free", rows, columns);
    plot_data(plot, "faulty", faulty, columns);
    mark_faults(plot, result, by_time);
    plot_command(
        plot, "set logscale y; set format y '%%.0e'; unset mytics; set ylabel 'relative residual'");
    plot_command(plot, "set xlabel '%s'; set autoscale xfixmax; set offsets 0, graph 0.02, 0, 0",
                 by_time ? "time (s)" : "cycle");
    plot_command(plot, "plot $free using 1:($2) with linespoints ls 1 title 'fault-free'%s",
                 differs ? ", $faulty using 1:($2) with linespoints ls 2 title 'with faults'" : "");
    json_array_extend(rows, faulty);
    page_figure(page, by_time ? "residual-by-time" : "residual-by-cycle",
                by_time ? "Residual by time" : "Residual by cycle",
                differs ? "A dashed line is a fault, and the band after it the recovery."
                        : "No fault struck.",
                plot, rows);
}

enum { SUPERMEN, VICTIMS, HEALTHY };
enum { SOLVING, DECOUPLED, LOCAL, WAITING, DEAD, PHASE_KINDS };
static const char *const LANES[] = {"supermen", "victims", "healthy ranks"};
static const char *const PHASES[] = {"coupled cycles", "healthy cycles", "local cycles", "waiting",
                                     "failed"};

static void add_span(json_t *rows, int lane, int phase, double from_s, double to_s)
{
    if (to_s > from_s)
        json_array_append_new(rows, json_pack("{s:s, s:s, s:f, s:f, s:i, s:i}", "who", LANES[lane],
                                              "phase", PHASES[phase], "start", from_s, "end", to_s,
                                              "lane", lane, "phase_number", phase));
}

static json_t *timeline_rows(const json_t *result)
{
    json_t *rows = json_array();
    double end_s = json_number_at(result, "time");
    double coupled_s = 0;
    size_t index = 0;
    const json_t *fault = NULL;
    json_array_foreach(json_object_get(result, "faults"), index, fault) {
        double struck_s = json_number_at(fault, "time");
        double back_s = json_number_at(fault, "rejoined");
        if (isnan(json_number_at(fault, "residual_after")) || !(struck_s >= coupled_s * (1 - 1e-9)))
            continue;
        double known_s = back_s - json_number_at(fault, "recovery_time");
        double healthy_s = fmax(known_s, json_number_at(fault, "healthy_end"));
        double local_s = fmax(known_s, json_number_at(fault, "superman_end"));
        add_span(rows, HEALTHY, SOLVING, coupled_s, struck_s);
        add_span(rows, HEALTHY, WAITING, struck_s, back_s);
        add_span(rows, HEALTHY, DECOUPLED, known_s,
                 g_str_equal(json_text_at(fault, "strategy"), "lr") ? known_s : healthy_s);
        add_span(rows, coupled_s == 0 ? VICTIMS : SUPERMEN, SOLVING, coupled_s, struck_s);
        add_span(rows, VICTIMS, DEAD, struck_s, coupled_s == 0 ? end_s : struck_s);
        add_span(rows, SUPERMEN, WAITING, known_s, back_s);
        add_span(rows, SUPERMEN, LOCAL, known_s, local_s);
        coupled_s = back_s;
    }
    if (coupled_s > 0) {
        add_span(rows, HEALTHY, SOLVING, coupled_s, end_s);
        add_span(rows, SUPERMEN, SOLVING, coupled_s, end_s);
    }
    return rows;
}

static void timeline_figure(Page *page, const json_t *result)
{
    g_autoptr(json_t) rows = timeline_rows(result);
    if (json_array_size(rows) == 0)
        return;
    Plot *plot = plot_create(860, 240);
    plot_data(plot, "spans", rows, WORDS("start", "end", "lane", "phase_number"));
    plot_command(plot, "unset grid; set key above horizontal; set xlabel 'time (s)'; set autoscale "
                       "xfix; set yrange [-0.6:2.6]");
    plot_command(plot, "set ytics ('%s' 0, '%s' 1, '%s' 2) scale 0", LANES[0], LANES[1], LANES[2]);
    plot_command(plot, "only(phase) = $4 == phase ? $3 : NaN");
    g_autoptr(GString) layers = g_string_new("plot ");
    static const int ORDER[PHASE_KINDS] = {SOLVING, WAITING, DECOUPLED, LOCAL, DEAD};
    static const char *const COLOURS[PHASE_KINDS] = {BLUE, GREEN, ORANGE, "rgb '#C9CED6'", RED};
    for (int i = 0; i < PHASE_KINDS; i++)
        g_string_append_printf(
            layers,
            "$spans using 1:(only(%d)):1:2:($3-0.35):($3+0.35) with boxxyerror lc %s title '%s', ",
            ORDER[i], COLOURS[ORDER[i]], PHASES[ORDER[i]]);
    plot_command(plot, "%s", layers->str);
    page_figure(page, "timeline", "Who did what",
                "One superman for each lost rank stays on as its heir.", plot, rows);
}

static void breakdown_figure(Page *page, const json_t *result)
{
    g_autoptr(json_t) rows = json_array();
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    const char *name = NULL;
    json_t *seconds = NULL;
    json_object_foreach(json_object_get(result, "breakdown"), name, seconds) {
        json_array_append_new(
            rows, json_pack("{s:s, s:O?, s:O}", "part", name, "fault_free",
                            json_object_get(json_at(result, "baseline.breakdown"), name),
                            "with_faults", seconds));
        g_ptr_array_add(labels, g_strdelimit(g_strdup(name), "_", ' '));
    }
    if (labels->len == 0)
        return;
    Plot *plot = plot_create(860, 300);
    plot_data(plot, "parts", rows, WORDS("fault_free", "with_faults"));
    plot_categories(plot, "x", labels);
    plot_command(
        plot, "set boxwidth 0.35; set ylabel 'seconds'; set yrange [0:*]; set xrange [-0.6:%u-0.4]",
        labels->len);
    plot_command(plot, "plot $parts using ($0-0.18):1 with boxes ls 1 title 'fault-free', '' using "
                       "($0+0.18):2 with boxes ls 2 title 'with faults'");
    page_figure(page, "breakdown", "Where the time went", "Along the slowest rank.", plot, rows);
}

void figures_of_run(Page *page, const json_t *result)
{
    residual_figure(page, result, false);
    residual_figure(page, result, true);
    timeline_figure(page, result);
    breakdown_figure(page, result);
    figures_of_places(page, result);
}
