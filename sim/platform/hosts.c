#include "sim/platform/hosts.h"

#include "sim/base/text.h"
#include "sim/platform/properties.h"

static bool read_radical(const xmlNode *element, int room, GArray *numbers, GError **error)
{
    const char *radical = xml_get(element, "radical") ? xml_get(element, "radical") : ",";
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
    return true;
}

static bool read_processor(const xmlNode *element, HostGroup *group, GError **error)
{
    const char *cores = xml_get(element, "core");
    g_autofree char *speed = properties_for_pstate(element, xml_get(element, "speed"), error);
    if (!speed || !xml_quantity(element, "speed", speed, UNIT_SPEED, &group->flop_per_s, error))
        return false;
    if (group->flop_per_s <= 0)
        return XML_FAIL(element, error, "speed=\"%s\" must be above zero", speed);
    return xml_whole(element, "core", cores ? cores : "1", 1, &group->cores, error);
}

static char *text_or_empty(const xmlNode *element, const char *attribute)
{
    return g_strdup(xml_get(element, attribute) ? xml_get(element, attribute) : "");
}

bool hosts_read(Platform *platform, xmlNode *element, HostGroup group, GError **error)
{
    if (!read_processor(element, &group, error))
        return false;
    bool single = xml_is(element, "host");
    group.count = 1;
    if (!single) {
        g_autoptr(GArray) numbers = g_array_new(false, false, sizeof(int));
        if (!read_radical(element, PLATFORM_MOST_HOSTS - platform->host_count, numbers, error))
            return false;
        group.count = (int)numbers->len;
        group.numbers = g_array_steal(numbers, NULL);
    }
    group.prefix = text_or_empty(element, single ? "id" : "prefix");
    group.suffix = text_or_empty(element, "suffix");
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
    return true;
}
