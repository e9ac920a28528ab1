#include "sim/platform/hosts.h"

#include "sim/base/text.h"
#include "sim/platform/properties.h"
#include "sim/platform/topology.h"

static bool read_radical(xmlNode *element, int room, GArray *numbers, GError **error)
{
    g_autoptr(GString) plain =
        g_string_new(xml_get(element, "radical") ? xml_text(element, "radical") : ",");
    g_string_replace(plain, " ", "", 0);
    const char *radical = plain->str;
    g_auto(GStrv) ranges = g_strsplit(radical, ",", -1);
    for (char **range = ranges; *range; range++) {
        g_auto(GStrv) ends = g_strsplit(*range, "-", 2);
        int first = 0;
        int last = 0;
        if (!xml_whole(element, "radical", ends[0], 0, &first, NULL) ||
            !xml_whole(element, "radical", ends[1] ? ends[1] : ends[0], first, &last, NULL))
            return XML_FAIL(element, error,
                            "radical=\"%s\" must list rising ranges of host "
                            "numbers, such as \"0-511\"",
                            radical);
        if (last - first >= room - (int)numbers->len)
            return XML_FAIL(element, error, "more than the limit of %s hosts",
                            text_count(PLATFORM_MOST_HOSTS).text);
        for (int number = first; number <= last; number++)
            g_array_append_val(numbers, number);
    }
    xml_set(element, "radical", radical);
    return true;
}

static bool read_processor(xmlNode *element, HostGroup *group, GError **error)
{
    const char *cores = xml_get(element, "core");
    g_autofree char *speed = properties_for_pstate(element, xml_get(element, "speed"), error);
    if (!speed || !xml_quantity(element, "speed", speed, UNIT_SPEED, &group->flop_per_s, error))
        return false;
    if (group->flop_per_s <= 0)
        return XML_FAIL(element, error, "speed=\"%s\" must be above zero", speed);
    if (!xml_whole(element, "core", cores ? cores : "1", 1, &group->cores, error))
        return false;
    /* Compute is charged from our own reading; SimGrid only needs something that it accepts. */
    xml_set(element, "speed", "1Gf");
    xmlUnsetProp(element, (const xmlChar *)"core");
    xmlUnsetProp(element, (const xmlChar *)"pstate");
    return true;
}

/* Without one, SimGrid aborts on a torus, and on a star sends local messages over the network. */
static void supply_loopback(Platform *platform, xmlNode *cluster)
{
    if (!xml_get(cluster, "loopback_bw")) {
        xml_set(cluster, "loopback_bw", "1e10Bps");
        notes_add(platform->notes,
                  "A cluster without loopback_bw has the default loopback: 10 GB/s within a host.");
    }
    if (!xml_get(cluster, "loopback_lat"))
        xml_set(cluster, "loopback_lat", "0s");
}

bool hosts_read(Platform *platform, xmlNode *element, HostGroup group, GError **error)
{
    if (!read_processor(element, &group, error))
        return false;
    bool single = !xmlHasProp(element, (const xmlChar *)"radical");
    group.count = 1;
    if (!single) {
        g_autoptr(GArray) numbers = g_array_new(false, false, sizeof(int));
        if (!read_radical(element, PLATFORM_MOST_HOSTS - platform->host_count, numbers, error))
            return false;
        group.count = (int)numbers->len;
        group.numbers = g_array_steal(numbers, NULL);
    }
    group.prefix = g_strdup(xml_text(element, single ? "id" : "prefix"));
    group.suffix = g_strdup(xml_text(element, "suffix"));
    group.first = platform->host_count;
    platform->host_count += group.count;
    g_array_append_val(platform->groups, group);
    for (int host = group.first; host < platform->host_count; host++)
        if (!g_hash_table_insert(platform->by_name, platform_host_name(platform, host),
                                 GINT_TO_POINTER(host + 1))) {
            g_autofree char *name = platform_host_name(platform, host);
            return XML_FAIL(element, error,
                            "there are two hosts called '%s'; give each its own name", name);
        }
    if (!xml_is(element, "cluster"))
        return true;
    supply_loopback(platform, element);
    return topology_read(
        element, &g_array_index(platform->groups, HostGroup, platform->groups->len - 1), error);
}
