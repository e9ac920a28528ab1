#include "sim/runner/solve_cache.h"

#include "sim/base/files.h"
#include "sim/base/json.h"
#include "sim/result/outcome_format.h"
#include "sim/runner/origin.h"

#include <string.h>

typedef struct {
    char *name;          /* a hash of all that decides the task's result */
    const char *refusal; /* why its stored file is not reused; NULL if there is none */
} Entry;

struct SolveCache {
    char *folder;
    const char *launcher;
    Origin origins[2]; /* simulated and native; known only with a folder */
    GArray *tasks;
    GArray *entries; /* by task */
    GHashTable *by_name;
    const BatchOptions *options;
};

/* A file of the folder. */
typedef struct {
    Origin origin;
    bool is_probe;
    Outcome outcome;
    Trajectory trajectory;
} Stored;

static void describe_stored(Codec *codec, void *record)
{
    Stored *stored = record;
    int version = FORMAT_VERSION;
    codec_integer(codec, "version", &version);
    codec_require(codec, "version", version == FORMAT_VERSION, "is that of another format");
    origin_describe(codec, &stored->origin);
    stored->is_probe = codec_has(codec, "probe", stored->is_probe);
    codec_begin(codec, stored->is_probe ? "probe" : "outcome");
    if (stored->is_probe)
        TRAJECTORY_FORMAT.describe(codec, &stored->trajectory);
    else
        OUTCOME_FORMAT.describe(codec, &stored->outcome);
    codec_end(codec);
}

static const CodecType STORED_FORMAT = {describe_stored, sizeof(Stored)};

SolveCache *solve_cache_create(const char *folder, const char *launcher)
{
    SolveCache *cache = g_new0(SolveCache, 1);
    cache->folder = folder ? g_build_filename(folder, "solves", NULL) : NULL;
    cache->launcher = launcher;
    for (int is_native = 0; folder && is_native < 2; is_native++)
        cache->origins[is_native] = origin_here(is_native, launcher);
    cache->tasks = batch_tasks_create();
    cache->entries = g_array_new(false, false, sizeof(Entry));
    cache->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return cache;
}

void solve_cache_free(SolveCache *cache)
{
    g_hash_table_unref(cache->by_name);
    g_array_unref(cache->entries);
    g_array_unref(cache->tasks);
    origin_clear(&cache->origins[false]);
    origin_clear(&cache->origins[true]);
    g_free(cache->folder);
    g_free(cache);
}

static Task *task_at(const SolveCache *cache, guint index)
{
    return &g_array_index(cache->tasks, Task, index);
}

static const Origin *origin_of(const SolveCache *cache, const Task *task)
{
    return &cache->origins[task->request.job->engine == ENGINE_NATIVE];
}

static char *stored_path(const SolveCache *cache, guint index)
{
    return g_strdup_printf("%s/%s%.32s.json", cache->folder,
                           task_at(cache, index)->kind == TASK_PROBE ? "probe-" : "",
                           g_array_index(cache->entries, Entry, index).name);
}

static bool fits_task(const Stored *stored, const Task *task)
{
    bool fits = stored->is_probe == (task->kind == TASK_PROBE) &&
                stored->outcome.is_program == job_is_program(task->request.job);
    for (int i = 0; fits && i < stored->outcome.loss_count; i++) {
        const LossRecord *loss = &stored->outcome.losses[i];
        fits &= loss->cells[loss->cell_count - 1] < task->request.job->workload.mesh->cell_count;
    }
    return fits;
}

/* Why the task's file is not reused; NULL if it is, or if there is none. */
static const char *load(const SolveCache *cache, Task *task, const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return NULL;
    g_autoptr(json_t) json = json_load_file(path, 0, NULL);
    g_autofree Stored *stored = json ? codec_read(&STORED_FORMAT, json, NULL) : NULL;
    const char *refusal = !stored || !fits_task(stored, task)
                              ? "its file is damaged"
                              : origin_mismatch(&stored->origin, origin_of(cache, task));
    if (refusal) {
        if (stored)
            codec_clear(&STORED_FORMAT, stored);
        return refusal;
    }
    if (stored->is_probe)
        task->trajectory = g_memdup2(&stored->trajectory, sizeof stored->trajectory);
    else
        task->outcome = g_memdup2(&stored->outcome, sizeof stored->outcome);
    origin_clear(&stored->origin);
    task->is_done = true;
    return NULL;
}

/* Another shard may have stored it by now. */
static const Task *look_up(SolveCache *cache, guint index)
{
    Task *task = task_at(cache, index);
    if (!task->is_done && cache->folder) {
        g_autofree char *path = stored_path(cache, index);
        g_array_index(cache->entries, Entry, index).refusal = load(cache, task, path);
    }
    return task;
}

/* `probe` may be NULL. */
static const Task *find_or_add(SolveCache *cache, const char *signature,
                               const SolveRequest *request, const Probe *probe)
{
    g_autofree char *name = g_compute_checksum_for_string(G_CHECKSUM_SHA256, signature, -1);
    void *known = NULL;
    if (g_hash_table_lookup_extended(cache->by_name, name, NULL, &known))
        return look_up(cache, GPOINTER_TO_UINT(known));
    Task task = {probe ? TASK_PROBE : TASK_SOLVE, *request,
                 .probe = probe ? probe_copy(probe) : NULL};
    Entry entry = {.name = g_steal_pointer(&name)};
    g_hash_table_insert(cache->by_name, entry.name, GUINT_TO_POINTER(cache->tasks->len));
    g_array_append_val(cache->entries, entry);
    return look_up(cache, g_array_append_val(cache->tasks, task)->len - 1);
}

const Outcome *solve_cache_get(SolveCache *cache, const SolveRequest *request)
{
    g_autofree char *signature = job_solve_signature(request->job, request->with_faults);
    return find_or_add(cache, signature, request, NULL)->outcome;
}

const Trajectory *solve_cache_probe(SolveCache *cache, const Job *job, const Probe *probe)
{
    g_autofree char *signature = probe_signature(probe, job);
    return find_or_add(cache, signature, &(SolveRequest){.job = job}, probe)->trajectory;
}

GPtrArray *solve_cache_repeats(const SolveCache *cache)
{
    GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < cache->tasks->len; i++) {
        const Task *task = task_at(cache, i);
        const char *refusal = g_array_index(cache->entries, Entry, i).refusal;
        if (task->is_done || !refusal)
            continue;
        g_autofree char *path = stored_path(cache, i);
        g_autofree char *what =
            task->kind == TASK_PROBE            ? g_strdup("a probe")
            : job_is_program(task->request.job) ? g_strdup("a run of the program")
            : task->request.with_faults
                ? g_strdup_printf("a solve with %s recovery",
                                  STRATEGY_WORDS[task->request.job->workload.strategy])
                : g_strdup("a fault-free solve");
        g_ptr_array_add(sentences,
                        g_strdup_printf("%s: %s is done again, because %s", path, what, refusal));
    }
    return sentences;
}

static bool store(void *context, int index, GError **error)
{
    const SolveCache *cache = context;
    if (!cache->folder)
        return true;
    const Task *task = task_at(cache, (guint)index);
    Stored stored = {*origin_of(cache, task), .is_probe = task->kind == TASK_PROBE};
    if (stored.is_probe)
        stored.trajectory = *task->trajectory;
    else
        stored.outcome = *task->outcome;
    g_autoptr(json_t) json = codec_write(&STORED_FORMAT, &stored);
    g_autofree char *path = stored_path(cache, (guint)index);
    g_autofree char *text = json_exact(json);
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
        look_up(cache, i);
    cache->options = options;
    BatchOptions ours = {options->cores, cache->launcher, cache, store, pass_progress};
    return batch_run(task_at(cache, 0), (int)cache->tasks->len, &ours, error);
}
