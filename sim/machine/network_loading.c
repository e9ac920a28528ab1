#include "sim/machine/network_loading.h"

#include "sim/base/files.h"

#include <math.h>
#include <simgrid/engine.h>
#include <simgrid/link.h>
#include <smpi/smpi.h>
#include <unistd.h>

/* SimGrid's command line, into which it keeps pointers. With start_simgrid it has every option that
 * we rely on, under its name in version 3.32, which later ones still take. */
static char command_line[][48] = {
    "exafault",
    /* No correction factors, TCP window or acknowledgement traffic. */
    "--cfg=network/model:CM02",
    "--cfg=network/crosstraffic:0",
    "--cfg=network/TCP-gamma:1e30",
    /* Compute is charged from counted work, never timed, so that runs repeat exactly. */
    "--cfg=smpi/simulate-computation:no",
    "--cfg=smpi/host-speed:1f",
    "--cfg=smpi/privatization:no",
    /* Eager messages wait in one list that is scanned for each of them. */
    "--cfg=smpi/send-is-detached-thresh:0",
    "--cfg=contexts/stack-size:128",
    "--cfg=debug/verbose-exit:no",
    "--cfg=exception/cutpath:yes",
    "--log=root.thresh:error",
    "--log=root.fmt:%m%n",
    "--log=no_loc",
#ifdef EXAFAULT_SANITIZE
    /* LeakSanitizer reads the stacks of ended actors, and would die at their guard pages. */
    "--cfg=contexts/guard-size:0",
#endif
};

/* Each guard page is a memory mapping, and Linux allows a process about 65,000. */
enum { MOST_GUARDED_STACKS = 16000 };

/* SimGrid shares out the links again after each event, and takes those within its precision as one,
 * at the time of the first. With few ranks that saves little. */
static double time_precision_s(const Machine *machine, Actors actors)
{
    enum { LEAST_RANKS = 500, STEPS_IN_A_LATENCY = 200 };
    const double finest_s = 1e-12;
    if (!actors.may_merge_events || actors.count < LEAST_RANKS)
        return finest_s;
    const Platform *platform = machine->platform;
    double link_s = platform->links->len > 0 ? HUGE_VAL : 0;
    for (guint i = 0; i < platform->links->len; i++)
        link_s = fmin(link_s, g_array_index(platform->links, LinkKind, i).latency_s);
    double shortest_s = machine->latency_scale * (platform->properties.message_latency_s + link_s);
    return fmax(finest_s, shortest_s / STEPS_IN_A_LATENCY);
}

static void start_simgrid(Actors actors, double precision_s)
{
    static char precision[64];
    static char unguarded[] = "--cfg=contexts/guard-size:0";
    static char threads[] = "--cfg=contexts/factory:thread";
    static char *arguments[G_N_ELEMENTS(command_line) + 4];
    int count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(command_line); i++)
        arguments[count++] = command_line[i];
    g_snprintf(precision, sizeof precision, "--cfg=surf/precision:%.3g", precision_s);
    arguments[count++] = precision;
    if (actors.are_threads)
        arguments[count++] = threads;
    if (actors.count > MOST_GUARDED_STACKS)
        arguments[count++] = unguarded;
    smpi_init_options();
    simgrid_init(&count, arguments);
}

void network_scale_link(sg_link_t link, double bandwidth_scale, double latency_scale)
{
    sg_link_set_bandwidth(link, bandwidth_scale * sg_link_get_bandwidth(link));
    sg_link_set_latency(link, latency_scale * sg_link_get_latency(link));
}

static void scale_all_links(const Machine *machine)
{
    if (machine->bandwidth_scale == 1 && machine->latency_scale == 1)
        return;
    g_autofree sg_link_t *links = sg_link_list();
    for (size_t i = 0, count = sg_link_count(); i < count; i++)
        network_scale_link(links[i], machine->bandwidth_scale, machine->latency_scale);
}

bool network_load_platform(const Machine *machine, Actors actors, const char *xml, GError **error)
{
    int file = file_in_memory(xml);
    if (file < 0)
        return FAIL_INTERNAL(error, "no memory to pass the platform to SimGrid");
    start_simgrid(actors, time_precision_s(machine, actors));
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
    simgrid_load_platform(path);
    close(file);
    simgrid_run(); /* with no actors, this only completes the zones' routing tables */
    SMPI_init();   /* touches every host, so it is done before workers share them */
    scale_all_links(machine);
    return true;
}
