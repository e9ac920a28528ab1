#include "sim/platform/schema.h"

#include "sim/base/text.h"

#include <string.h>

typedef struct {
    const char *tag, *required, *optional;
} Element;

static const Element ELEMENTS[] = {
    {"platform", "version", ""},
    {"zone", "id routing", ""},
    {"AS", "id routing", ""},
    {"cluster", "id prefix suffix radical speed bw lat",
     "core sharing_policy topology topo_parameters bb_bw bb_lat bb_sharing_policy router_id "
     "limiter_link loopback_bw loopback_lat"},
    {"cabinet", "id prefix suffix radical speed bw lat", ""},
    {"host", "id speed", "core coordinates pstate"},
    {"peer", "id speed bw_in bw_out", "lat coordinates"},
    {"router", "id", "coordinates"},
    {"link", "id bandwidth", "latency sharing_policy"},
    {"backbone", "id bandwidth latency", ""},
    {"host_link", "id up down", ""},
    {"link_ctn", "id", "direction"},
    {"route", "src dst", "symmetrical"},
    {"bypassRoute", "src dst", ""},
    {"zoneRoute", "src dst gw_src gw_dst", "symmetrical"},
    {"ASroute", "src dst gw_src gw_dst", "symmetrical"},
    {"bypassZoneRoute", "src dst gw_src gw_dst", ""},
    {"bypassASroute", "src dst gw_src gw_dst", ""},
    {"prop", "id value", ""},
};

static const char PROFILE_ADVICE[] =
    "profiles are not simulated; remove it, and use faults.events, faults.trace, "
    "platform.slow_hosts or platform.weak_links";

bool schema_check_document(xmlDoc *document, GError **error)
{
    const xmlNode *root = xmlDocGetRootElement(document);
    if (!xml_is(root, "platform"))
        return XML_FAIL(root, error, "the outermost element must be <platform>, not <%s>",
                        (const char *)root->name);
    if (!document->intSubset)
        return XML_FAIL(root, error,
                        "SimGrid needs a DOCTYPE before <platform>: "
                        "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">");
    double version = 0;
    const char *text = xml_text(root, "version");
    if (!text_to_number(text, &version) || (version != 4 && version != 4.1))
        return XML_FAIL(root, error,
                        "version=\"%s\" is not 4.1, SimGrid's present format; simgrid_update_xml "
                        "converts old files",
                        text);
    xml_set(xmlDocGetRootElement(document), "version", "4.1");
    return true;
}

static bool read_bandwidth(Platform *platform, xmlNode *element, const char *name, GError **error)
{
    const char *text = xml_text(element, name);
    double bytes_per_s = 0;
    if (!xml_quantity(element, name, text, UNIT_BANDWIDTH, &bytes_per_s, error))
        return false;
    if (bytes_per_s == 0)
        return XML_FAIL(element, error, "%s=\"%s\" must be above zero", name, text);
    g_autofree char *place = xml_place(element);
    if (strstr(text, "bps") && !platform->has_bits)
        notes_add(platform->notes,
                  "%s: %s=\"%s\" is in bits, so it means %s. For bytes write Bps with a capital B.",
                  place, name, text, text_si(bytes_per_s, "B/s").text);
    platform->has_bits |= strstr(text, "bps") != NULL;
    g_autofree char *plain = g_strconcat(text_exact(bytes_per_s).text, "Bps", NULL);
    xml_set(element, name, plain);
    return true;
}

static bool read_latency(xmlNode *element, const char *name, GError **error)
{
    double seconds = 0;
    if (!xml_quantity(element, name, xml_text(element, name), UNIT_TIME, &seconds, error))
        return false;
    g_autofree char *plain = g_strconcat(text_exact(seconds).text, "s", NULL);
    xml_set(element, name, plain);
    return true;
}

/* Also brings the word into the case that SimGrid wants. */
static bool read_word(xmlNode *element, const char *name, const char *const *words, GError **error)
{
    const char *text = xml_text(element, name);
    int word = text_find_word(words, text);
    if (word >= 0) {
        xml_set(element, name,
                g_str_equal(words[word], "FULLDUPLEX") ? "SPLITDUPLEX" : words[word]);
        return true;
    }
    if (g_ascii_strcasecmp(text, "wifi") == 0)
        return XML_FAIL(element, error, "%s=\"%s\": wireless networks are not simulated", name,
                        text);
    g_autofree char *choices = text_list_words(words);
    return XML_FAIL(element, error, "%s=\"%s\" must be %s", name, text, choices);
}

static bool read_attribute(Platform *platform, xmlNode *element, const char *name, GError **error)
{
    const struct {
        const char *name;
        const char *const *words;
    } choices[] = {
        {"routing",
         WORDS("Full", "Floyd", "Dijkstra", "DijkstraCache", "Cluster", "Vivaldi", "None")},
        {"topology", WORDS("FLAT", "TORUS", "FAT_TREE", "DRAGONFLY")},
        {"sharing_policy", WORDS("SHARED", "SPLITDUPLEX", "FULLDUPLEX", "FATPIPE")},
        {"bb_sharing_policy", WORDS("SHARED", "FATPIPE")},
        {"direction", WORDS("UP", "DOWN", "NONE")},
        {"symmetrical", WORDS("YES", "NO")},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++)
        if (strcmp(name, choices[i].name) == 0)
            return read_word(element, name, choices[i].words, error);
    bool may_be_empty =
        g_strv_contains(WORDS("bb_bw", "limiter_link", "loopback_bw", "loopback_lat"), name);
    if (may_be_empty && !xml_get(element, name))
        return true;
    if (g_strv_contains(
            WORDS("bw", "bandwidth", "bw_in", "bw_out", "bb_bw", "limiter_link", "loopback_bw"),
            name))
        return read_bandwidth(platform, element, name, error);
    return !g_strv_contains(WORDS("lat", "latency", "bb_lat", "loopback_lat"), name) ||
           read_latency(element, name, error);
}

static bool check_attributes(Platform *platform, xmlNode *element, const Element *kind,
                             GError **error)
{
    g_autofree char *all =
        g_strconcat(kind->required, *kind->optional ? " " : "", kind->optional, NULL);
    g_auto(GStrv) allowed = g_strsplit(all, " ", -1);
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        const char *name = (const char *)attribute->name;
        if (g_str_has_suffix(name, "_file"))
            return XML_FAIL(element, error, "%s=\"%s\" on <%s>: %s", name, xml_text(element, name),
                            kind->tag, PROFILE_ADVICE);
        if (!g_strv_contains((const char *const *)allowed, name)) {
            const char *meant = text_nearest((const char *const *)allowed, name);
            return XML_FAIL(element, error, "<%s> has no attribute '%s'; %s %s%s", kind->tag, name,
                            meant ? "did you mean" : "it takes", meant ? meant : all,
                            meant ? "?" : "");
        }
        if (!read_attribute(platform, element, name, error))
            return false;
    }
    g_auto(GStrv) required = g_strsplit(kind->required, " ", -1);
    for (char **name = required; *name; name++)
        if (!xmlHasProp(element, (const xmlChar *)*name))
            return XML_FAIL(element, error, "<%s> needs the attribute '%s'", kind->tag, *name);
    return true;
}

bool schema_check_element(Platform *platform, xmlNode *element, GError **error)
{
    const char *tag = (const char *)element->name;
    const char *tags[G_N_ELEMENTS(ELEMENTS) + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(ELEMENTS); i++) {
        tags[i] = ELEMENTS[i].tag;
        if (strcmp(tag, tags[i]) == 0)
            return check_attributes(platform, element, &ELEMENTS[i], error);
    }
    if (g_str_has_prefix(tag, "trace"))
        return XML_FAIL(element, error, "<%s>: %s", tag, PROFILE_ADVICE);
    const char *meant = text_nearest(tags, tag);
    if (meant)
        return XML_FAIL(element, error, "unknown element <%s>; did you mean <%s>?", tag, meant);
    return XML_FAIL(element, error, "<%s> is not an element of SimGrid's platforms; remove it",
                    tag);
}
