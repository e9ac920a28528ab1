#include "sim/cli/options.h"

#include "sim/base/text.h"

#include <string.h>

/* clang-format off */
const Option OPTIONS[OPTION_COUNT] = {
    [OPTION_RANKS] = {"-n", "N", "The number of ranks; job.ranks in a scenario.", false},
    [OPTION_SCENARIO] = {"--scenario", "FILE", "The platform, spares and faults, and perhaps the program.", false},
    [OPTION_TRIES] = {"--tries", "K", "How many schedules to try. By default 200.", false},
    [OPTION_FAULTS] = {"--faults", "F", "The most crashes in one schedule. By default 2.", false},
    [OPTION_SET] = {"--set", "KEY=VALUE", "Override a scenario key. VALUE is YAML.", true},
    [OPTION_VARY] = {"--vary", "KEY=A,B,C",
                     "Try each of these values. Replaces the scenario's sweep block.", true},
    [OPTION_SHOW] = {"--show", "FIELD", "Put this result field in the table.", false},
    [OPTION_SHARD] = {"--shard", "K/N", "Do the K-th of N shares of the runs, into one --out folder.",
                      false},
    [OPTION_TIME_COLUMN] = {"--time-column", "NAME",
                            "The column of times: a name, a number, or DATE+CLOCK for two.", false},
    [OPTION_TIME_UNIT] = {"--time-unit", "UNIT", "The unit of times that are bare numbers.", false},
    [OPTION_DATE_ORDER] = {"--date-order", "dmy|mdy|ymd", "How to read a date such as 01/02/2024.",
                           false},
    [OPTION_TIME_KIND] = {"--time-kind", "times|gaps",
                          "Whether such numbers are times, or the gaps between failures.", false},
    [OPTION_LOCATION_COLUMN] = {"--location-column", "NAME", "The column of places.", false},
    [OPTION_REPAIR_COLUMN] = {"--repair-column", "NAME|none",
                              "The column with the end or the length of each outage.", false},
    [OPTION_REPAIR_UNIT] = {"--repair-unit", "UNIT", "The unit of lengths that are bare numbers.", false},
    [OPTION_WHERE] = {"--where", "COLUMN=VALUE",
                      "Keep only such rows. Also takes !=, A|B, and * for any value.", true},
    [OPTION_RACKS] = {"--racks", "N", "With bgq: the number of racks.", false},
    [OPTION_DIMS] = {"--dims", "A,B,C", "With torus: the length of each side.", false},
    [OPTION_OUTPUT] = {"--output", "FILE", "Write to this file; - is standard output.", false},
    [OPTION_JSON] = {"--json", NULL, "Print the result as JSON, and nothing else.", false},
    [OPTION_OUT] = {"--out", "DIR", "Store the result and its report in this folder.", false},
    [OPTION_JUNIT] = {"--junit", "FILE", "Write the expectations' verdicts as JUnit XML.", false},
    [OPTION_PAJE] = {"--paje", NULL, "Also store trace.paje, what each smpi rank did when.", false},
    [OPTION_VTK] = {"--vtk", NULL, "Also store fields.vtu: solution, residual and owner.", false},
    [OPTION_JOBS] = {"--jobs", "N", "Run at most N solves at once. By default, one on each core.", false},
    [OPTION_LAUNCHER] = {"--launcher", "COMMAND",
                         "Start native solves as COMMAND -n COUNT PROGRAM, for example with srun.", false},
    [OPTION_DEBUG] = {"--debug", "COMMAND", "Run the ranks under a debugger, such as 'gdb --args'.", false},
    [OPTION_HELP] = {"--help", NULL, "Show this help.", false},
};
/* clang-format on */

static bool find_option(const Command *command, const char *name, OptionId *found, GError **error)
{
    const char *names[OPTION_COUNT + 1] = {0};
    for (int id = 0, count = 0; id < OPTION_COUNT; id++) {
        if (!((command->options | TAKES(OPTION_HELP)) & TAKES(id)))
            continue;
        names[count++] = OPTIONS[id].name;
        *found = (OptionId)id;
        if (strcmp(strcmp(name, "-h") == 0    ? "--help"
                   : strcmp(name, "-np") == 0 ? "-n"
                                              : name,
                   OPTIONS[id].name) == 0)
            return true;
    }
    const char *meant = text_nearest(names, name);
    if (meant)
        return FAIL(error, "'%s' has no option %s; did you mean %s?", command->name, name, meant);
    return FAIL(error, "'%s' has no option %s; see 'exafault %s --help'", command->name, name,
                command->name);
}

/* Reads the option at `**word`, and moves on to its value if that is a word of its own. */
static bool parse_option(const Command *command, char ***word, Arguments *arguments, GError **error)
{
    char *equals = strchr(**word, '=');
    g_autofree char *name = g_strndup(**word, strcspn(**word, "="));
    OptionId id = OPTION_HELP;
    if (!find_option(command, name, &id, error))
        return false;
    const Option *option = &OPTIONS[id];
    if (!option->argument && equals)
        return FAIL(error, "%s takes no value", name);
    const char *value = !option->argument ? "" : equals ? equals + 1 : *++*word;
    if (!value || (option->argument && !*value))
        return FAIL(error, "%s needs a value: %s %s", name, name, option->argument);
    if (option->argument && !option->repeats && arguments->values[id]->len > 0)
        return FAIL(error, "%s is given twice; keep one", name);
    g_ptr_array_add(arguments->values[id], g_strdup(value));
    return true;
}

bool arguments_parse(const Command *command, char **words, Arguments *arguments, GError **error)
{
    *arguments = (Arguments){.command = command->name, .more_operands = g_ptr_array_new()};
    for (int id = 0; id < OPTION_COUNT; id++)
        arguments->values[id] = g_ptr_array_new_with_free_func(g_free);
    bool options_ended = false;
    for (char **word = words; *word; word++) {
        if (!options_ended && strcmp(*word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && **word == '-') {
            if (!parse_option(command, &word, arguments, error))
                return false;
        } else if (command->operand && !arguments->operand) {
            arguments->operand = *word;
            options_ended |= g_str_equal(command->operand, PROGRAM_OPERAND);
        } else if (command->operand && strstr(command->operand, "...")) {
            g_ptr_array_add(arguments->more_operands, *word);
        } else {
            return FAIL(error, "'%s' is one argument too many; see 'exafault %s --help'", *word,
                        command->name);
        }
    }
    if (command->operand && *command->operand != '[' && !arguments->operand &&
        !argument(arguments, OPTION_HELP))
        return FAIL(error, "%s is missing: exafault %s %s", command->operand, command->name,
                    command->operand);
    return true;
}

void arguments_clear(Arguments *arguments)
{
    g_ptr_array_unref(arguments->more_operands);
    for (int id = 0; id < OPTION_COUNT; id++)
        g_ptr_array_unref(arguments->values[id]);
}

const char *argument(const Arguments *arguments, OptionId option)
{
    return arguments->values[option]->len > 0 ? arguments->values[option]->pdata[0] : NULL;
}

bool argument_whole(const Arguments *arguments, OptionId option, int least, int most, int *value,
                    GError **error)
{
    const char *text = argument(arguments, option);
    gint64 number = *value;
    if (text && !g_ascii_string_to_signed(text, 10, least, most, &number, NULL))
        return FAIL(error, "%s must be a whole number from %d to %d, not '%s'",
                    OPTIONS[option].name, least, most, text);
    *value = (int)number;
    return true;
}
