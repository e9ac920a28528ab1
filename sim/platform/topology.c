#include "sim/platform/topology.h"

#include "sim/base/text.h"

#include <string.h>

/* SimGrid connects a fat tree's levels by testing every pair of switches. */
static const double MOST_SWITCH_PAIRS = 2e9;
static const double MOST_LINKS = 2e7;

/* Whole numbers above zero, between commas. Returns how many, or 0 if the text is not that. */
static int read_numbers(const char *text, int most, int *numbers)
{
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    int count = 0;
    for (; items[count]; count++) {
        gint64 number = 0;
        if (count == most ||
            !g_ascii_string_to_signed(items[count], 10, 1, PLATFORM_MOST_HOSTS, &number, NULL))
            return 0;
        numbers[count] = (int)number;
    }
    return count;
}

static double product(const int *numbers, int first, int end)
{
    double result = 1;
    for (int i = first; i < end; i++)
        result *= numbers[i];
    return result;
}

static bool read_torus(const xmlNode *cluster, const char *text, HostGroup *group, double *hosts,
                       GError **error)
{
    group->dimension_count = read_numbers(text, TORUS_MOST_DIMENSIONS, group->dimensions);
    *hosts = product(group->dimensions, 0, group->dimension_count);
    if (group->dimension_count > 0)
        return true;
    g_autofree char *mended = g_strdelimit(g_strdup(text), "xX*;", ',');
    if (read_numbers(mended, TORUS_MOST_DIMENSIONS, group->dimensions) > 0)
        return XML_FAIL(cluster, error,
                        "topo_parameters=\"%s\" must be separated by commas: \"%s\"", text, mended);
    return XML_FAIL(
        cluster, error,
        "topo_parameters=\"%s\" must list up to %d sides of the torus, such as \"4,4,2\"", text,
        TORUS_MOST_DIMENSIONS);
}

static bool read_fat_tree(const xmlNode *cluster, const char *text, HostGroup *group, double *hosts,
                          GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ";", -1);
    int levels = 0;
    int *down = group->tree.down;
    int *up = group->tree.up;
    int *parallel = group->tree.parallel;
    if (g_strv_length(parts) != 4 || !read_numbers(parts[0], 1, &levels) ||
        read_numbers(parts[1], TREE_MOST_LEVELS, down) != levels ||
        read_numbers(parts[2], TREE_MOST_LEVELS, up) != levels ||
        read_numbers(parts[3], TREE_MOST_LEVELS, parallel) != levels)
        return XML_FAIL(cluster, error,
                        "topo_parameters=\"%s\" must be the levels, then for each level the "
                        "children, the parents "
                        "and the parallel links, such as \"2;16,8;1,4;1,2\"",
                        text);
    group->tree.levels = levels;
    *hosts = product(down, 0, levels);
    for (int level = 0; level < levels; level++) {
        double below = product(up, 0, level) * product(down, level, levels);
        if (below * below * up[level] / down[level] > MOST_SWITCH_PAIRS ||
            below * up[level] * parallel[level] > MOST_LINKS)
            return XML_FAIL(
                cluster, error,
                "topo_parameters=\"%s\" has more switches and links than SimGrid builds in minutes",
                text);
    }
    return true;
}

static bool read_dragonfly(const xmlNode *cluster, const char *text, HostGroup *group,
                           double *hosts, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ";", -1);
    int sizes[4][2] = {{0}};
    bool valid = g_strv_length(parts) == 4;
    for (int i = 0; valid && i < 4; i++)
        valid = read_numbers(parts[i], 2, sizes[i]) == (i < 3 ? 2 : 1);
    if (!valid)
        return XML_FAIL(cluster, error,
                        "topo_parameters=\"%s\" must be "
                        "groups,links;chassis,links;routers,links;nodes, such as \"3,4;4,3;5,1;2\"",
                        text);
    group->dragonfly =
        (Dragonfly){sizes[0][0], sizes[1][0], sizes[2][0], sizes[3][0],
                    sizes[0][1], sizes[1][1], sizes[2][1], group->dragonfly.is_spread};
    if (sizes[0][0] > sizes[2][0] && !group->dragonfly.is_spread)
        return XML_FAIL(cluster, error,
                        "topo_parameters=\"%s\": SimGrid routes a dragonfly only if a chassis has "
                        "at least as many "
                        "routers as there are groups; set the property exafault/wiring to spread",
                        text);
    double routers = (double)sizes[0][0] * sizes[1][0] * sizes[2][0];
    *hosts = routers * sizes[3][0];
    if (routers * (sizes[1][0] + sizes[2][0]) > MOST_LINKS)
        return XML_FAIL(cluster, error,
                        "topo_parameters=\"%s\" has more than the limit of %s links", text,
                        text_count(MOST_LINKS).text);
    return true;
}

bool topology_read(xmlNode *cluster, HostGroup *group, GError **error)
{
    static const char *const NAMES[] = {"FLAT", "TORUS", "FAT_TREE", "DRAGONFLY", NULL};
    static const char *const SHOWN[] = {"star", "torus", "fat tree", "dragonfly"};
    int kind = text_find_word(NAMES, xml_get(cluster, "topology") ? xml_text(cluster, "topology")
                                                                  : "FLAT");
    g_autoptr(GString) text = g_string_new(xml_text(cluster, "topo_parameters"));
    g_string_replace(text, " ", "", 0);
    if (kind <= 0) {
        group->topology = g_strdup(xml_get(cluster, "bb_bw") ? "star with a backbone" : SHOWN[0]);
        return text->len == 0 ||
               XML_FAIL(cluster, error,
                        "topo_parameters needs a topology: TORUS, FAT_TREE or DRAGONFLY");
    }
    xml_set(cluster, "topo_parameters", text->str);
    double hosts = 0;
    group->kind = (Topology)kind;
    if (!(kind == TOPOLOGY_TORUS      ? read_torus
          : kind == TOPOLOGY_FAT_TREE ? read_fat_tree
                                      : read_dragonfly)(cluster, text->str, group, &hosts, error))
        return false;
    if (hosts != group->count)
        return XML_FAIL(cluster, error,
                        "radical=\"%s\" numbers %d hosts, but a %s of \"%s\" has %.0f; write "
                        "radical=\"0-%.0f\"",
                        xml_text(cluster, "radical"), group->count, SHOWN[kind], text->str, hosts,
                        hosts - 1);
    group->topology = g_strconcat(
        SHOWN[kind], " ", text->str,
        kind == TOPOLOGY_DRAGONFLY && group->dragonfly.is_spread ? ", spread" : "", NULL);
    return true;
}

double topology_tree_switches(const FatTree *tree)
{
    double switches = 0;
    for (int level = 1; level <= tree->levels; level++)
        switches += product(tree->up, 0, level) * product(tree->down, level, tree->levels);
    return switches;
}
