#include "sim/base/text.h"
#include "sim/report/html/figures.h"

#include <math.h>

static void add_point(Dataset *rows, const char *series, double cycle, double time_s,
                      double residual)
{
    dataset_add_row(rows);
    dataset_text(rows, "series", series);
    dataset_count(rows, "cycle", cycle);
    dataset_real(rows, "time", time_s);
    dataset_real(rows, "residual", residual);
}

/* True if the domain was rejoined with a residual that can be drawn. */
static bool has_rejoined(const FaultFigures *fault)
{
    return fault->outcome == FAULT_RECOVERED && !fault->is_interrupted &&
           !isnan(fault->residual_after);
}

/* The line breaks at each loss, and goes on from the residual of the rejoined domain. */
static Dataset *residual_rows(const Convergence *solve, const FaultFigures *faults, int fault_count,
                              const char *series)
{
    Dataset *rows = dataset_create();
    for (int cycle = 0, next = 0; cycle <= solve->cycles; cycle++) {
        if (!isnan(solve->residuals.after[cycle]))
            add_point(rows, series, cycle, solve->times_s.after[cycle],
                      solve->residuals.after[cycle]);
        for (; next < fault_count && faults[next].after_cycle <= cycle; next++) {
            const FaultFigures *fault = &faults[next];
            if (!has_rejoined(fault))
                continue;
            add_point(rows, series, cycle, fault_figures_stop_s(fault), nan(""));
            add_point(rows, series, (double)cycle + fault->superman.n_healthy, fault->rejoined_s,
                      fault->residual_after);
        }
    }
    return rows;
}

static void mark_faults(Plot *plot, const SolveFigures *solve, bool by_time)
{
    for (int index = 0; index < solve->fault_count; index++) {
        const FaultFigures *fault = &solve->faults[index];
        double from = by_time ? fault->time_s : fault->after_cycle;
        double to = by_time ? fault->rejoined_s : from + fault->superman.n_healthy;
        if (fault->outcome == FAULT_HARMLESS)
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

static Plot *residual_plot(const SolveFigures *solve, bool by_time)
{
    Plot *plot = plot_create(860, 360);
    mark_faults(plot, solve, by_time);
    plot_command(
        plot, "set logscale y; set format y '%%.0e'; unset mytics; set ylabel 'relative residual'");
    plot_command(plot, "set xlabel '%s'; set autoscale xfixmax; set offsets 0, graph 0.02, 0, 0",
                 by_time ? "time (s)" : "cycle");
    return plot;
}

static void residual_figure(Page *page, const RunFigures *run, bool by_time)
{
    g_autoptr(Dataset) rows = residual_rows(&run->baseline, NULL, 0, "fault-free");
    const SolveFigures *solve = &run->solve;
    bool differs = result_has_disturbance(run);
    g_autoptr(Dataset) faulty = differs ? residual_rows(&solve->convergence, solve->faults,
                                                        solve->fault_count, "with faults")
                                        : dataset_create();
    if (rows->rows->len < 2)
        return;
    Plot *plot = residual_plot(solve, by_time);
    const char *const *columns = WORDS(by_time ? "time" : "cycle", "residual");
    plot_data(plot, "free", rows, columns);
    plot_data(plot, "faulty", faulty, columns);
    plot_command(plot, "plot $free using 1:($2) with linespoints ls 1 title 'fault-free'%s",
                 differs ? ", $faulty using 1:($2) with linespoints ls 2 title 'with faults'" : "");
    dataset_append(rows, faulty);
    page_figure(page, by_time ? "residual-by-time" : "residual-by-cycle",
                by_time ? "Residual by time" : "Residual by cycle",
                differs ? "A dashed line is a fault, and the band after it the recovery."
                        : "No fault struck.",
                plot, rows);
}

static Dataset *part_rows(const Convergence *solve, CycleSeries part, const char *series)
{
    Dataset *rows = dataset_create();
    for (int cycle = 0; cycle <= solve->cycles; cycle++)
        add_point(rows, series, cycle, solve->times_s.after[cycle],
                  part.after[cycle] > 0 ? part.after[cycle] : nan(""));
    return rows;
}

static void flow_figure(Page *page, const SolveFigures *solve)
{
    if (!solve->has_flow || solve->convergence.cycles == 0)
        return;
    g_autoptr(Dataset) rows =
        part_rows(&solve->convergence, solve->flow.velocity_residuals, "velocity");
    g_autoptr(Dataset) pressure =
        part_rows(&solve->convergence, solve->flow.pressure_residuals, "pressure");
    Plot *plot = residual_plot(solve, false);
    plot_data(plot, "velocity", rows, WORDS("cycle", "residual"));
    plot_data(plot, "pressure", pressure, WORDS("cycle", "residual"));
    plot_command(plot, "plot $velocity using 1:($2) with linespoints ls 2 title 'velocity', "
                       "$pressure using 1:($2) with linespoints ls 3 title 'pressure'");
    dataset_append(rows, pressure);
    page_figure(
        page, "residual-by-equation", "Residuals of velocity and pressure",
        "The rows of momentum and of continuity, each relative to the whole first residual.", plot,
        rows);
}

enum { SUPERMEN, VICTIMS, HEALTHY };
enum { SOLVING, DECOUPLED, LOCAL, WAITING, DEAD, COMMUNICATOR, SETUP, ABANDONED, PHASE_KINDS };
static const char *const LANES[] = {
    [SUPERMEN] = "supermen", [VICTIMS] = "victims", [HEALTHY] = "healthy ranks"};
static const char *const PHASES[] = {[SOLVING] = "coupled cycles",
                                     [DECOUPLED] = "healthy cycles",
                                     [LOCAL] = "local cycles",
                                     [WAITING] = "waiting",
                                     [DEAD] = "failed",
                                     [COMMUNICATOR] = "communicator",
                                     [SETUP] = "set-up",
                                     [ABANDONED] = "abandoned recovery"};

static void add_span(Dataset *rows, int lane, int phase, double from_s, double to_s)
{
    if (to_s <= from_s)
        return;
    dataset_add_row(rows);
    dataset_text(rows, "who", LANES[lane]);
    dataset_text(rows, "phase", PHASES[phase]);
    dataset_real(rows, "start", from_s);
    dataset_real(rows, "end", to_s);
    dataset_count(rows, "lane", lane);
    dataset_count(rows, "phase_number", phase);
}

/* From when the loss is known until the domain is rejoined. */
static void add_recovery(Dataset *rows, const FaultFigures *fault)
{
    double known_s = fault->rejoined_s - fault->recovery_s;
    double repaired_s = known_s + fault->communicator_s;
    double ready_s = repaired_s + fault->setup_s;
    add_span(rows, SUPERMEN, WAITING, known_s, fault->rejoined_s);
    add_span(rows, HEALTHY, COMMUNICATOR, known_s, repaired_s);
    add_span(rows, SUPERMEN, COMMUNICATOR, known_s, repaired_s);
    add_span(rows, SUPERMEN, SETUP, repaired_s, ready_s);
    if (fault->has_superman && fault->strategy != STRATEGY_LR)
        add_span(rows, HEALTHY, DECOUPLED, ready_s, fault->superman.healthy_end_s);
    if (fault->has_superman)
        add_span(rows, SUPERMEN, LOCAL, ready_s, fault->superman.end_s);
}

/* The first of an incident's faults whose recovery was not cut short. */
static const FaultFigures *last_attempt(const SolveFigures *solve, const FaultFigures *fault)
{
    for (const FaultFigures *later = fault; later < solve->faults + solve->fault_count; later++)
        if (later->incident == fault->incident && has_rejoined(later))
            return later;
    return NULL;
}

static Dataset *timeline_rows(const SolveFigures *solve)
{
    Dataset *rows = dataset_create();
    double end_s = solve->convergence.time_s;
    double coupled_s = 0;
    for (int i = 0; i < solve->fault_count; i++) {
        const FaultFigures *fault = &solve->faults[i];
        double struck_s = fault_figures_stop_s(fault);
        const FaultFigures *last =
            fault->outcome == FAULT_RECOVERED ? last_attempt(solve, fault) : NULL;
        if (!last || struck_s < coupled_s * (1 - 1e-9))
            continue;
        add_span(rows, HEALTHY, SOLVING, coupled_s, struck_s);
        add_span(rows, HEALTHY, WAITING, struck_s, last->rejoined_s);
        add_span(rows, coupled_s == 0 ? VICTIMS : SUPERMEN, SOLVING, coupled_s, struck_s);
        add_span(rows, VICTIMS, DEAD, struck_s, coupled_s == 0 ? end_s : struck_s);
        if (last != fault) {
            add_span(rows, HEALTHY, ABANDONED, fault->rejoined_s - fault->recovery_s, last->time_s);
            add_span(rows, SUPERMEN, ABANDONED, fault->rejoined_s - fault->recovery_s,
                     last->time_s);
        }
        add_recovery(rows, last);
        coupled_s = last->rejoined_s;
    }
    if (coupled_s > 0) {
        add_span(rows, HEALTHY, SOLVING, coupled_s, end_s);
        add_span(rows, SUPERMEN, SOLVING, coupled_s, end_s);
    }
    return rows;
}

static bool has_phase(const Dataset *rows, int phase)
{
    for (guint row = 0; row < rows->rows->len; row++)
        if (dataset_number(rows, row, "phase_number") == phase)
            return true;
    return false;
}

static void timeline_figure(Page *page, const RunFigures *run)
{
    g_autoptr(Dataset) rows = timeline_rows(&run->solve);
    if (rows->rows->len == 0)
        return;
    Plot *plot = plot_create(860, 240);
    plot_data(plot, "spans", rows, WORDS("start", "end", "lane", "phase_number"));
    plot_command(plot, "unset grid; set key above horizontal; set xlabel 'time (s)'; set autoscale "
                       "xfix; set yrange [-0.6:2.6]");
    plot_command(plot, "set ytics ('%s' 0, '%s' 1, '%s' 2) scale 0", LANES[0], LANES[1], LANES[2]);
    plot_command(plot, "only(phase) = $4 == phase ? $3 : NaN");
    g_autoptr(GString) layers = g_string_new("plot ");
    static const int ORDER[PHASE_KINDS] = {SOLVING, WAITING,      DECOUPLED, LOCAL,
                                           DEAD,    COMMUNICATOR, SETUP,     ABANDONED};
    static const char *const COLOURS[PHASE_KINDS] = {[SOLVING] = BLUE,
                                                     [DECOUPLED] = GREEN,
                                                     [LOCAL] = ORANGE,
                                                     [WAITING] = "rgb '#C9CED6'",
                                                     [DEAD] = RED,
                                                     [COMMUNICATOR] = "rgb '#CC79A7'",
                                                     [SETUP] = "rgb '#56B4E9'",
                                                     [ABANDONED] = "rgb '#6B7280'"};
    for (int i = 0; i < PHASE_KINDS; i++)
        if (ORDER[i] <= DEAD || has_phase(rows, ORDER[i]))
            g_string_append_printf(layers,
                                   "$spans using 1:(only(%d)):1:2:($3-0.35):($3+0.35) with "
                                   "boxxyerror lc %s title '%s', ",
                                   ORDER[i], COLOURS[ORDER[i]], PHASES[ORDER[i]]);
    plot_command(plot, "%s", layers->str);
    page_figure(page, "timeline", "Who did what",
                "One superman for each lost rank stays on as its heir.", plot, rows);
}

static void breakdown_figure(Page *page, const RunFigures *run)
{
    g_autoptr(Dataset) rows = dataset_create();
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (TimePart part = 0; part < TIME_PART_COUNT; part++) {
        if (part > TIME_COARSE_SOLVE && run->solve.convergence.breakdown_s[part] == 0)
            continue;
        dataset_add_row(rows);
        dataset_text(rows, "part", TIME_PART_WORDS[part]);
        dataset_real(rows, "fault_free", run->baseline.breakdown_s[part]);
        dataset_real(rows, "with_faults", run->solve.convergence.breakdown_s[part]);
        g_ptr_array_add(labels, g_strdelimit(g_strdup(TIME_PART_WORDS[part]), "_", ' '));
    }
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

void figures_of_run(Page *page, const Result *result)
{
    const RunFigures *run = &result->run;
    page->is_of_proxy = !result->job.fidelity.is_whole_mesh;
    residual_figure(page, run, false);
    residual_figure(page, run, true);
    flow_figure(page, &run->solve);
    timeline_figure(page, run);
    breakdown_figure(page, run);
    page->is_of_proxy = false;
}
