#include "sim/runner/solve_cache.h"

#include "sim/base/files.h"
#include "sim/base/json.h"
#include "sim/result/outcome_format.h"

#include <string.h>

struct SolveCache {
    char *folder;
    GArray *tasks;
    GPtrArray *names; /* by task: a hash of all that decides its outcome */
    GHashTable *by_name;
    const BatchOptions *options;
};

static void describe_stored(Codec *codec, void *outcome)
{
    int version = FORMAT_VERSION;
    codec_integer(codec, "version", &version);
    codec_require(codec, "version", version == FORMAT_VERSION, "is that of another format");
    codec_begin(codec, "outcome");
    OUTCOME_FORMAT.describe(codec, outcome);
    codec_end(codec);
}

static const CodecType STORED_FORMAT = {describe_stored, sizeof(Outcome)};

SolveCache *solve_cache_create(const char *folder)
{
    SolveCache *cache = g_new0(SolveCache, 1);
    cache->folder = folder ? g_build_filename(folder, "solves", NULL) : NULL;
    cache->tasks = batch_tasks_create();
    cache->names = g_ptr_array_new_with_free_func(g_free);
    cache->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    return cache;
}

void solve_cache_free(SolveCache *cache)
{
    g_hash_table_unref(cache->by_name);
    g_ptr_array_unref(cache->names);
    g_array_unref(cache->tasks);
    g_free(cache->folder);
    g_free(cache);
}

static int find_or_add(SolveCache *cache, const SolveRequest *request)
{
    g_autofree char *signature = job_solve_signature(request->job, request->with_faults);
    g_autofree char *name = g_compute_checksum_for_string(G_CHECKSUM_SHA256, signature, -1);
    void *known = NULL;
    if (g_hash_table_lookup_extended(cache->by_name, name, NULL, &known))
        return GPOINTER_TO_INT(known);
    Task task = {.request = *request};
    g_hash_table_insert(cache->by_name, name, GUINT_TO_POINTER(cache->tasks->len));
    g_ptr_array_add(cache->names, g_steal_pointer(&name));
    return (int)g_array_append_val(cache->tasks, task)->len - 1;
}

static char *stored_path(const SolveCache *cache, int task)
{
    return g_strdup_printf("%s/%.32s.json", cache->folder, (const char *)cache->names->pdata[task]);
}

/* A file that cannot be read, or fails its checks, counts as missing, and its solve is done again.
 */
static const Outcome *outcome_of(SolveCache *cache, int index)
{
    Task *task = &g_array_index(cache->tasks, Task, index);
    if (task->is_done || !cache->folder)
        return task->outcome;
    g_autofree char *path = stored_path(cache, index);
    g_autoptr(json_t) stored = json_load_file(path, 0, NULL);
    task->outcome = stored ? codec_read(&STORED_FORMAT, stored, NULL) : NULL;
    task->is_done = task->outcome != NULL;
    return task->outcome;
}

const Outcome *solve_cache_get(SolveCache *cache, const SolveRequest *request)
{
    return outcome_of(cache, find_or_add(cache, request));
}

static bool store(void *context, int task, GError **error)
{
    const SolveCache *cache = context;
    if (!cache->folder)
        return true;
    g_autoptr(json_t) stored =
        codec_write(&STORED_FORMAT, g_array_index(cache->tasks, Task, task).outcome);
    g_autofree char *path = stored_path(cache, task);
    g_autofree char *text = json_exact(stored);
    return file_write(path, text, strlen(text), error);
}

static void pass_progress(void *context, const Task *tasks, int count)
{
    const BatchOptions *options = ((const SolveCache *)context)->options;
    if (options->progressed)
        options->progressed(options->context, tasks, count);
}

bool solve_cache_run(SolveCache *cache, const BatchOptions *options, GError **error)
{
    if (cache->folder && !file_make_folder(cache->folder, error))
        return false;
    for (guint i = 0; i < cache->tasks->len; i++)
        outcome_of(cache, (int)i);
    cache->options = options;
    BatchOptions ours = {options->cores, options->launcher, cache, store, pass_progress};
    return batch_run(&g_array_index(cache->tasks, Task, 0), (int)cache->tasks->len, &ours, error);
}
