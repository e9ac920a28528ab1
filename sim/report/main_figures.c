#include "sim/report/main_figures.h"

#include <math.h>

static void begin_row(Dataset *rows, const Result *result)
{
    dataset_add_row(rows);
    for (int i = 0; i < result->varied_count; i++)
        dataset_set(rows, result->varied[i].key, literal_ref(result->varied[i].value));
}

static bool is_varied(const Result *result, const char *key)
{
    for (int i = 0; i < result->varied_count; i++)
        if (g_str_equal(result->varied[i].key, key))
            return true;
    return false;
}

static void add_interval(Dataset *rows, const char *name, Interval interval)
{
    const char *const parts[] = {"value", "low", "high"};
    const double values[] = {interval.value, interval.low, interval.high};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *column = g_strconcat(name, ".", parts[i], NULL);
        dataset_real(rows, column, values[i]);
    }
}

/* The real job's figures, and which of the other columns are not. */
static void add_cost(Dataset *rows, const Result *result)
{
    const CostFigures *cost = &result->run.cost;
    bool is_whole = result->job.fidelity.is_whole_mesh;
    if (is_whole || result->run.has_cost) {
        add_interval(rows, "cost.cycles", cost->cycles);
        add_interval(rows, "cost.time", cost->time_s);
        add_interval(rows, "cost.baseline_cycles", cost->baseline_cycles);
        add_interval(rows, "cost.baseline_time", cost->baseline_time_s);
    }
    g_autoptr(GString) fields = g_string_new(NULL);
    for (int i = 0; !is_whole && PROXY_FIELDS[i]; i++)
        g_string_append_printf(fields, "%s%s", i > 0 ? " " : "", PROXY_FIELDS[i]);
    dataset_text(rows, "fidelity.proxy_fields", fields->str);
    dataset_real(rows, "proxy.solution.max_error",
                 is_whole ? nan("") : result->run.solve.max_error);
}

static void add_breakdown(Dataset *rows, const Convergence *convergence, TimePart first,
                          TimePart end)
{
    for (TimePart part = first; part < end; part++) {
        g_autofree char *column = g_strconcat("breakdown.", TIME_PART_WORDS[part], NULL);
        dataset_real(rows, column, convergence->breakdown_s[part]);
    }
}

/* A new column goes last, so that the released ones keep their places. */
static void add_run(Dataset *rows, const Result *result)
{
    const RunFigures *run = &result->run;
    const Convergence *convergence = &run->solve.convergence;
    begin_row(rows, result);
    dataset_text(rows, "status", STATUS_WORDS[convergence->status]);
    if (!is_varied(result, "engine"))
        dataset_text(rows, "engine", ENGINE_WORDS[result->job.engine]);
    dataset_count(rows, "ranks", result->job.ranks);
    dataset_count(rows, "cores", result->job.cores);
    dataset_count(rows, "unknowns", result->job.unknowns);
    dataset_count(rows, "cycles", convergence->cycles);
    dataset_real(rows, "time", convergence->time_s);
    dataset_count(rows, "baseline.cycles", run->baseline.cycles);
    dataset_real(rows, "baseline.time", run->baseline.time_s);
    dataset_count(rows, "extra_cycles", run->extra_cycles);
    dataset_real(rows, "extra_cycles_fractional", run->extra_cycles_fractional);
    dataset_real(rows, "extra_time", run->extra_s);
    dataset_real(rows, "kappa", run->kappa);
    dataset_real(rows, "energy", convergence->energy_j);
    dataset_count(rows, "messages", convergence->messages);
    dataset_real(rows, "solution.max_error",
                 result->job.fidelity.is_whole_mesh ? run->solve.max_error : nan(""));
    add_breakdown(rows, convergence, 0, TIME_ABANDONED);
    dataset_real(rows, "network.mean_hops",
                 run->solve.has_network ? run->solve.network.mean_hops : nan(""));
    dataset_set(rows, "fidelity.whole_mesh", literal_of_flag(result->job.fidelity.is_whole_mesh));
    add_cost(rows, result);
    add_breakdown(rows, convergence, TIME_ABANDONED, TIME_PART_COUNT);
}

static void add_group(Dataset *rows, const char *prefix, const char *const *words,
                      const double *values, void (*set)(Dataset *, const char *, double))
{
    for (int i = 0; words[i]; i++) {
        g_autofree char *column = g_strconcat(prefix, words[i], NULL);
        set(rows, column, values[i]);
    }
}

static void add_program(Dataset *rows, const Result *result)
{
    const ProgramFigures *figures = &result->program.figures;
    begin_row(rows, result);
    dataset_text(rows, "status", PROGRAM_STATUS_WORDS[figures->status]);
    dataset_count(rows, "exit_code", figures->exit_code);
    dataset_count(rows, "ranks", result->job.ranks);
    dataset_real(rows, "time", figures->time_s);
    dataset_real(rows, "baseline.time", result->program.baseline_s);
    dataset_real(rows, "extra_time", result->program.extra_s);
    dataset_count(rows, "lost_ranks", figures->death_count);
    dataset_count(rows, "spawned", figures->spawned);
    dataset_count(rows, "messages", figures->messages);
    dataset_count(rows, "bytes", figures->bytes);
    add_group(rows, "breakdown.", ACTIVITY_WORDS, figures->breakdown_s, dataset_real);
}

static void add_strategy(Dataset *rows, const Result *result, const StrategyFigures *figures)
{
    begin_row(rows, result);
    dataset_text(rows, "strategy", STRATEGY_WORDS[figures->strategy]);
    dataset_real(rows, "work", result->campaign.work_s);
    dataset_count(rows, "replicas", result->campaign.replicas);
    dataset_count(rows, "spare_nodes", result->job.spare_nodes);
    dataset_count(rows, "finished", figures->finished);
    dataset_real(rows, "time.mean", figures->time_s.mean);
    dataset_real(rows, "time.ci95", figures->time_s.ci95);
    dataset_real(rows, "time.p05", figures->time_s.p05);
    dataset_real(rows, "time.p95", figures->time_s.p95);
    dataset_real(rows, "efficiency.mean", figures->efficiency.mean);
    dataset_real(rows, "efficiency.ci95", figures->efficiency.ci95);
    dataset_real(rows, "efficiency.p05", figures->efficiency.p05);
    dataset_real(rows, "efficiency.p95", figures->efficiency.p95);
    dataset_real(rows, "energy.mean", figures->energy_j.mean);
    dataset_real(rows, "energy.ci95", figures->energy_j.ci95);
    dataset_real(rows, "faults.mean", figures->faults.mean);
    dataset_real(rows, "spares_used.mean", figures->spares_used.mean);
    dataset_real(rows, "spares_peak.mean", figures->spares_peak.mean);
    dataset_real(rows, "spares_peak.p95", figures->spares_peak.p95);
    dataset_real(rows, "out_of_spares.mean", figures->out_of_spares.mean);
    dataset_real(rows, "out_of_spares.low", figures->out_of_spares.low);
    dataset_real(rows, "out_of_spares.high", figures->out_of_spares.high);
    add_interval(rows, "mean_time",
                 figures->has_mean_time ? figures->mean_time_s : interval_exact(nan("")));
    dataset_text(rows, "best",
                 result->campaign.has_best ? STRATEGY_WORDS[result->campaign.best] : "");
    if (!figures->has_causes)
        return;
    add_group(rows, "lost.", LOST_CAUSE_WORDS, figures->lost_s, dataset_real);
    add_group(rows, "spares_needed.", NEEDED_WORDS, figures->spares_needed, dataset_count);
}

Dataset *main_figures(const Results *results)
{
    Dataset *rows = dataset_create();
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        if (result->kind == RESULT_RUN)
            add_run(rows, result);
        if (result->kind == RESULT_PROGRAM)
            add_program(rows, result);
        for (int j = 0; result->kind == RESULT_CAMPAIGN && j < result->campaign.strategy_count; j++)
            add_strategy(rows, result, &result->campaign.strategies[j]);
    }
    return rows;
}
