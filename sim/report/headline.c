#include "sim/report/headline.h"

#include "sim/base/text.h"

#include <math.h>

bool headline_is_estimate(const Result *result)
{
    return result->kind == RESULT_RUN && result->run.has_cost &&
           !result->job.fidelity.is_whole_mesh;
}

char *headline_duration(Interval time_s)
{
    if (time_s.low == time_s.high)
        return g_strdup(text_duration(time_s.value).text);
    return g_strdup_printf("%s (%s to %s)", text_duration(time_s.value).text,
                           text_duration(time_s.low).text, text_duration(time_s.high).text);
}

char *headline_whole_cycles(Interval cycles)
{
    if (cycles.low == cycles.high)
        return g_strdup_printf("%.0f cycle%s", cycles.value, text_plural(cycles.value));
    return g_strdup_printf("%.0f cycle%s (%.0f to %.0f)", cycles.value, text_plural(cycles.value),
                           cycles.low, cycles.high);
}

/* Those that lost data, changed it or slowed the job down. */
static int count_harmful(const SolveFigures *solve)
{
    int harmful = 0;
    for (int i = 0; i < solve->fault_count; i++)
        harmful += solve->faults[i].outcome != FAULT_HARMLESS;
    return harmful;
}

static char *the_faults(int harmful)
{
    return harmful == 1 ? g_strdup("The fault") : g_strdup_printf("The %d faults", harmful);
}

static char *timed_cost(const RunFigures *run, int harmful)
{
    g_autofree char *faults = the_faults(harmful);
    return g_strdup_printf(
        "%s cost %.0f extra cycle%s; the solve took %s, which is %s (%.1f%%) %s than without.",
        faults, run->extra_cycles, text_plural(run->extra_cycles),
        text_duration(run->solve.convergence.time_s).text, text_duration(fabs(run->extra_s)).text,
        100 * fabs(run->extra_s) / run->baseline.time_s, run->extra_s < 0 ? "less" : "more");
}

static char *timed_answer(const RunFigures *run, double tolerance, int max_cycles)
{
    const Convergence *convergence = &run->solve.convergence;
    int cycles = convergence->cycles;
    if (convergence->status == SOLVE_OUT_OF_SPARES)
        return g_strdup_printf("The job ran out of spares after cycle %d; raise spares.nodes.",
                               cycles);
    if (convergence->status != SOLVE_CONVERGED && cycles < max_cycles)
        return g_strdup_printf("The residual was no longer finite after cycle %d.", cycles);
    if (convergence->status != SOLVE_CONVERGED)
        return g_strdup_printf("The job did not reach a residual of %g in %d cycle%s.", tolerance,
                               cycles, text_plural(cycles));
    int harmful = count_harmful(&run->solve);
    if (harmful > 0 && run->baseline.status == SOLVE_CONVERGED)
        return timed_cost(run, harmful);
    return g_strdup_printf("The solve converged in %d cycle%s and %s%s.", cycles,
                           text_plural(cycles), text_duration(convergence->time_s).text,
                           harmful > 0 ? ", but its baseline did not" : ", and no data was lost");
}

static char *estimated_answer(const RunFigures *run)
{
    const CostFigures *cost = &run->cost;
    int harmful = count_harmful(&run->solve);
    if (harmful == 0) {
        g_autofree char *time = headline_duration(result_job_time_s(run));
        g_autofree char *cycles = headline_whole_cycles(cost->baseline_cycles);
        return g_strdup_printf("The real job converges in %s and %s, and no data is lost.", cycles,
                               time);
    }
    g_autofree char *faults = the_faults(harmful);
    g_autofree char *time = headline_duration(cost->time_s);
    return g_strdup_printf(
        "%s cost the real job %.1f extra cycles (%.1f to %.1f) and %s, on top of about %s without.",
        faults, cost->cycles.value, cost->cycles.low, cost->cycles.high, time,
        text_duration(cost->baseline_time_s.value).text);
}

char *headline_of_run(const Result *result)
{
    if (headline_is_estimate(result) && !isnan(result->run.cost.cycles.value))
        return estimated_answer(&result->run);
    g_autofree char *answer = timed_answer(&result->run, result->job.scenario->solver.tolerance,
                                           result->job.scenario->solver.max_cycles);
    return g_strconcat(
        answer, result->job.fidelity.is_whole_mesh ? "" : " These are the proxy's cycles.", NULL);
}

char *headline_of_program(const ProgramRunFigures *run)
{
    static const char *const VERBS[] = {[PROGRAM_COMPLETED] = "failed",
                                        [PROGRAM_ABORTED] = "aborted",
                                        [PROGRAM_DEADLOCKED] = "deadlocked",
                                        [PROGRAM_TIMED_OUT] = "timed out"};
    const ProgramFigures *figures = &run->figures;
    Short time = text_duration(figures->time_s);
    if (!program_has_succeeded(figures))
        return g_strdup_printf("The program %s after %s: %s.", VERBS[figures->status], time.text,
                               figures->cause);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "The program completed in %s", time.text);
    if (figures->death_count > 0)
        g_string_append_printf(text, ", though %d rank%s died", figures->death_count,
                               text_plural(figures->death_count));
    if (figures->fault_count > 0 && !isnan(run->extra_s) && run->baseline_s > 0)
        g_string_append_printf(text, "; that is %s (%.1f%%) %s than without the faults",
                               text_duration(fabs(run->extra_s)).text,
                               100 * fabs(run->extra_s) / run->baseline_s,
                               run->extra_s < 0 ? "less" : "more");
    return g_string_free(g_string_append_c(text, '.'), false);
}
