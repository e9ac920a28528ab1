#include "sim/study/program.h"

#include "sim/base/text.h"
#include "sim/result/format.h"
#include "sim/study/job_figures.h"

#include <math.h>

static void note_idle_faults(GPtrArray *notes, const Job *job, const ProgramFigures *figures)
{
    for (guint i = 0; figures->status == PROGRAM_COMPLETED && i < job->faults.listed->len; i++)
        if (g_array_index(job->faults.listed, Fault, i).at_s > figures->time_s)
            notes_add(notes, "The program ended before the fault at %s.",
                      text_duration(g_array_index(job->faults.listed, Fault, i).at_s).text);
}

Result *program_result(const Job *job, const Outcome *outcome, const Outcome *baseline)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    notes_add_all(notes, job->notes);
    notes_add_all(notes, outcome->notes);
    note_idle_faults(notes, job, &outcome->program);
    ProgramRunFigures run = {outcome->program, nan(""), nan("")};
    if (baseline && program_has_succeeded(&baseline->program))
        run.baseline_s = baseline->program.time_s;
    else if (baseline && baseline != outcome)
        notes_add(notes, "It fails without the scenario's faults too: %s.",
                  baseline->program.cause);
    if (program_has_succeeded(&outcome->program))
        run.extra_s = outcome->program.time_s - run.baseline_s;
    Result *result = result_copy(
        &(Result){RESULT_PROGRAM, .program = run, .notes = notes, .usage = outcome->usage});
    result->job = job_figures(job);
    result_test_expectations(result);
    return result;
}

/* A run in the working folder comes last, or its baseline would find the files that it writes. */
Result *program_try(const Job *job, Exports exports, bool has_baseline, SolveCache *cache)
{
    bool has_faults = job_has_faults(job);
    bool needs_baseline = has_faults && has_baseline;
    const Outcome *baseline =
        needs_baseline ? solve_cache_get(cache, &(SolveRequest){.job = job}) : NULL;
    if (needs_baseline && !baseline && exports.streams.are_shown)
        return NULL;
    const Outcome *outcome = solve_cache_get(cache, &(SolveRequest){job, has_faults, exports});
    if (!outcome || (needs_baseline && !baseline))
        return NULL;
    return program_result(job, outcome, has_faults ? baseline : outcome);
}
