/* What the commands that take a scenario have in common. */
#pragma once

#include "sim/cli/console.h"
#include "sim/cli/options.h"

/* The scenario file with the --set options applied. */
Value *common_document(const Arguments *arguments, GError **error);

/* Batch options from the command line; also makes the --out folder, before any work is done. */
bool common_batch_options(const Arguments *arguments, Progress *progress, BatchOptions *options,
                          GError **error);

/* Prints a result, as JSON or as its summary, and stores it if --out is given. */
bool common_deliver(const Arguments *arguments, const json_t *result, const char *summary,
                    GError **error);
