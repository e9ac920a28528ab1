/* What the commands that take a scenario have in common. */
#pragma once

#include "sim/cli/console.h"
#include "sim/cli/options.h"
#include "sim/study/agenda.h"

/* The scenario file with the --set options applied. */
Value *common_document(const Arguments *arguments, GError **error);

/* Checks a scenario for `run` or `sweep`, and takes it over. */
Job *common_job(const Arguments *arguments, Scenario *scenario, Inputs *inputs, GError **error);

/* Makes the --out folder, then does the agenda's solves, with progress. */
bool common_solve(const Arguments *arguments, Agenda *agenda, GError **error);

/* Writes a result and the files that go with it, if --out is given. */
bool common_store(const Arguments *arguments, const json_t *result, GError **error);

/* Prints a result as JSON, or else its summary. */
bool common_print(const Arguments *arguments, const json_t *result, const char *summary,
                  GError **error);

/* Both, the one whatever becomes of the other, so that one failure does not lose the result. */
bool common_deliver(const Arguments *arguments, const json_t *result, const char *summary,
                    GError **error);

/* Waits for sole use of the --out folder, where the file system allows. */
int common_lock_folder(const Arguments *arguments);
void common_unlock_folder(int lock);
