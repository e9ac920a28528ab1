#include "sim/base/computer.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/report/phrases.h"
#include "sim/report/summary.h"
#include "sim/scenario/expect.h"
#include "sim/study/result.h"

static Job *load_job(const Arguments *arguments, Inputs *inputs, GError **error)
{
    g_autoptr(Value) document = common_document(arguments, error);
    g_autoptr(Scenario) scenario =
        document ? scenario_bind(document, arguments->operand, error) : NULL;
    if (!scenario || !expect_check(scenario->expect, RESULT_FIELDS, error))
        return NULL;
    return job_create(g_steal_pointer(&scenario), inputs,
                      argument(arguments, OPTION_LAUNCHER) != NULL, error);
}

static json_t *solve(const Arguments *arguments, const Job *job, double start_s, GError **error)
{
    Progress progress = {0};
    BatchOptions options;
    if (!common_batch_options(arguments, &progress, &options, error))
        return NULL;
    Task tasks[] = {{job, .faulty = !job_has_faults(job)}, {job, .faulty = true}};
    int count = job_has_faults(job) ? 2 : 1;
    bool done = batch_run(tasks, count, &options, error);
    progress_clear(&progress);
    json_t *result = done ? result_create(job, tasks[count - 1].outcome, tasks[0].outcome,
                                          computer_clock_s() - start_s)
                          : NULL;
    for (int i = 0; i < count; i++)
        json_decref(tasks[i].outcome);
    return result;
}

ExitStatus command_run(const Arguments *arguments, GError **error)
{
    double start_s = computer_clock_s();
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(Job) job = load_job(arguments, inputs, error);
    g_autoptr(json_t) result = job ? solve(arguments, job, start_s, error) : NULL;
    if (!result)
        return EXIT_BAD_INPUT;
    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_run(summary, result);
    if (!common_deliver(arguments, result, summary->str, error))
        return EXIT_INTERNAL;
    return result_passes(result) ? EXIT_DONE : EXIT_JOB_FAILED;
}
