#include "sim/study/agenda.h"

#include "sim/base/files.h"
#include "sim/study/result.h"

#include <string.h>

struct Agenda {
    char *folder;
    GArray *tasks;
    GPtrArray *names; /* by task: a hash of all that decides its outcome */
    GHashTable *by_name;
    const BatchOptions *options;
};

Agenda *agenda_create(const char *folder)
{
    Agenda *agenda = g_new0(Agenda, 1);
    agenda->folder = folder ? g_build_filename(folder, "solves", NULL) : NULL;
    agenda->tasks = batch_tasks_create();
    agenda->names = g_ptr_array_new_with_free_func(g_free);
    agenda->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    return agenda;
}

void agenda_free(Agenda *agenda)
{
    g_hash_table_unref(agenda->by_name);
    g_ptr_array_unref(agenda->names);
    g_array_unref(agenda->tasks);
    g_free(agenda->folder);
    g_free(agenda);
}

static int add_solve(Agenda *agenda, const Job *job, bool faulty)
{
    g_autofree char *signature = job_solve_signature(job, faulty);
    g_autofree char *name = g_compute_checksum_for_string(G_CHECKSUM_SHA256, signature, -1);
    void *known = NULL;
    if (g_hash_table_lookup_extended(agenda->by_name, name, NULL, &known))
        return GPOINTER_TO_INT(known);
    Task task = {job, .faulty = faulty};
    g_hash_table_insert(agenda->by_name, name, GUINT_TO_POINTER(agenda->tasks->len));
    g_ptr_array_add(agenda->names, g_steal_pointer(&name));
    return (int)g_array_append_val(agenda->tasks, task)->len - 1;
}

Ticket agenda_add(Agenda *agenda, const Job *job)
{
    /* Without faults the run is its own baseline, but for the energy of any idle spares. */
    int baseline = add_solve(agenda, job, !job_has_faults(job) && job->scenario->spares.nodes > 0);
    return (Ticket){job, job_has_faults(job) ? add_solve(agenda, job, true) : baseline, baseline};
}

static char *stored_path(const Agenda *agenda, int task)
{
    return g_strdup_printf("%s/%.32s.json", agenda->folder,
                           (const char *)agenda->names->pdata[task]);
}

/* A file that cannot be read counts as missing, and its solve is done again. */
static const json_t *outcome_of(Agenda *agenda, int index)
{
    Task *task = &g_array_index(agenda->tasks, Task, index);
    if (task->outcome || !agenda->folder)
        return task->outcome;
    g_autofree char *path = stored_path(agenda, index);
    g_autoptr(json_t) stored = json_load_file(path, 0, NULL);
    if (json_number_at(stored, "version") == FORMAT_VERSION &&
        *json_text_at(stored, "outcome.status"))
        task->outcome = json_incref(json_object_get(stored, "outcome"));
    return task->outcome;
}

static bool store(void *context, int task, GError **error)
{
    const Agenda *agenda = context;
    if (!agenda->folder)
        return true;
    g_autoptr(json_t) stored = json_pack("{s:i, s:O}", "version", FORMAT_VERSION, "outcome",
                                         g_array_index(agenda->tasks, Task, task).outcome);
    g_autofree char *path = stored_path(agenda, task);
    g_autofree char *text = json_exact(stored);
    return file_write(path, text, strlen(text), error);
}

static void pass_progress(void *context, const Task *tasks, int count)
{
    const BatchOptions *options = ((const Agenda *)context)->options;
    if (options->progressed)
        options->progressed(options->context, tasks, count);
}

bool agenda_run(Agenda *agenda, const BatchOptions *options, GError **error)
{
    if (agenda->folder && !file_make_folder(agenda->folder, error))
        return false;
    for (guint i = 0; i < agenda->tasks->len; i++)
        outcome_of(agenda, (int)i);
    agenda->options = options;
    BatchOptions ours = {options->cores, options->launcher, agenda, store, pass_progress};
    return batch_run(&g_array_index(agenda->tasks, Task, 0), (int)agenda->tasks->len, &ours, error);
}

json_t *agenda_result(Agenda *agenda, Ticket ticket)
{
    const json_t *faulty = outcome_of(agenda, ticket.faulty);
    const json_t *baseline = outcome_of(agenda, ticket.baseline);
    return faulty && baseline ? result_create(ticket.job, faulty, baseline) : NULL;
}
