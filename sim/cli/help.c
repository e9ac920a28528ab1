#include "sim/cli/commands.h"
#include "sim/cli/console.h"
#include "sim/scenario/keys.h"

#include <string.h>

static ExitStatus print(GString *text, GError **error)
{
    g_autoptr(GString) owned = text;
    return console_print(owned->str, error) ? EXIT_DONE : EXIT_INTERNAL;
}

static void add_entry(GString *out, const char *name, const char *argument, const char *help)
{
    g_autofree char *usage = g_strconcat(name, " ", argument, NULL);
    g_string_append_printf(out, "  %-29s %s\n", usage, help);
}

ExitStatus help_for_command(const Command *command, GError **error)
{
    GString *out = g_string_new(NULL);
    g_string_printf(out, "Usage: exafault %s %s%s[OPTION...]\n\n%s\n\nOptions:\n", command->name,
                    command->operand ? command->operand : "", command->operand ? " " : "",
                    command->help);
    for (int id = 0; id < OPTION_COUNT; id++)
        if ((command->options | TAKES(OPTION_HELP)) & TAKES(id))
            add_entry(out, OPTIONS[id].name, OPTIONS[id].argument, OPTIONS[id].help);
    return print(out, error);
}

static GString *overview(void)
{
    GString *out = g_string_new(
        "exafault simulates what faults cost a multigrid solver on a large machine.\n\n"
        "Usage: exafault COMMAND [OPTION...]\n\nCommands:\n");
    for (const Command *command = COMMANDS; command->name; command++)
        add_entry(out, command->name, command->operand, command->help);
    return g_string_append(
        out, "\n'exafault COMMAND --help' lists a command's options, and 'exafault --version' the "
             "version.\n"
             "Exit status: 0 done; 1 the simulated job failed or an expectation did not hold;\n"
             "2 bad input; 3 internal error.\n");
}

static void list_keys(GString *out, const Key *table, const char *prefix)
{
    for (const Key *key = table; key->name; key++) {
        g_autofree char *takes = key_describe(key);
        g_string_append_printf(out, "| `%s%s` | %s | %s | %s |\n", prefix, key->name,
                               key->fallback ? key->fallback : "", takes, key->help);
        g_autofree char *inner = g_strconcat(key->name, "[].", NULL);
        if (key->fields)
            list_keys(out, key->fields, inner);
    }
}

ExitStatus command_help(const Arguments *arguments, GError **error)
{
    if (!arguments->operand)
        return print(overview(), error);
    if (strcmp(arguments->operand, "keys") == 0) {
        GString *out = g_string_new("| key | default | takes | meaning |\n|---|---|---|---|\n");
        list_keys(out, SCENARIO_KEYS, "");
        return print(out, error);
    }
    const Command *command = command_find(arguments->operand, error);
    return command ? help_for_command(command, error) : EXIT_BAD_INPUT;
}
