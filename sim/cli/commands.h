/* The program's commands. */
#pragma once

#include "sim/cli/options.h"

/* Ends with a command without a name. */
extern const Command COMMANDS[];

/* Each is the `run` of its Command. */
ExitStatus command_run(const Arguments *arguments, GError **error);
ExitStatus command_sweep(const Arguments *arguments, GError **error);
ExitStatus command_campaign(const Arguments *arguments, GError **error);
ExitStatus command_mpirun(const Arguments *arguments, GError **error);
ExitStatus command_explore(const Arguments *arguments, GError **error);
ExitStatus command_fit(const Arguments *arguments, GError **error);
ExitStatus command_check(const Arguments *arguments, GError **error);
ExitStatus command_calibrate(const Arguments *arguments, GError **error);
ExitStatus command_report(const Arguments *arguments, GError **error);
ExitStatus command_compare(const Arguments *arguments, GError **error);
ExitStatus command_platform(const Arguments *arguments, GError **error);
ExitStatus command_help(const Arguments *arguments, GError **error);

/* NULL, and an error that suggests another, if there is none of this name. */
const Command *command_find(const char *name, GError **error);

/* Prints a command's usage and options. */
ExitStatus help_for_command(const Command *command, GError **error);
