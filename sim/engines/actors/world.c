#include "sim/engines/actors/world.h"

#include "sim/base/files.h"

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <smpi/smpi.h>
#include <stdlib.h>
#include <unistd.h>
#include <xbt/xbt_os_time.h>

/* SMPI reads the thread's processor time twice in every call, also when it is told to ignore it.
 * That is a system call, and up to half of a simulation. These two take the place of SimGrid's. */
void xbt_os_threadtimer_start(xbt_os_timer_t timer)
{
    (void)timer;
}

void xbt_os_threadtimer_stop(xbt_os_timer_t timer)
{
    (void)timer;
}

/* SimGrid gives an actor nothing but strings, and is itself one to a process. */
static struct {
    const Network *network;
    const int *host_of_rank;
    RankBody body;
    void *context;
    int returned;
    int *ranks_left; /* by host */
    bool *has_failed;
    GPtrArray *helpers; /* they would die with their host */
} world;

static void turn_off_if_left(int host)
{
    sg_host_t handle = world.network->hosts[host];
    if (world.has_failed[host] && world.ranks_left[host] == 0 && world.helpers->len == 0 &&
        sg_host_is_on(handle))
        sg_host_turn_off(handle);
}

static void actor_main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    Rank rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    world.body(world.context, rank);
    MPI_Finalize();
    world.returned++;
    int host = world.host_of_rank[rank];
    world.ranks_left[host]--;
    turn_off_if_left(host);
}

void world_fail_host(int host)
{
    world.has_failed[host] = true;
    turn_off_if_left(host);
}

typedef struct {
    void (*body)(void *context);
    void *context;
} Helper;

static void helper_main(int argc, char **argv)
{
    (void)argc, (void)argv;
    const Helper *helper = sg_actor_self_get_data();
    helper->body(helper->context);
}

sg_actor_t world_start_helper(void (*body)(void *context), void *context)
{
    Helper *helper = g_memdup2(&(Helper){body, context}, sizeof(Helper));
    g_ptr_array_add(world.helpers, helper);
    sg_actor_t actor = sg_actor_init("helper", world.network->hosts[world.host_of_rank[0]]);
    sg_actor_set_data(actor, helper);
    sg_actor_start_(actor, helper_main, 0, NULL);
    /* Not before: SimGrid ends the daemons when there are as many as started actors. */
    sg_actor_daemonize(actor);
    return actor;
}

static bool check_hosts_are_off(GError **error)
{
    for (int host = 0; host < world.network->platform->host_count && world.helpers->len == 0;
         host++)
        if (world.has_failed[host] && sg_host_is_on(world.network->hosts[host]))
            return FAIL_INTERNAL(error, "the failed host %s was left running",
                                 sg_host_get_name(world.network->hosts[host]));
    return true;
}

/* The C interface cannot set the properties that make an actor a rank; a deployment file can. */
static char *deployment(int count)
{
    GString *xml = g_string_new("<?xml version='1.0'?>\n"
                                "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n"
                                "<platform version=\"4.1\">\n");
    for (Rank rank = 0; rank < count; rank++) {
        g_autofree char *actor = g_markup_printf_escaped(
            "<actor host=\"%s\" function=\"rank\"><prop id=\"instance_id\" value=\"rank\"/>"
            "<prop id=\"rank\" value=\"%d\"/></actor>\n",
            sg_host_get_name(world.network->hosts[world.host_of_rank[rank]]), rank);
        g_string_append(xml, actor);
    }
    return g_string_free(g_string_append(xml, "</platform>\n"), false);
}

bool world_run(const Network *network, const int *host_of_rank, int count, RankBody body,
               void *context, GError **error)
{
    world.network = network;
    world.host_of_rank = host_of_rank;
    world.body = body;
    world.context = context;
    world.ranks_left = g_new0(int, (gsize)network->platform->host_count);
    world.has_failed = g_new0(bool, (gsize)network->platform->host_count);
    world.helpers = g_ptr_array_new();
    for (Rank rank = 0; rank < count; rank++)
        world.ranks_left[host_of_rank[rank]]++;

    g_autofree char *xml = deployment(count);
    int file = file_in_memory(xml);
    if (file < 0)
        return FAIL_INTERNAL(error, "no memory to pass the ranks to SimGrid");

    SMPI_app_instance_register("rank", actor_main, count);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
    simgrid_load_deployment(path);
    close(file);
    simgrid_run();
    if (world.returned < count)
        return FAIL_INTERNAL(error,
                             "the simulation deadlocked at %g s: %d of %d ranks never finished",
                             simgrid_get_clock(), count - world.returned, count);
    return check_hosts_are_off(error);
}
