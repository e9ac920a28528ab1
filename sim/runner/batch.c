#include "sim/runner/batch.h"

#include "sim/base/computer.h"
#include "sim/job/estimate.h"
#include "sim/result/outcome_format.h"
#include "sim/runner/child.h"
#include "sim/runner/worker_group.h"

#include <math.h>
#include <poll.h>
#include <string.h>

/* A worker group's child, and what is set aside for it. */
typedef struct {
    WorkerGroup group;
    Child child;
    Estimate estimate; /* enough for any member */
    int cores;
    double bytes;
    bool is_ready;
} GroupProcess;

typedef struct {
    Task *tasks;
    int task_count;
    const BatchOptions *options;
    GPtrArray *processes;
    GPtrArray *running;
    int free_cores;
    double free_bytes;
} Batch;

static void process_free(void *process)
{
    g_array_unref(((GroupProcess *)process)->group.members);
    g_free(process);
}

static const Job *job_of(const GroupProcess *process)
{
    return worker_group_task(&process->group, 0)->request.job;
}

static char *group_signature(const Task *task, int number)
{
    const Job *job = task->request.job;
    if (!task->probe)
        return job_machine_signature(job);
    return probe_shared_cycles(task->probe) > 0 &&
                   estimate_head_start_bytes(job, task->probe->size) > 0
               ? probe_start_signature(task->probe, job)
               : g_strdup_printf("%d", number);
}

static bool is_lone_probe(const GroupProcess *process)
{
    return process->group.members->len == 1 && worker_group_task(&process->group, 0)->probe;
}

/* Lone probes fill the cores that the others leave, the longest first. */
static int by_start(const void *left, const void *right)
{
    const GroupProcess *a = *(GroupProcess *const *)left;
    const GroupProcess *b = *(GroupProcess *const *)right;
    if (!is_lone_probe(a) || !is_lone_probe(b))
        return is_lone_probe(a) - is_lone_probe(b);
    return (a->estimate.solve_s < b->estimate.solve_s) -
           (a->estimate.solve_s > b->estimate.solve_s);
}

static int by_shared_cycles(const void *left, const void *right, void *tasks)
{
    return probe_shared_cycles(((const Task *)tasks)[*(const int *)left].probe) -
           probe_shared_cycles(((const Task *)tasks)[*(const int *)right].probe);
}

static void form_groups(Batch *batch)
{
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < batch->task_count; i++) {
        const Job *job = batch->tasks[i].request.job;
        const Probe *probe = batch->tasks[i].probe;
        if (batch->tasks[i].is_done)
            continue;
        g_autofree char *signature = group_signature(&batch->tasks[i], i);
        GroupProcess *process = g_hash_table_lookup(groups, signature);
        if (!process) {
            process = g_new0(GroupProcess, 1);
            process->group = (WorkerGroup){batch->tasks, g_array_new(false, false, sizeof(int)), 0,
                                           batch->options->launcher};
            g_ptr_array_add(batch->processes, process);
            g_hash_table_insert(groups, g_steal_pointer(&signature), process);
        }
        g_array_append_val(process->group.members, i);
        Estimate estimate =
            probe ? estimate_probe(job, probe->size) : estimate_job(job, job->engine);
        process->estimate = estimate_covering(process->estimate, estimate);
        if (probe && !is_lone_probe(process))
            process->estimate.shared_bytes = estimate_head_start_bytes(job, probe->size);
    }
    for (guint i = 0; i < batch->processes->len; i++) {
        const WorkerGroup *group = &((GroupProcess *)batch->processes->pdata[i])->group;
        if (worker_group_task(group, 0)->probe)
            g_array_sort_with_data(group->members, by_shared_cycles, batch->tasks);
    }
    g_ptr_array_sort(batch->processes, by_start);
}

/* Of those that are set aside: a group needs one while it loads its platform, and fewer towards its
 * end. */
static int idle_cores(const Batch *batch)
{
    int idle = 0;
    for (guint i = 0; i < batch->running->len; i++) {
        const GroupProcess *process = batch->running->pdata[i];
        int left = 0;
        for (guint member = 0; member < process->group.members->len; member++)
            left += !worker_group_task(&process->group, member)->is_done;
        idle += process->group.workers -
                (process->is_ready ? CLAMP(left, 1, process->group.workers) : 1);
    }
    return idle;
}

/* Sets aside cores and memory for a group, if there is room. Native solves are timed by the wall
 * clock, so they run alone. */
static bool reserve(Batch *batch, GroupProcess *process)
{
    bool alone = batch->running->len == 0;
    bool native = job_of(process)->engine == ENGINE_NATIVE;
    double fitting =
        floor((batch->free_bytes - process->estimate.shared_bytes) / process->estimate.solve_bytes);
    int cores = batch->free_cores + (is_lone_probe(process) ? idle_cores(batch) : 0);
    int workers = (int)fmin(fmin(fitting, cores), process->group.members->len);
    if (!alone && (native || workers < 1))
        return false;
    process->group.workers = native ? 1 : MAX(workers, 1);
    process->cores = native ? batch->free_cores : process->group.workers;
    process->bytes =
        process->estimate.shared_bytes + process->group.workers * process->estimate.solve_bytes;
    batch->free_cores -= process->cores;
    batch->free_bytes -= process->bytes;
    return true;
}

static void note_progress(Task *task, int cycles, double residual)
{
    const Workload *workload = &task->request.job->workload;
    task->cycles = cycles;
    double gained = log(residual) / log(workload->tolerance);
    double spent = (double)cycles / workload->max_cycles;
    task->progress = fmin(0.99, fmax(task->progress, fmax(gained, spent)));
}

/* Takes the figures out of the message. */
static bool finish_task(Batch *batch, ChannelMessage *message, GError **error)
{
    Task *task = &batch->tasks[message->task];
    if (message->kind == MESSAGE_OUTCOME)
        task->outcome = g_memdup2(&message->outcome, sizeof message->outcome);
    else if (message->kind == MESSAGE_TRAJECTORY)
        task->trajectory = g_memdup2(&message->trajectory, sizeof message->trajectory);
    else
        task->network = message->network;
    message->kind = MESSAGE_READY; /* which owns nothing */
    task->is_done = true;
    task->progress = 1;
    const BatchOptions *options = batch->options;
    return !options->finished || options->finished(options->context, message->task, error);
}

static bool handle(Batch *batch, GroupProcess *process, ChannelMessage *message, GError **error)
{
    if (message->kind == MESSAGE_ERROR) {
        error_set(error, message->error.status, "%s", message->error.text);
        return false;
    }
    process->is_ready = true;
    if (message->task >= batch->task_count || batch->tasks[message->task].is_done)
        return true;
    Task *task = &batch->tasks[message->task];
    if (message->kind == MESSAGE_PROGRESS)
        note_progress(task, message->progress.cycles, message->progress.residual);
    static const MessageKind ANSWERS[] = {[TASK_SOLVE] = MESSAGE_OUTCOME,
                                          [TASK_ROUTING] = MESSAGE_NETWORK,
                                          [TASK_PROBE] = MESSAGE_TRAJECTORY};
    return message->kind != ANSWERS[task->kind] || finish_task(batch, message, error);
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

static bool retire(Batch *batch, GroupProcess *process, GError **error)
{
    g_autofree char *ending = child_finish(&process->child);
    g_ptr_array_remove(batch->running, process);
    batch->free_cores += process->cores;
    batch->free_bytes += process->bytes;
    const Job *job = job_of(process);
    if (!process->is_ready && !g_str_has_prefix(ending, "it "))
        return blame_platform(job->machine.platform, ending, error);
    for (guint i = 0; i < process->group.members->len; i++)
        if (!worker_group_task(&process->group, i)->is_done)
            return FAIL_INTERNAL(error, "the %s engine stopped early: %s",
                                 ENGINE_WORDS[job->engine], ending);
    return true;
}

static bool listen_to(Batch *batch, GroupProcess *process, GError **error)
{
    g_autoptr(GPtrArray) messages = g_ptr_array_new_with_free_func(channel_message_free);
    bool open = child_read(&process->child, messages);
    for (guint i = 0; i < messages->len; i++)
        if (!handle(batch, process, messages->pdata[i], error))
            return false;
    return open || retire(batch, process, error);
}

static bool listen_to_all(Batch *batch, GError **error)
{
    enum { REFRESH_MS = 200 };
    guint count = batch->running->len;
    g_autofree struct pollfd *pipes = g_new0(struct pollfd, count + 1);
    for (guint i = 0; i < count; i++)
        pipes[i] =
            (struct pollfd){((GroupProcess *)batch->running->pdata[i])->child.pipe, POLLIN, 0};
    poll(pipes, count, REFRESH_MS);
    for (guint i = count; i-- > 0;)
        if (pipes[i].revents && !listen_to(batch, batch->running->pdata[i], error))
            return false;
    if (batch->options->progressed)
        batch->options->progressed(batch->options->context, batch->tasks, batch->task_count);
    return true;
}

static bool run_groups(Batch *batch, GError **error)
{
    for (guint next = 0; next < batch->processes->len || batch->running->len > 0;) {
        GroupProcess *process = next < batch->processes->len ? batch->processes->pdata[next] : NULL;
        if (child_interrupted())
            return false;
        if (process && reserve(batch, process)) {
            if (!child_start(&process->child, worker_group_run, &process->group, error))
                return false;
            g_ptr_array_add(batch->running, process);
            next++;
        } else if (!listen_to_all(batch, error)) {
            return false;
        }
    }
    return true;
}

static void task_clear(void *task)
{
    probe_free(((Task *)task)->probe);
    trajectory_free(((Task *)task)->trajectory);
    outcome_free(((Task *)task)->outcome);
    g_free(((Task *)task)->network.busiest_link);
}

GArray *batch_tasks_create(void)
{
    GArray *tasks = g_array_new(false, true, sizeof(Task));
    g_array_set_clear_func(tasks, task_clear);
    return tasks;
}

bool batch_run(Task *tasks, int count, const BatchOptions *options, GError **error)
{
    g_autoptr(GPtrArray) processes = g_ptr_array_new_with_free_func(process_free);
    g_autoptr(GPtrArray) running = g_ptr_array_new();
    Batch batch = {tasks,
                   count,
                   options,
                   processes,
                   running,
                   options->cores > 0 ? options->cores : computer_cores(),
                   0.8 * computer_free_bytes()};
    form_groups(&batch);
    child_catch_signals();
    bool done = run_groups(&batch, error);
    for (guint i = 0; i < running->len; i++)
        g_free(child_finish(&((GroupProcess *)running->pdata[i])->child));
    return child_release_signals(error) && done;
}
