#include "sim/platform/designs.h"

#include "sim/base/text.h"

static const char BGQ_NODES[] =
    "    <!-- speed: the solver's sustained rate on one core, not the peak of 12.8Gf. It is the "
    "one\n"
    "         fitted figure: 2.64 s per cycle on JUQUEEN with 17 cubes, refinement 8 and 32 ranks "
    "on\n"
    "         each node (Huber et al.).\n"
    "         bw: the payload of a 2 GB/s link, each way (IBM's hardware overview).\n"
    "         lat: one hop (LANL's PPT model of Mira).\n"
    "         loopback_bw: a core's share of 42.6 GB/s of memory bandwidth, for a read and a "
    "write. -->\n"
    "    <cluster id=\"bgq\" prefix=\"node-\" suffix=\"\" radical=\"0-%d\"\n"
    "             topology=\"TORUS\" topo_parameters=\"%s\"\n"
    "             core=\"16\" speed=\"621Mf\"\n"
    "             bw=\"1.8GBps\" lat=\"40ns\" loopback_bw=\"1.33GBps\" loopback_lat=\"0s\">\n"
    "      <prop id=\"exafault/memory\" value=\"16GiB\"/>\n"
    "      <prop id=\"exafault/nodes_per_board\" value=\"32\"/>\n"
    "      <prop id=\"exafault/nodes_per_rack\" value=\"1024\"/>\n"
    "      <!-- That of JUQUEEN and Mira; unconfirmed. -->\n"
    "      <prop id=\"exafault/filesystem_bandwidth\" value=\"200GBps\"/>\n"
    "      <!-- MPI's software latency; unconfirmed. -->\n"
    "      <prop id=\"exafault/message_latency\" value=\"2.5us\"/>\n"
    "      <!-- The network reduces in hardware: 10 us for the 21 doublings to 1,572,864 ranks. "
    "-->\n"
    "      <prop id=\"exafault/allreduce_stage\" value=\"0.476us\"/>\n"
    "      <!-- Idle, lightest load, full load. 80 W is Sequoia's 7,890 kW by its nodes; 50 W is\n"
    "           unconfirmed. -->\n"
    "      <prop id=\"wattage_per_state\" value=\"50:50:80\"/>\n"
    "    </cluster>\n";

static char *platform_file(const char *comment, const char *cluster)
{
    return g_strdup_printf("<?xml version=\"1.0\"?>\n"
                           "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n"
                           "<!-- %s -->\n"
                           "<platform version=\"4.1\">\n  <zone id=\"machine\" "
                           "routing=\"Full\">\n%s  </zone>\n</platform>\n",
                           comment, cluster);
}

static char *bgq_nodes_on(const char *title, const int *dimensions, int count)
{
    g_autoptr(GString) shape = g_string_new(NULL);
    int nodes = 1;
    for (int i = 0; i < count; i++) {
        g_string_append_printf(shape, i ? ",%d" : "%d", dimensions[i]);
        nodes *= dimensions[i];
    }
    g_autofree char *cluster = g_strdup_printf(BGQ_NODES, nodes - 1, shape->str);
    g_autofree char *comment =
        g_strdup_printf("%s: %s nodes. If you change topo_parameters, change radical to match.",
                        title, text_count(nodes).text);
    return platform_file(comment, cluster);
}

/* Deals the prime factors, largest first, each to the shortest side. */
static void grow_evenly(int midplanes, int sides[4])
{
    int prime = midplanes;
    for (int rest = midplanes, factor = 2; factor * factor <= rest;)
        if (rest % factor == 0)
            prime = rest /= factor;
        else
            factor++;
    if (prime == 1)
        return;
    int shortest = 3;
    for (int i = 2; i >= 0; i--)
        shortest = sides[i] < sides[shortest] ? i : shortest;
    sides[shortest] *= prime;
    grow_evenly(midplanes / prime, sides);
}

char *design_bgq(int midplanes)
{
    static const struct {
        int midplanes;
        int sides[5];
        const char *title;
    } MACHINES[] = {
        {1, {4, 4, 4, 4, 2}, "One Blue Gene/Q midplane"},
        {2, {4, 4, 4, 8, 2}, "One Blue Gene/Q rack"},
        {56,
         {28, 8, 8, 8, 2},
         "JUQUEEN, 28 Blue Gene/Q racks; the shape of its torus is unconfirmed"},
        {96, {8, 12, 16, 16, 2}, "Mira, 48 Blue Gene/Q racks"},
        {192, {16, 12, 16, 16, 2}, "Sequoia, 96 Blue Gene/Q racks"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(MACHINES); i++)
        if (MACHINES[i].midplanes == midplanes)
            return bgq_nodes_on(MACHINES[i].title, MACHINES[i].sides, 5);
    int sides[5] = {4, 4, 4, 4, 2};
    grow_evenly(midplanes, sides);
    g_autofree char *title = g_strdup_printf(
        "%g Blue Gene/Q racks, as compact as their midplanes allow", midplanes / 2.0);
    return bgq_nodes_on(title, sides, 5);
}

char *design_torus(const int *dimensions, int count)
{
    return bgq_nodes_on("A torus of Blue Gene/Q nodes", dimensions, count);
}

char *design_measured(const Calibration *measured, int cores)
{
    g_autofree char *cluster = g_strdup_printf(
        "    <!-- speed: one core on the interior of large cells, with the other cores idle.\n"
        "         The loopback is MPI between two processes. bw and lat were not measured: set\n"
        "         them, and widen radical, for a cluster of such computers. -->\n"
        "    <cluster id=\"computer\" prefix=\"node-\" suffix=\"\" radical=\"0\" core=\"%d\" "
        "speed=\"%.4gGf\"\n"
        "             bw=\"1.25GBps\" lat=\"10us\" loopback_bw=\"%.3gGBps\" "
        "loopback_lat=\"%.3gus\">\n"
        "      <!-- What other work costs, in interior flops: a flop on a cell's surface, one on "
        "the\n"
        "           coarsest grid, and each step on each cell. -->\n"
        "      <prop id=\"exafault/surface_cost\" value=\"%.4g\"/>\n"
        "      <prop id=\"exafault/coarse_cost\" value=\"%.4g\"/>\n"
        "      <prop id=\"exafault/visit_cost\" value=\"%.4g\"/>\n"
        "      <!-- A core's share of its speed when all are busy. -->\n"
        "      <prop id=\"exafault/loaded_speed\" value=\"%.3g\"/>\n"
        "    </cluster>\n",
        cores, measured->flop_per_s / 1e9, measured->bytes_per_s / 1e9, measured->latency_s * 1e6,
        measured->surface_cost, measured->coarse_cost, measured->visit_cost,
        measured->loaded_speed);
    g_autofree char *comment = g_strdup_printf(
        "Measured by 'exafault calibrate'. The rates fit its own timings to %.1f%%.",
        100 * measured->misfit);
    return platform_file(comment, cluster);
}
