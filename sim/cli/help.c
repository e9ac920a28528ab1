#include "sim/base/files.h"
#include "sim/cli/commands.h"
#include "sim/cli/console.h"
#include "sim/scenario/keys.h"

#include <string.h>

#define EXIT_STATUSES \
    "0 done; 1 the simulated job failed or an expectation did not hold;\n2 bad input; 3 internal " \
    "error.\n"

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
             "Exit status: " EXIT_STATUSES);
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

static void add_roff(GString *out, const char *request, const char *name, const char *argument,
                     const char *help)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s\n\\fB%s\\fR \\fI%s\\fR\n\\&%s\n", request, name,
                    argument ? argument : "", help);
    g_string_replace(text, "-", "\\-", 0);
    g_string_replace(text, "`", "", 0);
    g_string_append(out, text->str);
}

static GString *man_page(void)
{
    GString *out = g_string_new(
        ".TH EXAFAULT 1 \"\" \"exafault " EXAFAULT_VERSION "\"\n.SH NAME\n"
        "exafault \\- simulate what faults cost a multigrid solver on a large machine\n"
        ".SH SYNOPSIS\n.B exafault\n.I COMMAND\n[\\fIOPTION\\fR...]\n.SH COMMANDS\n");
    for (const Command *command = COMMANDS; command->name; command++) {
        add_roff(out, ".TP", command->name, command->operand, command->help);
        g_string_append(out, ".RS\n");
        for (int id = 0; id < OPTION_COUNT; id++)
            if (command->options & TAKES(id))
                add_roff(out, ".TP", OPTIONS[id].name, OPTIONS[id].argument, OPTIONS[id].help);
        g_string_append(out, ".RE\n");
    }
    g_string_append(out, ".SH SCENARIO KEYS\n");
    for (const Key *key = SCENARIO_KEYS; key->name; key++)
        add_roff(out, ".TP", key->name, key->fallback, key->help);
    return g_string_append(
        out,
        ".SH EXIT STATUS\n" EXIT_STATUSES
        ".SH SEE ALSO\nThe manual is in share/doc/exafault under the installation's prefix.\n");
}

static void list_examples(GString *out, const char *root, const char *prefix)
{
    g_autofree char *folder = g_build_filename(root, prefix, NULL);
    g_auto(GStrv) names = file_list(folder, ".yaml");
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_strconcat(folder, "/", *name, ".yaml", NULL);
        g_autofree char *shown = g_strconcat(prefix, *name, NULL);
        g_autoptr(Value) document = document_read(path, NULL, NULL);
        const Value *title = document ? value_get(document, "name") : NULL;
        add_entry(out, shown, NULL, title && title->text ? title->text : "");
    }
}

static GString *examples(void)
{
    g_autofree char *root = file_installed("share/exafault/scenarios");
    GString *out = g_string_new(NULL);
    g_string_printf(
        out, "These names work from any folder. Their files, to copy and edit, are in\n%s\n\n",
        root);
    list_examples(out, root, "");
    list_examples(out, root, "paper/");
    return out;
}

ExitStatus command_help(const Arguments *arguments, GError **error)
{
    if (!arguments->operand)
        return print(overview(), error);
    if (strcmp(arguments->operand, "man") == 0)
        return print(man_page(), error);
    if (strcmp(arguments->operand, "examples") == 0)
        return print(examples(), error);
    if (strcmp(arguments->operand, "keys") == 0) {
        GString *out = g_string_new("| key | default | takes | meaning |\n|---|---|---|---|\n");
        list_keys(out, SCENARIO_KEYS, "");
        return print(out, error);
    }
    const Command *command = command_find(arguments->operand, error);
    return command ? help_for_command(command, error) : EXIT_BAD_INPUT;
}
