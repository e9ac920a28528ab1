/* What the commands that take a scenario or a result have in common. */
#pragma once

#include "sim/cli/console.h"
#include "sim/cli/options.h"
#include "sim/study/study.h"

/* A scenario file; the --set options applied to it; and both for the operand. */
Value *common_read_document(const char *path, GError **error);
bool common_override(Value *document, const Arguments *arguments, GError **error);
Value *common_document(const Arguments *arguments, GError **error);

/* An error if --show names no field of such results. */
bool common_check_shown_field(const Arguments *arguments, ResultKind kind, GError **error);

/* The stored results in a file or a folder. The caller frees them, and in any case the file's path.
 */
Results *common_read_results(const char *given, char **path, GError **error);

/* Makes the --out folder, then does solves, with progress, until every `stride`-th of the studies
 * has its result. */
bool common_solve(const Arguments *arguments, SolveCache *cache, Study **studies, int count,
                  int stride, GError **error);

/* The report's HTML; warns if figures could not be drawn. */
char *common_report(const Results *results);

/* Writes a result and the files that go with it, as --out and --junit ask. */
bool common_store(const Arguments *arguments, const Results *results, GError **error);

/* Prints a result as JSON, or else its summary. With JSON, failed expectations go to standard
 * error. */
bool common_print(const Arguments *arguments, const Results *results, const char *summary,
                  GError **error);

/* Both, the one whatever becomes of the other, so that one failure does not lose the result. */
bool common_deliver(const Arguments *arguments, const Results *results, const char *summary,
                    GError **error);

/* Waits for sole use of the --out folder, where the file system allows. */
int common_lock_folder(const Arguments *arguments);
void common_unlock_folder(int lock);
