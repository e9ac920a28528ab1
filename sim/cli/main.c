#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/console.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SOLVING \
    (TAKES(OPTION_SET) | TAKES(OPTION_JSON) | TAKES(OPTION_OUT) | TAKES(OPTION_JUNIT) | \
     TAKES(OPTION_JOBS) | TAKES(OPTION_LAUNCHER))

#define PROGRAMS \
    (TAKES(OPTION_RANKS) | TAKES(OPTION_SCENARIO) | TAKES(OPTION_SET) | TAKES(OPTION_JSON) | \
     TAKES(OPTION_OUT) | TAKES(OPTION_JUNIT))

const Command COMMANDS[] = {
    {"run", "SCENARIO", "Run one solve or program beside its fault-free baseline.",
     SOLVING | TAKES(OPTION_PAJE) | TAKES(OPTION_VTK), command_run},
    {"sweep", "SCENARIO", "Run every combination of some keys' values.",
     SOLVING | TAKES(OPTION_VARY) | TAKES(OPTION_SHOW) | TAKES(OPTION_SHARD), command_sweep},
    {"campaign", "SCENARIO", "Compare strategies over days of solves under random faults.",
     SOLVING | TAKES(OPTION_VARY) | TAKES(OPTION_SHOW), command_campaign},
    {"mpirun", PROGRAM_OPERAND,
     "Run your own MPI program once, on a simulated machine with faults.",
     PROGRAMS | TAKES(OPTION_PAJE) | TAKES(OPTION_DEBUG), command_mpirun},
    {"explore", PROGRAM_OPERAND, "Search for crashes that your own MPI program does not survive.",
     PROGRAMS | TAKES(OPTION_TRIES) | TAKES(OPTION_FAULTS) | TAKES(OPTION_OUTPUT) |
         TAKES(OPTION_JOBS),
     command_explore},
    {"check", "FILE", "Check a scenario or a platform, and say how it is understood.",
     TAKES(OPTION_SET) | TAKES(OPTION_JSON) | TAKES(OPTION_LAUNCHER), command_check},
    {"fit", "TRACE", "Fit distributions to a failure log.",
     TAKES(OPTION_TIME_COLUMN) | TAKES(OPTION_TIME_UNIT) | TAKES(OPTION_DATE_ORDER) |
         TAKES(OPTION_TIME_KIND) | TAKES(OPTION_LOCATION_COLUMN) | TAKES(OPTION_REPAIR_COLUMN) |
         TAKES(OPTION_REPAIR_UNIT) | TAKES(OPTION_WHERE) | TAKES(OPTION_JSON) | TAKES(OPTION_OUT),
     command_fit},
    {"platform", "list|bgq|torus|NAME", "List the built-in platforms, or write platform XML.",
     TAKES(OPTION_RACKS) | TAKES(OPTION_DIMS) | TAKES(OPTION_OUTPUT), command_platform},
    {"calibrate", NULL, "Write a platform that describes this computer.", TAKES(OPTION_OUTPUT),
     command_calibrate},
    {"report", "RESULT.json", "Write a stored result's report.html beside it.",
     TAKES(OPTION_OUT) | TAKES(OPTION_OUTPUT), command_report},
    {"compare", "RESULT RESULT...", "Set stored results side by side: their settings and figures.",
     TAKES(OPTION_JSON), command_compare},
    {"help", "[COMMAND|keys|examples]",
     "Describe a command, or list scenario keys or shipped scenarios.", 0, command_help},
    {0},
};

const Command *command_find(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(COMMANDS)] = {0};
    for (size_t i = 0; COMMANDS[i].name; i++) {
        names[i] = COMMANDS[i].name;
        if (strcmp(name, names[i]) == 0)
            return &COMMANDS[i];
    }
    const char *meant = text_nearest(names, name);
    g_autofree char *choices = meant ? g_strdup(meant) : text_list_words(names);
    error_set(error, EXIT_BAD_INPUT, "unknown command '%s'; did you mean %s?", name, choices);
    return NULL;
}

/* A scenario that is not here may be a shipped one, such as "quickstart" or
 * "paper/two-faults.yaml". */
static char *find_shipped(const char *name)
{
    if (!name || g_path_is_absolute(name) || *name == '.' ||
        g_file_test(name, G_FILE_TEST_IS_REGULAR))
        return NULL;
    g_autofree char *relative =
        g_strconcat("share/exafault/", g_str_has_prefix(name, "scenarios/") ? "" : "scenarios/",
                    name, g_str_has_suffix(name, ".yaml") ? "" : ".yaml", NULL);
    g_autofree char *path = file_installed(relative);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "Using %s\n", path);
    return g_steal_pointer(&path);
}

static ExitStatus dispatch(char **words, GError **error)
{
    if (!*words) {
        error_set(error, EXIT_BAD_INPUT, "a command is missing; try 'exafault --help'");
        return EXIT_BAD_INPUT;
    }
    if (strcmp(*words, "--version") == 0)
        return console_print("exafault " EXAFAULT_VERSION "\n", error) ? EXIT_DONE : EXIT_INTERNAL;
    const Command *command =
        command_find(g_strv_contains(WORDS("--help", "-h"), *words) ? "help" : *words, error);
    if (!command)
        return EXIT_BAD_INPUT;
    Arguments arguments;
    ExitStatus status = EXIT_BAD_INPUT;
    bool parsed = arguments_parse(command, words + 1, &arguments, error);
    g_autofree char *shipped = parsed && (command->options & PROGRAMS) != PROGRAMS &&
                                       (command->options & TAKES(OPTION_SET))
                                   ? find_shipped(arguments.operand)
                                   : NULL;
    arguments.operand = shipped ? shipped : arguments.operand;
    if (parsed)
        status = argument(&arguments, OPTION_HELP) ? help_for_command(command, error)
                                                   : command->run(&arguments, error);
    arguments_clear(&arguments);
    return status;
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN); /* a write past the file size limit then fails like any other */
    g_autoptr(GError) error = NULL;
    ExitStatus status = dispatch(argv + (argc > 0), &error);
    if (!error)
        return (int)status;
    g_autofree char *message = text_printable(error->message);
    fprintf(stderr, "exafault: %s\n", message);
    return error->code;
}
