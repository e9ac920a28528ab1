/* `run` and `campaign`. */
#include "sim/base/computer.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/cli/exports.h"
#include "sim/cli/programs.h"
#include "sim/export/vtk.h"
#include "sim/report/summary.h"
#include "sim/scenario/reader.h"
#include "sim/workload/proxy.h"

static char *describe_fields(const Workload *workload)
{
    return g_strdup_printf("fields.vtu has the computed mesh at refinement %d",
                           vtk_refinements(proxy_cell_count(workload, workload->computed),
                                           workload->computed.refinements));
}

static ExitStatus run_one(const Arguments *arguments, ResultKind kind, GError **error)
{
    double start_s = computer_clock_s();
    bool is_campaign = kind == RESULT_CAMPAIGN;
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(SolveCache) cache = solve_cache_create(
        is_campaign ? argument(arguments, OPTION_OUT) : NULL, argument(arguments, OPTION_LAUNCHER));
    StudyContext context = {inputs, cache, kind,
                            .elsewhere = argument(arguments, OPTION_LAUNCHER) != NULL};
    g_autoptr(Value) document = common_document(arguments, error);
    g_autoptr(Scenario) scenario =
        document ? scenario_bind(document, arguments->operand, error) : NULL;
    if (scenario && scenario_is_program(scenario) && !is_campaign)
        return programs_run(arguments, scenario, false, error);
    g_autoptr(Study) study = scenario ? study_create(scenario, &context, error) : NULL;
    if (!study || !common_check_shown_field(arguments, kind, error))
        return EXIT_BAD_INPUT;
    if (!exports_solve(arguments, study, cache, (Exports){.pictures = true}, error))
        return EXIT_INTERNAL;
    Result *result = study_try(study, error);
    result->usage.wall_s = computer_clock_s() - start_s;

    g_autoptr(GString) summary = g_string_new(NULL);
    if (argument(arguments, OPTION_SHOW))
        summary_of_field(summary, &(Results){false, &result, 1}, argument(arguments, OPTION_SHOW));
    (is_campaign ? summary_of_campaign : summary_of_run)(summary, result);
    if (argument(arguments, OPTION_VTK))
        summary_line(summary, "Fields", describe_fields(&study_job(study)->workload));
    if (scenario->sweep)
        summary_line(summary, "Note",
                     g_strdup("'exafault sweep' goes through the scenario's sweep block."));
    if (!common_deliver(arguments, &(Results){false, &result, 1}, summary->str, error))
        return EXIT_INTERNAL;
    return result_is_as_expected(result) ? EXIT_DONE : EXIT_JOB_FAILED;
}

ExitStatus command_run(const Arguments *arguments, GError **error)
{
    return run_one(arguments, RESULT_RUN, error);
}

ExitStatus command_campaign(const Arguments *arguments, GError **error)
{
    return argument(arguments, OPTION_VARY) ? command_sweep(arguments, error)
                                            : run_one(arguments, RESULT_CAMPAIGN, error);
}
