#include "sim/cli/programs.h"

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/cli/exports.h"
#include "sim/report/summary.h"
#include "sim/runner/program_host.h"
#include "sim/scenario/override.h"
#include "sim/scenario/reader.h"
#include "sim/workload/executable.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static const char COMMAND_LINE[] = "the command line";

static Value *text_value(const char *text, const char *place)
{
    Value *value = value_new(VALUE_TEXT, place);
    value->text = g_strdup(text);
    return value;
}

static bool set_program(Value *document, const Arguments *arguments, GError **error)
{
    g_autofree char *found = executable_find(arguments->operand);
    g_autoptr(Value) path = text_value(found, COMMAND_LINE);
    g_autoptr(Value) words = value_new(VALUE_LIST, COMMAND_LINE);
    bool is_text = g_utf8_validate(found, -1, NULL);
    for (guint i = 0; i < arguments->more_operands->len; i++) {
        is_text &= g_utf8_validate(arguments->more_operands->pdata[i], -1, NULL);
        g_ptr_array_add(words->children,
                        text_value(arguments->more_operands->pdata[i], COMMAND_LINE));
    }
    if (!is_text)
        return FAIL(error,
                    "the program's path and arguments must be UTF-8, since results store them");
    return override_set(document, "program.path", path, error) &&
           override_set(document, "program.args", words, error);
}

Scenario *programs_scenario(const Arguments *arguments, GError **error)
{
    const char *file = argument(arguments, OPTION_SCENARIO);
    const char *ranks = argument(arguments, OPTION_RANKS);
    g_autoptr(Value) document =
        file ? common_read_document(file, error) : value_new(VALUE_MAP, COMMAND_LINE);
    g_autoptr(Value) count = ranks ? text_value(ranks, "-n") : NULL;
    if (!document || (arguments->operand && !set_program(document, arguments, error)) ||
        (count && !override_set(document, "job.ranks", count, error)) ||
        !common_override(document, arguments, error))
        return NULL;
    if (document->kind == VALUE_MAP && value_get(document, "program"))
        return scenario_bind(document, file ? file : COMMAND_LINE, error);
    error_set(error, EXIT_BAD_INPUT, "the program is missing: exafault %s -n N PROGRAM ARGS...",
              arguments->command);
    return NULL;
}

/* The engine is in the background, where it could not read a terminal. */
static Streams shown_streams(const Arguments *arguments)
{
    int output = argument(arguments, OPTION_JSON) ? STDERR_FILENO : STDOUT_FILENO;
    return (Streams){
        true, .descriptors = {isatty(STDIN_FILENO) ? -1 : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3),
                              fcntl(output, F_DUPFD_CLOEXEC, 3),
                              fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3)}};
}

static bool deliver(const Arguments *arguments, Result *result, bool is_mpirun, GError **error)
{
    Results results = {false, &result, 1};
    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_program(summary, result);
    if (!is_mpirun || argument(arguments, OPTION_JSON))
        return common_deliver(arguments, &results, summary->str, error);
    g_autofree char *printable = text_printable(summary->str);
    fputs(printable, stderr);
    return common_store(arguments, &results, error);
}

ExitStatus programs_run(const Arguments *arguments, Scenario *scenario, bool is_mpirun,
                        GError **error)
{
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(SolveCache) cache = solve_cache_create(NULL, NULL);
    g_autoptr(Study) study = study_create(
        scenario, &(StudyContext){inputs, cache, RESULT_PROGRAM, .skips_baseline = is_mpirun},
        error);
    if (!study)
        return EXIT_BAD_INPUT;
    const char *debugger = argument(arguments, OPTION_DEBUG);
    if (debugger) {
        Exports exports = {.streams = {.are_shown = true, .is_debugged = true}};
        program_host_debug(&(SolveRequest){study_job(study), true, exports}, debugger, error);
        return EXIT_BAD_INPUT;
    }
    if (!exports_solve(arguments, study, cache, (Exports){.streams = shown_streams(arguments)},
                       error))
        return EXIT_INTERNAL;
    Result *result = study_try(study, error);
    if (!deliver(arguments, result, is_mpirun, error))
        return EXIT_INTERNAL;
    return result_is_as_expected(result) ? EXIT_DONE : EXIT_JOB_FAILED;
}

ExitStatus command_mpirun(const Arguments *arguments, GError **error)
{
    g_autoptr(Scenario) scenario = programs_scenario(arguments, error);
    return scenario ? programs_run(arguments, scenario, true, error) : EXIT_BAD_INPUT;
}
