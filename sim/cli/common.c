#include "sim/cli/common.h"

#include "sim/base/files.h"
#include "sim/report/csv.h"

#include "sim/scenario/override.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

Value *common_document(const Arguments *arguments, GError **error)
{
    g_autoptr(Value) document = document_read(arguments->operand, error);
    const GPtrArray *assignments = arguments->values[OPTION_SET];
    for (guint i = 0; document && i < assignments->len; i++)
        if (!override_assign(document, assignments->pdata[i], error))
            return NULL;
    return g_steal_pointer(&document);
}

static bool try_all(Study **studies, int count, int stride, GError **error)
{
    bool done = true;
    for (gint64 i = 0; i < count && !*error; i += stride)
        done &= study_try(studies[i], error) != NULL;
    return done && !*error;
}

bool common_solve(const Arguments *arguments, Agenda *agenda, Study **studies, int count,
                  int stride, GError **error)
{
    Progress progress = {0};
    BatchOptions options = {.launcher = argument(arguments, OPTION_LAUNCHER),
                            .context = &progress,
                            .progressed = progress_show};
    const char *folder = argument(arguments, OPTION_OUT);
    if (!argument_whole(arguments, OPTION_JOBS, 1, 4096, &options.cores, error) ||
        (folder && !file_make_folder(folder, error)))
        return false;
    while (!try_all(studies, count, stride, error) && !*error) {
        bool ran = agenda_run(agenda, &options, error);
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

bool common_store(const Arguments *arguments, const json_t *result, GError **error)
{
    const char *folder = argument(arguments, OPTION_OUT);
    if (!folder)
        return true;
    g_autoptr(json_t) campaign =
        json_object_get(result, "strategies") ? json_pack("[O]", result) : NULL;
    g_autoptr(json_t) rows = json_is_array(result) || campaign
                                 ? csv_rows_of_results(campaign ? campaign : result)
                                 : NULL;
    return store(folder, "result.json", json_pretty(result), error) &&
           (!rows || store(folder, "results.csv", csv_from_rows(rows), error));
}

bool common_print(const Arguments *arguments, const json_t *result, const char *summary,
                  GError **error)
{
    g_autofree char *json = argument(arguments, OPTION_JSON) ? json_pretty(result) : NULL;
    return console_print(json ? json : summary, error);
}

bool common_deliver(const Arguments *arguments, const json_t *result, const char *summary,
                    GError **error)
{
    bool stored = common_store(arguments, result, error);
    return common_print(arguments, result, summary, stored ? error : NULL) && stored;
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
