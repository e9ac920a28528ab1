#include "sim/cli/common.h"

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/report/csv.h"
#include "sim/report/html/report.h"
#include "sim/report/junit.h"
#include "sim/report/main_figures.h"
#include "sim/result/format.h"
#include "sim/result/stored.h"
#include "sim/scenario/override.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void announce(const GPtrArray *notes)
{
    for (guint i = 0; i < notes->len; i++) {
        g_autofree char *note = text_printable(notes->pdata[i]);
        fprintf(stderr, "exafault: %s\n", note);
    }
}

Value *common_read_document(const char *path, GError **error)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    Value *document = document_read(path, notes, error);
    if (document)
        announce(notes);
    return document;
}

bool common_override(Value *document, const Arguments *arguments, GError **error)
{
    const GPtrArray *assignments = arguments->values[OPTION_SET];
    for (guint i = 0; i < assignments->len; i++)
        if (!override_assign(document, assignments->pdata[i], error))
            return false;
    return true;
}

Value *common_document(const Arguments *arguments, GError **error)
{
    g_autoptr(Value) document = common_read_document(arguments->operand, error);
    return document && common_override(document, arguments, error) ? g_steal_pointer(&document)
                                                                   : NULL;
}

bool common_check_shown_field(const Arguments *arguments, ResultKind kind, GError **error)
{
    const char *field = argument(arguments, OPTION_SHOW);
    const char *const *fields = result_field_names(kind);
    g_autofree char *top = field ? g_strndup(field, strcspn(field, ".[")) : NULL;
    if (!top || g_strv_contains(fields, top) ||
        (kind == RESULT_CAMPAIGN && result_is_strategy_field(field)))
        return true;
    g_autofree char *choices = text_list_words(fields);
    return FAIL(error, "--show %s: results have no such field; choose %s%s", field, choices,
                kind == RESULT_CAMPAIGN ? ", or a strategy's, such as efficiency.mean" : "");
}

Results *common_read_results(const char *given, char **path, GError **error)
{
    *path = g_file_test(given, G_FILE_TEST_IS_DIR) ? g_build_filename(given, "result.json", NULL)
                                                   : g_strdup(given);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = file_read_text(*path, RESULT_MOST_BYTES, notes, error);
    Results *results = text ? results_parse(*path, text, error) : NULL;
    if (results)
        announce(notes);
    return results;
}

static bool try_all(Study **studies, int count, int stride, GError **error)
{
    bool done = true;
    for (gint64 i = 0; i < count && !*error; i += stride)
        done &= study_try(studies[i], error) != NULL;
    return done && !*error;
}

static void announce_repeats(const SolveCache *cache)
{
    g_autoptr(GPtrArray) repeats = solve_cache_repeats(cache);
    announce(repeats);
}

bool common_solve(const Arguments *arguments, SolveCache *cache, Study **studies, int count,
                  int stride, GError **error)
{
    Progress progress = {0};
    BatchOptions options = {.context = &progress, .progressed = progress_show};
    const char *folder = argument(arguments, OPTION_OUT);
    if (!argument_whole(arguments, OPTION_JOBS, 1, 4096, &options.cores, error) ||
        (folder && !file_make_folder(folder, error)))
        return false;
    while (!try_all(studies, count, stride, error) && !*error) {
        announce_repeats(cache);
        bool ran = solve_cache_run(cache, &options, error);
        progress_clear(&progress);
        if (!ran)
            return false;
    }
    return !*error;
}

/* Takes over `content`. */
static bool store(const char *folder, const char *name, char *content, GError **error)
{
    g_autofree char *text = content;
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return file_write(path, text, strlen(text), error);
}

char *common_report(const Results *results)
{
    int undrawn = 0;
    char *html = report_html(results, true, &undrawn);
    if (undrawn > 0)
        fprintf(
            stderr,
            "exafault: %d of the report's figures could not be drawn; is gnuplot-nox installed?\n",
            undrawn);
    return html;
}

/* What was made from an earlier result must not stay beside a new one. */
static bool store_in(const char *folder, const Results *results, GError **error)
{
    if (!store(folder, "result.json", results_to_text(results), error))
        return false;
    for (const char *const *name = WORDS("results.csv", "report.html"); *name; name++) {
        g_autofree char *path = g_build_filename(folder, *name, NULL);
        unlink(path);
    }
    bool has_table = results->is_sweep || results->items[0]->kind == RESULT_CAMPAIGN;
    g_autoptr(Dataset) rows = has_table ? main_figures(results) : NULL;
    return (!rows || store(folder, "results.csv", csv_of(rows), error)) &&
           store(folder, "report.html", common_report(results), error);
}

bool common_store(const Arguments *arguments, const Results *results, GError **error)
{
    const char *folder = argument(arguments, OPTION_OUT);
    const char *junit_path = argument(arguments, OPTION_JUNIT);
    g_autofree char *suite = g_path_get_basename(arguments->operand ? arguments->operand
                                                 : argument(arguments, OPTION_SCENARIO)
                                                     ? argument(arguments, OPTION_SCENARIO)
                                                     : arguments->command);
    g_autofree char *junit = junit_path ? junit_of(suite, results) : NULL;
    return (!folder || store_in(folder, results, error)) &&
           (!junit || console_emit(junit_path, junit, error));
}

bool common_print(const Arguments *arguments, const Results *results, const char *summary,
                  GError **error)
{
    if (!argument(arguments, OPTION_JSON))
        return console_print(summary, error);
    g_autofree char *printable = text_printable(summary);
    g_auto(GStrv) lines = g_strsplit(printable, "\n", -1);
    for (char **line = lines; *line; line++)
        if (g_str_has_prefix(*line, "FAILED"))
            fprintf(stderr, "%s\n", *line);
    g_autofree char *json = results_to_text(results);
    return console_print(json, error);
}

bool common_deliver(const Arguments *arguments, const Results *results, const char *summary,
                    GError **error)
{
    bool stored = common_store(arguments, results, error);
    return common_print(arguments, results, summary, stored ? error : NULL) && stored;
}

int common_lock_folder(const Arguments *arguments)
{
    const char *folder = argument(arguments, OPTION_OUT);
    g_autofree char *path = folder ? g_build_filename(folder, "solves", ".lock", NULL) : NULL;
    int lock = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : -1;
    if (lock >= 0)
        fcntl(lock, F_SETLKW, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET});
    return lock;
}

void common_unlock_folder(int lock)
{
    if (lock >= 0)
        close(lock);
}
