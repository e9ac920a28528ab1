#include "sim/base/computer.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/report/summary.h"
#include "sim/study/result.h"

ExitStatus command_run(const Arguments *arguments, GError **error)
{
    double start_s = computer_clock_s();
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(Value) document = common_document(arguments, error);
    Scenario *scenario = document ? scenario_bind(document, arguments->operand, error) : NULL;
    g_autoptr(Job) job = scenario ? common_job(arguments, scenario, inputs, error) : NULL;
    if (!job)
        return EXIT_BAD_INPUT;

    g_autoptr(Agenda) agenda = agenda_create(NULL);
    Ticket ticket = agenda_add(agenda, job);
    if (!common_solve(arguments, agenda, error))
        return EXIT_INTERNAL;
    g_autoptr(json_t) result = agenda_result(agenda, ticket);
    json_object_set_new(json_object_get(result, "host"), "wall_time",
                        json_real(computer_clock_s() - start_s));

    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_run(summary, result);
    if (scenario->sweep)
        summary_line(
            summary, "Note",
            g_strdup(
                "This was one run; 'exafault sweep' goes through the scenario's sweep block."));
    if (!common_deliver(arguments, result, summary->str, error))
        return EXIT_INTERNAL;
    return result_passes(result) ? EXIT_DONE : EXIT_JOB_FAILED;
}
