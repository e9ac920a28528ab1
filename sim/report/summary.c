#include "sim/report/summary.h"

#include "sim/base/text.h"
#include "sim/report/facts.h"
#include "sim/report/phrases.h"
#include "sim/report/program_phrases.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { LABEL_WIDTH = 10, TEXT_WIDTH = 88 };

void summary_line(GString *out, const char *label, char *text)
{
    if (!text)
        return;
    const char *rest = text;
    do {
        size_t length = strlen(rest);
        const char *gap = length > TEXT_WIDTH && isatty(STDOUT_FILENO)
                              ? g_strrstr_len(rest, TEXT_WIDTH + 1, " ")
                              : NULL;
        length = gap && gap > rest ? (size_t)(gap - rest) : length;
        g_string_append_printf(out, "%-*s %.*s\n", LABEL_WIDTH - 1, rest == text ? label : "",
                               (int)length, rest);
        rest += length + (rest[length] == ' ');
    } while (*rest);
    g_free(text);
}

static void add_line(void *out, const char *label, char *text)
{
    summary_line(out, label, text);
}

static FactSink lines_of(GString *out)
{
    return (FactSink){add_line, out, "FAILED"};
}

static void table_row(GString *out, const char *label, const Convergence *solve)
{
    g_string_append_printf(out, "  %-12s %6d %11s %11s\n", label, solve->cycles,
                           text_duration(solve->time_s).text,
                           isnan(solve->energy_j) ? "-" : text_si(solve->energy_j, "J").text);
}

static void compare_with_baseline(GString *out, const Result *result)
{
    const RunFigures *run = &result->run;
    g_string_append_printf(out, "\n  %-12s %6s %11s %11s\n",
                           result->job.fidelity.is_whole_mesh ? "" : "on the proxy", "cycles",
                           "time", "energy");
    table_row(out, "fault-free", &run->baseline);
    if (result_has_disturbance(run))
        table_row(out, "with faults", &run->solve.convergence);
    if (result_has_disturbance(run) && !isnan(run->kappa))
        g_string_append_printf(out,
                               "  %-12s %+6.0f %11s   (%+.2f cycles interpolated, kappa %.2f)\n",
                               "extra", run->extra_cycles, text_duration(run->extra_s).text,
                               run->extra_cycles_fractional, run->kappa);
    g_string_append_c(out, '\n');
}

void summary_remarks(GString *out, const Result *result)
{
    facts_of_remarks(lines_of(out), result);
}

void summary_heading(GString *out, const JobFigures *job)
{
    if (job->scenario->name && *job->scenario->name)
        summary_line(out, "Scenario", g_strdup(job->scenario->name));
    summary_line(out, "Job", phrase_job(job));
    summary_line(out, "Engine", g_strdup(ENGINE_WORDS[job->engine]));
    summary_line(out, "Computed", g_strdup(job->fidelity.computed));
    summary_line(out, "Modelled", g_strdup(job->fidelity.modelled));
}

void summary_network(GString *out, const NetworkFigures *network)
{
    if (isnan(network->mean_hops))
        return;
    summary_line(out, "Network",
                 g_strdup_printf("%.1f hops on average, %d at most%s%s", network->mean_hops,
                                 network->max_hops,
                                 network->has_busiest_link ? "; the busiest link is " : "",
                                 network->has_busiest_link ? network->busiest_link : ""));
}

void summary_of_run(GString *out, const Result *result)
{
    const SolveFigures *solve = &result->run.solve;
    summary_heading(out, &result->job);
    if (solve->has_network)
        summary_network(out, &solve->network);
    if (solve->has_checkpoints)
        summary_line(out, "Rollback", phrase_checkpoints(&solve->checkpoints));
    int more = facts_of_faults(lines_of(out), solve);
    if (more > 0)
        summary_line(out, "", g_strdup_printf("and %d more faults; --json lists all", more));
    compare_with_baseline(out, result);
    facts_of_estimate(lines_of(out), result);
    facts_of_surprises(lines_of(out), result);
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
}

void summary_of_program(GString *out, const Result *result)
{
    summary_heading(out, &result->job);
    facts_of_program(lines_of(out), &result->program.figures);
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
}
