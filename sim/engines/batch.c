#include "sim/engines/batch.h"

#include "sim/base/computer.h"
#include "sim/engines/child.h"
#include "sim/engines/crew.h"
#include "sim/job/estimate.h"

#include <math.h>
#include <poll.h>
#include <string.h>

typedef struct {
    Crew crew;
    Child child;
    Estimate estimate; /* of its largest member */
    int cores;
    double bytes;
    bool loaded;
} Shift;

typedef struct {
    Task *tasks;
    int task_count;
    const BatchOptions *options;
    GPtrArray *shifts;
    GPtrArray *running;
    int free_cores;
    double free_bytes;
} Batch;

static void shift_free(void *shift)
{
    g_array_unref(((Shift *)shift)->crew.members);
    g_free(shift);
}

static const Job *job_of(const Shift *shift)
{
    return shift->crew.tasks[g_array_index(shift->crew.members, int, 0)].job;
}

static void form_crews(Batch *batch)
{
    g_autoptr(GHashTable) by_machine = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < batch->task_count; i++) {
        const Job *job = batch->tasks[i].job;
        if (batch->tasks[i].outcome)
            continue;
        g_autofree char *machine = job_machine_signature(job);
        Shift *shift = g_hash_table_lookup(by_machine, machine);
        if (!shift) {
            shift = g_new0(Shift, 1);
            shift->crew = (Crew){batch->tasks, g_array_new(false, false, sizeof(int)), 0,
                                 batch->options->launcher};
            g_ptr_array_add(batch->shifts, shift);
            g_hash_table_insert(by_machine, g_steal_pointer(&machine), shift);
        }
        g_array_append_val(shift->crew.members, i);
        Estimate estimate = estimate_job(job, (Engine)job->scenario->engine);
        if (estimate.solve_bytes > shift->estimate.solve_bytes)
            shift->estimate = estimate;
    }
}

/* Sets aside cores and memory for a crew, if there is room. Native solves are timed by the wall
 * clock, so they run alone. */
static bool reserve(Batch *batch, Shift *shift)
{
    bool alone = batch->running->len == 0;
    bool native = job_of(shift)->scenario->engine == ENGINE_NATIVE;
    double fitting =
        floor((batch->free_bytes - shift->estimate.shared_bytes) / shift->estimate.solve_bytes);
    int workers = (int)fmin(fmin(fitting, batch->free_cores), shift->crew.members->len);
    if (!alone && (native || workers < 1))
        return false;
    shift->crew.workers = native ? 1 : MAX(workers, 1);
    shift->cores = native ? batch->free_cores : shift->crew.workers;
    shift->bytes = shift->estimate.shared_bytes + shift->crew.workers * shift->estimate.solve_bytes;
    batch->free_cores -= shift->cores;
    batch->free_bytes -= shift->bytes;
    return true;
}

static void note_progress(Task *task, const json_t *progress)
{
    const Scenario *scenario = task->job->scenario;
    task->cycles = (int)json_number_at(progress, "0");
    double gained = log(json_number_at(progress, "1")) / log(scenario->solver.tolerance);
    double spent = (double)task->cycles / scenario->solver.max_cycles;
    task->progress = fmin(0.99, fmax(task->progress, fmax(gained, spent)));
}

static bool handle(Batch *batch, Shift *shift, const json_t *message, GError **error)
{
    const json_t *problem = json_object_get(message, "error");
    if (problem) {
        error_set(error, (int)json_number_at(problem, "status"), "%s",
                  json_text_at(problem, "message"));
        return false;
    }
    shift->loaded = true;
    int index = (int)json_number_at(message, "task");
    if (index < 0 || index >= batch->task_count)
        return true;
    Task *task = &batch->tasks[index];
    if (json_object_get(message, "progress"))
        note_progress(task, json_object_get(message, "progress"));
    json_t *outcome = json_object_get(message, "outcome");
    if (!outcome || task->outcome)
        return true;
    task->outcome = json_incref(outcome);
    task->progress = 1;
    const BatchOptions *options = batch->options;
    return !options->finished || options->finished(options->context, index, error);
}

/* SimGrid's messages name its own sources, and a copy of the platform that has other line numbers.
 */
static bool blame_platform(const Platform *platform, const char *message, GError **error)
{
    g_autoptr(GRegex) noise = g_regex_new(
        "^\\[.*?\\] |Uncaught exception [\\w:]+( by \\S+)?: |Parse error at \\S+ |\\S+\\.cpp:\\d+:",
        0, 0, NULL);
    g_autofree char *cause = g_regex_replace_literal(noise, message, -1, 0, "", 0, NULL);
    return FAIL(error, "%s: SimGrid cannot use this platform: %s%s", platform->name,
                g_strstrip(cause),
                strstr(message, "route from") ? " (a <route> or <zoneRoute> is missing)" : "");
}

static bool retire(Batch *batch, Shift *shift, GError **error)
{
    g_autofree char *ending = child_finish(&shift->child);
    g_ptr_array_remove(batch->running, shift);
    batch->free_cores += shift->cores;
    batch->free_bytes += shift->bytes;
    const Job *job = job_of(shift);
    if (!shift->loaded && !g_str_has_prefix(ending, "it "))
        return blame_platform(job->platform, ending, error);
    for (guint i = 0; i < shift->crew.members->len; i++)
        if (!batch->tasks[g_array_index(shift->crew.members, int, i)].outcome)
            return FAIL_INTERNAL(error, "the %s engine stopped early: %s",
                                 scenario_word("engine", job->scenario->engine), ending);
    return true;
}

static bool listen_to(Batch *batch, Shift *shift, GError **error)
{
    g_autoptr(json_t) messages = json_array();
    bool open = child_read(&shift->child, messages);
    for (size_t i = 0; i < json_array_size(messages); i++)
        if (!handle(batch, shift, json_array_get(messages, i), error))
            return false;
    return open || retire(batch, shift, error);
}

static bool listen_to_all(Batch *batch, GError **error)
{
    enum { REFRESH_MS = 200 };
    guint count = batch->running->len;
    g_autofree struct pollfd *pipes = g_new0(struct pollfd, count + 1);
    for (guint i = 0; i < count; i++)
        pipes[i] = (struct pollfd){((Shift *)batch->running->pdata[i])->child.pipe, POLLIN, 0};
    poll(pipes, count, REFRESH_MS);
    for (guint i = count; i-- > 0;)
        if (pipes[i].revents && !listen_to(batch, batch->running->pdata[i], error))
            return false;
    if (batch->options->progressed)
        batch->options->progressed(batch->options->context, batch->tasks, batch->task_count);
    return true;
}

static bool run_shifts(Batch *batch, GError **error)
{
    for (guint next = 0; next < batch->shifts->len || batch->running->len > 0;) {
        Shift *shift = next < batch->shifts->len ? batch->shifts->pdata[next] : NULL;
        if (child_interrupted())
            return false;
        if (shift && reserve(batch, shift)) {
            if (!child_start(&shift->child, crew_run, &shift->crew, error))
                return false;
            g_ptr_array_add(batch->running, shift);
            next++;
        } else if (!listen_to_all(batch, error)) {
            return false;
        }
    }
    return true;
}

static void task_clear(void *task)
{
    json_decref(((Task *)task)->outcome);
}

GArray *batch_tasks_create(void)
{
    GArray *tasks = g_array_new(false, true, sizeof(Task));
    g_array_set_clear_func(tasks, task_clear);
    return tasks;
}

bool batch_run(Task *tasks, int count, const BatchOptions *options, GError **error)
{
    g_autoptr(GPtrArray) shifts = g_ptr_array_new_with_free_func(shift_free);
    g_autoptr(GPtrArray) running = g_ptr_array_new();
    Batch batch = {tasks,
                   count,
                   options,
                   shifts,
                   running,
                   options->cores > 0 ? options->cores : computer_cores(),
                   0.8 * computer_free_bytes()};
    form_crews(&batch);
    child_catch_signals();
    bool done = run_shifts(&batch, error);
    for (guint i = 0; i < running->len; i++)
        g_free(child_finish(&((Shift *)running->pdata[i])->child));
    return child_release_signals(error) && done;
}
