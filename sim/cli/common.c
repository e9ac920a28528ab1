#include "sim/cli/common.h"

#include "sim/base/files.h"
#include "sim/scenario/override.h"

#include <string.h>

Value *common_document(const Arguments *arguments, GError **error)
{
    g_autoptr(Value) document = document_read(arguments->operand, error);
    const GPtrArray *assignments = arguments->values[OPTION_SET];
    for (guint i = 0; document && i < assignments->len; i++)
        if (!override_assign(document, assignments->pdata[i], error))
            return NULL;
    return g_steal_pointer(&document);
}

bool common_batch_options(const Arguments *arguments, Progress *progress, BatchOptions *options,
                          GError **error)
{
    *options = (BatchOptions){.launcher = argument(arguments, OPTION_LAUNCHER),
                              .context = progress,
                              .progressed = progress_show};
    const char *folder = argument(arguments, OPTION_OUT);
    return argument_whole(arguments, OPTION_JOBS, 1, 4096, &options->cores, error) &&
           (!folder || file_make_folder(folder, error));
}

static bool store(const char *folder, const char *name, const char *content, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return file_write(path, content, strlen(content), error);
}

/* Each is tried whatever becomes of the other, so that one failure does not lose the result. */
bool common_deliver(const Arguments *arguments, const json_t *result, const char *summary,
                    GError **error)
{
    g_autofree char *json = json_pretty(result);
    const char *folder = argument(arguments, OPTION_OUT);
    bool stored = !folder || store(folder, "result.json", json, error);
    return console_print(argument(arguments, OPTION_JSON) ? json : summary,
                         stored ? error : NULL) &&
           stored;
}
