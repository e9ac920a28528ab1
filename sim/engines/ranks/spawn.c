#include "sim/engines/ranks/spawn.h"

#include "sim/base/text.h"
#include "sim/engines/ranks/process.h"

static GArray *free_slots(void)
{
    const Allocation *allocation = &runtime.allocation;
    g_autofree int *taken = g_new0(int, (gsize)runtime.job->machine.platform->host_count);
    for (Rank rank = 0; rank < (Rank)runtime.processes->len; rank++)
        taken[runtime_process(rank)->host] += runtime_process(rank)->state == PROCESS_RUNNING;
    GArray *hosts = g_array_new(false, false, sizeof(int));
    for (int i = 0; i < allocation->ranks; i++) {
        int host =
            allocation_rank_host(allocation, (allocation->working_ranks + i) % allocation->ranks);
        if (!runtime.is_down[host] && taken[host]-- <= 0)
            g_array_append_val(hosts, host);
    }
    return hosts;
}

static void inherit(Process *process)
{
    for (int i = 0; i < runtime.figures.death_count && !process->is_heir; i++) {
        Process *dead = runtime_process(runtime.figures.deaths[i].rank);
        process->is_heir = dead->heir == NO_RANK;
        dead->heir = process->is_heir ? process->rank : dead->heir;
    }
}

bool spawn_processes(const char *command, char *const *arguments, int count, GError **error)
{
    g_autofree char *path = executable_find(command);
    Image *image = loader_open(path, "the command", error);
    if (!image)
        return false;
    if (count > PROGRAM_MOST_RANKS - (int)runtime.processes->len)
        return FAIL(error, "a run can start %d ranks in all", PROGRAM_MOST_RANKS);
    g_autoptr(GArray) hosts = free_slots();
    if ((int)hosts->len < count)
        return FAIL(error, "the job has room for %u more rank%s, not %d; raise spares.nodes",
                    hosts->len, text_plural(hosts->len), count);
    g_autoptr(GPtrArray) line = g_ptr_array_new();
    g_ptr_array_add(line, path);
    for (; arguments && *arguments; arguments++)
        g_ptr_array_add(line, *arguments);
    g_ptr_array_add(line, NULL);
    for (int i = 0; i < count; i++)
        inherit(process_start(image, (char *const *)line->pdata, g_array_index(hosts, int, i)));
    runtime.figures.spawned += count;
    return true;
}
