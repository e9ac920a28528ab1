#include "sim/base/files.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/platform/reader.h"
#include "sim/report/summary.h"
#include "sim/result/format.h"
#include "sim/scenario/grid.h"
#include "sim/scenario/override.h"
#include "sim/study/inspection.h"

#include <string.h>

/* A platform alone is checked through the smallest job, with every other host as a spare, so that
 * the routes between all of them are tried. */
static Value *document_for_platform(const char *path, const char *text, GError **error)
{
    enum { MOST_HOSTS_TRIED = 2000 };
    g_autoptr(Platform) platform = platform_parse(path, text, false, error);
    if (!platform)
        return NULL;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *yaml = g_strdup_printf(
        "{engine: smpi, mesh: {cubes: 1, refinements: 2}, job: {ranks: 1}, spares: {nodes: %d}}",
        MIN(platform->host_count, MOST_HOSTS_TRIED) - 1);
    g_autoptr(Value) document = document_parse(yaml, path, false, error);
    g_autoptr(Value) file = value_new(VALUE_TEXT, path);
    file->text = g_steal_pointer(&absolute);
    return document && override_set(document, "platform.file", file, error)
               ? g_steal_pointer(&document)
               : NULL;
}

static bool prepare_tasks(const Arguments *arguments, const Grid *grid, StudyContext context,
                          GPtrArray *studies, GArray *tasks, GError **error)
{
    for (int cell = 0; cell < grid->cell_count; cell++) {
        g_autoptr(Scenario) scenario = grid_scenario(grid, cell, arguments->operand, error);
        context.kind = scenario ? study_kind(scenario) : RESULT_RUN;
        Study *study = scenario ? study_create(scenario, &context, error) : NULL;
        if (!study)
            return false;
        g_ptr_array_add(studies, study);
        Task task = {TASK_ROUTING, .request.job = study_job(study)};
        if (task.request.job->engine != ENGINE_NATIVE)
            g_array_append_val(tasks, task);
    }
    return true;
}

static Result *inspect(const Arguments *arguments, const Value *document, bool is_platform,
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
    if (is_platform)
        return inspection_of_platform(job->machine.platform);
    return inspection_of_job(job, grid->cell_count,
                             job->engine == ENGINE_NATIVE || job_is_program(job)
                                 ? NULL
                                 : &g_array_index(tasks, Task, 0).network);
}

ExitStatus command_check(const Arguments *arguments, GError **error)
{
    const char *path = arguments->operand;
    g_autofree char *text = file_read_text(path, PLATFORM_MOST_BYTES, NULL, error);
    if (!text)
        return EXIT_BAD_INPUT;
    bool is_platform = text[strspn(text, " \t\n")] == '<' || g_str_has_suffix(path, ".xml");
    if (is_platform && argument(arguments, OPTION_SET)) {
        error_set(error, EXIT_BAD_INPUT, "--set changes a scenario, and %s is a platform", path);
        return EXIT_BAD_INPUT;
    }
    g_autoptr(Value) document =
        is_platform ? document_for_platform(path, text, error) : common_document(arguments, error);
    g_autoptr(Result) result = document ? inspect(arguments, document, is_platform, error) : NULL;
    if (!result)
        return EXIT_BAD_INPUT;
    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_check(summary, result);
    return common_print(arguments, &(Results){false, &result, 1}, summary->str, error)
               ? EXIT_DONE
               : EXIT_INTERNAL;
}
