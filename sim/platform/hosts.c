#include "sim/platform/hosts.h"

#include "sim/base/text.h"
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
    xml_unset(element, "core");
    xml_unset(element, "pstate");
    return true;
}

/* Without one, SimGrid aborts on a torus, and on a star sends local messages over the network. */
static void supply_loopback(Platform *platform, xmlNode *cluster)
{
    const LinkKind *loopback = &platform->loopback;
    g_autofree char *bandwidth = g_strconcat(text_exact(loopback->bytes_per_s).text, "Bps", NULL);
    g_autofree char *latency = g_strconcat(
        text_exact(xml_get(cluster, "loopback_bw") ? 0 : loopback->latency_s).text, "s", NULL);
    if (!xml_get(cluster, "loopback_bw")) {
        xml_set(cluster, "loopback_bw", bandwidth);
        notes_add(platform->notes,
                  "A cluster without loopback_bw has the default loopback: %s within a host.",
                  text_si(loopback->bytes_per_s, "B/s").text);
    }
    if (!xml_get(cluster, "loopback_lat"))
        xml_set(cluster, "loopback_lat", latency);
}

bool hosts_read(Platform *platform, xmlNode *element, Inherited inherited, GError **error)
{
    if (!properties_settle_wattage(element, &inherited, error) ||
        !read_processor(element, &inherited.group, error))
        return false;
    if (xml_is(element, "host") &&
        g_hash_table_contains(platform->left_out, xml_text(element, "id")))
        return true;
    HostGroup group = inherited.group;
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
    group.cluster = xml_is(element, "cluster") ? g_strdup(xml_text(element, "id")) : NULL;
    group.suffix = g_strdup(xml_text(element, "suffix"));
    group.first = platform->host_count;
    platform->host_count += group.count;
    g_array_append_val(platform->groups, group);
    element->_private = GUINT_TO_POINTER(platform->groups->len);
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

const HostGroup *hosts_of(const Platform *platform, const xmlNode *element)
{
    guint number = GPOINTER_TO_UINT(element->_private);
    return number > 0 ? &g_array_index(platform->groups, HostGroup, number - 1) : NULL;
}

typedef struct {
    GHashTable *connected; /* names */
    GPtrArray *listed;     /* of <host> */
    bool has_other_hosts;
} Survey;

static void survey_element(Survey *survey, xmlNode *element)
{
    bool is_loopback = xml_has(element, "src", xml_text(element, "dst"));
    for (const char *const *name = WORDS("src", "dst", "gw_src", "gw_dst"); *name && !is_loopback;
         name++)
        g_hash_table_add(survey->connected, g_strdup(xml_text(element, *name)));
    if (xml_is(element, "host_link"))
        g_hash_table_add(survey->connected, g_strdup(xml_text(element, "id")));
    if (xml_is(element, "host") &&
        g_ascii_strcasecmp(xml_text(element->parent, "routing"), "Vivaldi") != 0)
        g_ptr_array_add(survey->listed, element);
    else
        survey->has_other_hosts |= hosts_are_made_by(element);
    for (xmlNode *child = xmlFirstElementChild(element); child;
         child = xmlNextElementSibling(child))
        survey_element(survey, child);
}

void hosts_leave_out_isolated(Platform *platform, xmlNode *root)
{
    g_autoptr(GHashTable) connected = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) listed = g_ptr_array_new();
    Survey survey = {connected, listed, false};
    survey_element(&survey, root);
    const xmlNode *first = NULL;
    for (guint i = 0; i < listed->len; i++) {
        const char *name = xml_text(listed->pdata[i], "id");
        bool is_connected = g_hash_table_contains(connected, name);
        survey.has_other_hosts |= is_connected;
        first = first || is_connected ? first : listed->pdata[i];
        if (!is_connected)
            g_hash_table_add(platform->left_out, g_strdup(name));
    }
    if (!survey.has_other_hosts)
        g_hash_table_remove_all(platform->left_out);
    guint count = g_hash_table_size(platform->left_out);
    if (count > 0 && first)
        notes_add(platform->notes,
                  "Left out %u host%s that no <route>, <zoneRoute> or <host_link> names, first "
                  "'%s' in line %ld.",
                  count, text_plural(count), xml_text(first, "id"), xmlGetLineNo(first));
}

bool hosts_are_made_by(const xmlNode *element)
{
    return xml_is_any(element, WORDS("cluster", "cabinet", "host", "peer"));
}
