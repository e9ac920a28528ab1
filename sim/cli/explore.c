#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/cli/programs.h"
#include "sim/report/junit.h"
#include "sim/report/summary.h"
#include "sim/result/format.h"
#include "sim/scenario/writer.h"
#include "sim/study/exploration.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Exploration found;
    char *path; /* of the failing scenario */
} Findings;

static void describe_findings(Codec *codec, void *record)
{
    Findings *findings = record;
    Exploration *found = &findings->found;
    codec_integer(codec, "version", &(int){FORMAT_VERSION});
    codec_choice(codec, "kind", 0, WORDS("exploration"));
    codec_choice(codec, "status", found->failure != NULL, WORDS("passed", "failed"));
    codec_integer(codec, "tries", &found->tries);
    codec_integers(codec, "tries_by_faults", found->by_faults, EXPLORATION_MOST_FAULTS + 1);
    codec_integer(codec, "tries_in_recovery", &found->in_recovery);
    if (!found->failure)
        return;
    codec_text(codec, "file", &findings->path);
    codec_begin(codec, "failure");
    RESULT_FORMAT.describe(codec, found->failure);
    codec_end(codec);
}

/* Without an option that names it, it takes no other file's place. */
static char *failure_path(const Arguments *arguments)
{
    if (argument(arguments, OPTION_OUTPUT))
        return g_strdup(argument(arguments, OPTION_OUTPUT));
    if (argument(arguments, OPTION_OUT))
        return g_build_filename(argument(arguments, OPTION_OUT), "failure.yaml", NULL);
    char *path = g_strdup("failure.yaml");
    for (int number = 2; access(path, F_OK) == 0; number++) {
        g_free(path);
        path = g_strdup_printf("failure-%d.yaml", number);
    }
    return path;
}

static char *phrase_tries(const Exploration *found)
{
    GString *text = g_string_new(NULL);
    for (int faults = 1; faults <= EXPLORATION_MOST_FAULTS; faults++)
        if (found->by_faults[faults] > 0)
            g_string_append_printf(text, "%d with %d crash%s, ", found->by_faults[faults], faults,
                                   faults == 1 ? "" : "es");
    g_string_append_printf(text, "and %d of them aimed at a recovery", found->in_recovery);
    return g_string_free(text, false);
}

static char *phrase_findings(const Findings *findings)
{
    const Exploration *found = &findings->found;
    if (!found->failure)
        return g_strdup_printf("The program passed all %d tries.", found->tries);
    if (found->tries == 0)
        return g_strdup_printf("It fails without any crash. 'exafault run %s' repeats that.",
                               findings->path);
    int crashes = 0;
    const GArray *events = found->failure->job.scenario->faults.events;
    for (guint i = 0; i < events->len; i++)
        crashes += g_array_index(events, EventKeys, i).kind != KIND_SLOWDOWN;
    return g_strdup_printf("Try %d failed%s with %d crash%s. 'exafault run %s' repeats that.",
                           found->tries, crashes < found->first_faults ? ", and still does" : "",
                           crashes, crashes == 1 ? "" : "es", findings->path);
}

static void summarise(GString *out, const Findings *findings)
{
    const Exploration *found = &findings->found;
    const Result *failure = found->failure;
    if (failure && failure->program.figures.output && *failure->program.figures.output)
        g_string_append_printf(out, "%s\n", failure->program.figures.output);
    if (failure)
        summary_of_program(out, failure);
    if (found->drops_faults)
        summary_line(out, "Note",
                     g_strdup("The tries' crashes took the place of the scenario's own."));
    if (found->tries > 0)
        summary_line(out, "Tries", phrase_tries(found));
    summary_line(out, failure ? "FAILED" : "Result", phrase_findings(findings));
}

static bool store(const Arguments *arguments, Findings *findings, GError **error)
{
    Result *failure = findings->found.failure;
    if (!failure) {
        g_autofree char *junit = junit_of_pass("explore", "the program passes every try");
        return !argument(arguments, OPTION_JUNIT) ||
               console_emit(argument(arguments, OPTION_JUNIT), junit, error);
    }
    g_autofree char *lines = scenario_lines(failure->job.scenario);
    g_autofree char *text =
        g_strconcat("# Found by exafault explore. Running it runs the program, with your rights.\n",
                    lines, NULL);
    return console_emit(findings->path, text, error) &&
           common_store(arguments, &(Results){false, &failure, 1}, error);
}

static bool count_try(void *context, int task, GError **error)
{
    (void)task, (void)error;
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r\033[K%d runs\r", ++*(int *)context);
    return true;
}

ExitStatus command_explore(const Arguments *arguments, GError **error)
{
    int runs = 0;
    ExplorationOptions options = {200, 2, {.context = &runs, .finished = count_try}};
    const char *folder = argument(arguments, OPTION_OUT);
    g_autoptr(Scenario) scenario = programs_scenario(arguments, error);
    Findings findings = {0};
    if (!scenario || !argument_whole(arguments, OPTION_TRIES, 1, G_MAXINT, &options.tries, error) ||
        !argument_whole(arguments, OPTION_FAULTS, 1, EXPLORATION_MOST_FAULTS, &options.most_faults,
                        error) ||
        !argument_whole(arguments, OPTION_JOBS, 1, 4096, &options.batch.cores, error) ||
        (folder && !file_make_folder(folder, error)) ||
        !exploration_run(scenario, &options, &findings.found, error))
        return EXIT_BAD_INPUT;
    progress_clear(&(Progress){.visible = runs > 0});
    g_autoptr(Result) failure = findings.found.failure;
    g_autofree char *path = findings.path = failure_path(arguments);
    bool is_stored = store(arguments, &findings, error);
    g_autofree char *shown = g_filename_display_name(path);
    findings.path = shown;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *json =
        argument(arguments, OPTION_JSON)
            ? codec_pretty(&(CodecType){describe_findings, sizeof findings}, &findings)
            : NULL;
    summarise(text, &findings);
    if (!console_print(json ? json : text->str, is_stored ? error : NULL) || !is_stored)
        return EXIT_INTERNAL;
    return failure ? EXIT_JOB_FAILED : EXIT_DONE;
}
