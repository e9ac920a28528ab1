/* `run` and `campaign`. */
#include "sim/base/computer.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/cli/exports.h"
#include "sim/export/vtk.h"
#include "sim/report/summary.h"
#include "sim/study/result.h"

static char *describe_fields(const json_t *result, const Job *job)
{
    double cubes = json_number_at(result, "fidelity.mesh.cubes");
    int cells = job->scenario->mesh.file ? job->mesh->cell_count : (int)(6 * cubes * cubes * cubes);
    return g_strdup_printf(
        "fields.vtu has the computed mesh at refinement %d",
        vtk_refinements(cells, (int)json_number_at(result, "fidelity.mesh.refinements")));
}

static ExitStatus run_one(const Arguments *arguments, bool is_campaign, GError **error)
{
    double start_s = computer_clock_s();
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(Agenda) agenda = agenda_create(is_campaign ? argument(arguments, OPTION_OUT) : NULL);
    StudyContext context = {inputs, agenda, is_campaign,
                            argument(arguments, OPTION_LAUNCHER) != NULL};
    g_autoptr(Value) document = common_document(arguments, error);
    Scenario *scenario = document ? scenario_bind(document, arguments->operand, error) : NULL;
    g_autoptr(Study) study = scenario ? study_create(scenario, &context, error) : NULL;
    if (!study)
        return EXIT_BAD_INPUT;
    Job *job = study_job(study);
    job->extras.details = !is_campaign;
    bool solved = exports_begin(arguments, job, &job->extras, error) &&
                  common_solve(arguments, agenda, &study, 1, 1, error);
    if (!exports_end(arguments, &job->extras, solved, error) || !solved)
        return EXIT_INTERNAL;
    json_t *result = study_try(study, error);
    json_object_set_new(json_object_get(result, "host"), "wall_time",
                        json_real(computer_clock_s() - start_s));

    g_autoptr(GString) summary = g_string_new(NULL);
    (is_campaign ? summary_of_campaign : summary_of_run)(summary, result);
    if (argument(arguments, OPTION_VTK))
        summary_line(summary, "Fields", describe_fields(result, job));
    if (scenario->sweep)
        summary_line(summary, "Note",
                     g_strdup("'exafault sweep' goes through the scenario's sweep block."));
    if (!common_deliver(arguments, result, summary->str, error))
        return EXIT_INTERNAL;
    return (is_campaign ? result_meets_expectations : result_passes)(result) ? EXIT_DONE
                                                                             : EXIT_JOB_FAILED;
}

ExitStatus command_run(const Arguments *arguments, GError **error)
{
    return run_one(arguments, false, error);
}

ExitStatus command_campaign(const Arguments *arguments, GError **error)
{
    return argument(arguments, OPTION_VARY) ? command_sweep(arguments, error)
                                            : run_one(arguments, true, error);
}
