#include "sim/base/files.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/platform/reader.h"
#include "sim/report/summary.h"
#include "sim/scenario/grid.h"
#include "sim/study/inspection.h"

#include <string.h>

/* A platform alone is checked through the smallest job, with every other host as a spare, so that
 * the routes between all of them are tried. */
static Value *document_for_platform(const char *path, const char *text, GError **error)
{
    enum { MOST_HOSTS_TRIED = 2000 };
    g_autoptr(Platform) platform = platform_parse(path, text, error);
    if (!platform)
        return NULL;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autoptr(json_t) scenario =
        json_pack("{s:s, s:{s:i, s:i}, s:{s:o}, s:{s:i}, s:{s:i}}", "engine", "smpi", "mesh",
                  "cubes", 1, "refinements", 2, "platform", "file", json_text(absolute), "job",
                  "ranks", 1, "spares", "nodes", MIN(platform->host_count, MOST_HOSTS_TRIED) - 1);
    g_autofree char *yaml = json_exact(scenario);
    return document_parse(yaml, path, false, error);
}

static bool prepare_tasks(const Arguments *arguments, const Grid *grid, StudyContext context,
                          GPtrArray *studies, GArray *tasks, GError **error)
{
    for (int cell = 0; cell < grid->cell_count; cell++) {
        Scenario *scenario = grid_scenario(grid, cell, arguments->operand, error);
        context.is_campaign = scenario && scenario_is_campaign(scenario);
        Study *study = scenario ? study_create(scenario, &context, error) : NULL;
        if (!study)
            return false;
        g_ptr_array_add(studies, study);
        Task task = {study_job(study), .only_inspects = true};
        if (scenario->engine != ENGINE_NATIVE)
            g_array_append_val(tasks, task);
    }
    return true;
}

static json_t *inspect(const Arguments *arguments, const Value *document, bool is_platform,
                       GError **error)
{
    g_autoptr(GPtrArray) no_variations = g_ptr_array_new();
    g_autoptr(Grid) grid = grid_create(document, no_variations, error);
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(GPtrArray) studies = g_ptr_array_new_with_free_func(study_free);
    g_autoptr(GArray) tasks = batch_tasks_create();
    StudyContext context = {inputs, .elsewhere = argument(arguments, OPTION_LAUNCHER) != NULL};
    if (!grid || !prepare_tasks(arguments, grid, context, studies, tasks, error) ||
        !batch_run(&g_array_index(tasks, Task, 0), (int)tasks->len, &(BatchOptions){0}, error))
        return NULL;

    const Job *job = study_job(studies->pdata[0]);
    json_t *result = json_pack("{s:i, s:s, s:o, s:o}", "version", FORMAT_VERSION, "kind", "check",
                               "platform", inspection_of_platform(job->platform), "notes",
                               json_texts(is_platform ? job->platform->notes : job->notes));
    if (is_platform)
        return result;
    json_object_update_new(result, inspection_of_job(job));
    json_object_set_new(result, "sweep_cells", json_integer(grid->cell_count));
    if (job->scenario->engine != ENGINE_NATIVE)
        json_object_set(result, "network",
                        json_object_get(g_array_index(tasks, Task, 0).outcome, "network"));
    return result;
}

ExitStatus command_check(const Arguments *arguments, GError **error)
{
    const char *path = arguments->operand;
    g_autofree char *text = file_read_text(path, PLATFORM_MOST_BYTES, error);
    if (!text)
        return EXIT_BAD_INPUT;
    bool is_platform = text[strspn(text, " \t\n")] == '<' || g_str_has_suffix(path, ".xml");
    if (is_platform && argument(arguments, OPTION_SET)) {
        error_set(error, EXIT_BAD_INPUT, "--set changes a scenario, and %s is a platform", path);
        return EXIT_BAD_INPUT;
    }
    g_autoptr(Value) document =
        is_platform ? document_for_platform(path, text, error) : common_document(arguments, error);
    g_autoptr(json_t) result = document ? inspect(arguments, document, is_platform, error) : NULL;
    if (!result)
        return EXIT_BAD_INPUT;
    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_check(summary, result);
    return common_print(arguments, result, summary->str, error) ? EXIT_DONE : EXIT_INTERNAL;
}
