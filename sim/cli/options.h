/* The command line. The tables here drive parsing and help. */
#pragma once

#include "sim/base/error.h"

typedef enum {
    OPTION_RANKS,
    OPTION_SCENARIO,
    OPTION_TRIES,
    OPTION_FAULTS,
    OPTION_SET,
    OPTION_VARY,
    OPTION_SHOW,
    OPTION_SHARD,
    OPTION_TIME_COLUMN,
    OPTION_TIME_UNIT,
    OPTION_TIME_KIND,
    OPTION_DATE_ORDER,
    OPTION_LOCATION_COLUMN,
    OPTION_REPAIR_COLUMN,
    OPTION_REPAIR_UNIT,
    OPTION_WHERE,
    OPTION_RACKS,
    OPTION_DIMS,
    OPTION_OUTPUT,
    OPTION_JSON,
    OPTION_OUT,
    OPTION_JUNIT,
    OPTION_PAJE,
    OPTION_VTK,
    OPTION_JOBS,
    OPTION_LAUNCHER,
    OPTION_DEBUG,
    OPTION_HELP,
    OPTION_COUNT
} OptionId;

typedef struct {
    const char *name;
    const char *argument; /* NULL for a switch */
    const char *help;
    bool repeats;
} Option;

extern const Option OPTIONS[OPTION_COUNT];

typedef struct {
    const char *command;
    const char *operand;      /* NULL if none was given */
    GPtrArray *more_operands; /* after the first */
    GPtrArray *values[OPTION_COUNT];
} Arguments;

typedef struct {
    const char *name;
    const char
        *operand; /* in brackets if it may be left out, and before dots if it repeats; or NULL */
    const char *help;
    guint64 options; /* a TAKES() for each */
    /* Returns the exit status, which an error overrides. */
    ExitStatus (*run)(const Arguments *arguments, GError **error);
} Command;

/* The operand of the commands that start a program. All words after its first are the program's. */
#define PROGRAM_OPERAND "[PROGRAM ARGS...]"

#define TAKES(option) ((guint64)1 << (option))

/* `words` are those after the command's name. Clear the arguments also after a failure. */
bool arguments_parse(const Command *command, char **words, Arguments *arguments, GError **error);
void arguments_clear(Arguments *arguments);

/* NULL if the option was not given; "" for a switch that was. */
const char *argument(const Arguments *arguments, OptionId option);

/* Leaves `value` alone if the option was not given. */
bool argument_whole(const Arguments *arguments, OptionId option, int least, int most, int *value,
                    GError **error);
