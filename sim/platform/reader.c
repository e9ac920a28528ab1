#include "sim/platform/reader.h"

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/platform/hosts.h"
#include "sim/platform/properties.h"
#include "sim/platform/schema.h"

#include <string.h>

static void group_clear(void *item)
{
    HostGroup *group = item;
    g_free(group->prefix);
    g_free(group->suffix);
    g_free(group->numbers);
    g_free(group->topology);
}

static void list_links(Platform *platform, const xmlNode *element)
{
    static const char *const KINDS[][3] = {{"link", "bw", "lat"},
                                           {"link", "bandwidth", "latency"},
                                           {"link", "bw_out", "lat"},
                                           {"backbone", "bb_bw", "bb_lat"},
                                           {"limit of a host", "limiter_link", ""},
                                           {"loopback", "loopback_bw", "loopback_lat"}};
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        LinkKind link = {KINDS[i][0], g_ascii_strtod(xml_text(element, KINDS[i][1]), NULL),
                         g_ascii_strtod(xml_text(element, KINDS[i][2]), NULL)};
        if (link.bytes_per_s > 0)
            g_array_append_val(platform->links, link);
    }
}

/* What has no bearing on a job goes, and so does all that could change how SimGrid is set up. */
static bool is_left_out(Platform *platform, const xmlNode *node)
{
    if (xml_is(node, "config"))
        notes_add(platform->notes, "The platform's <config> is ignored: SimGrid is set up so that "
                                   "the file's figures are the simulated ones.");
    return node->type != XML_ELEMENT_NODE ||
           g_strv_contains(WORDS("config", "disk", "actor", "process"), (const char *)node->name);
}

static bool check_children(Platform *platform, xmlNode *element, GError **error)
{
    for (xmlNode *child = element->children, *next = NULL; child; child = next) {
        next = child->next;
        if (child->type == XML_TEXT_NODE && !xmlIsBlankNode(child))
            return XML_FAIL(element, error, "stray text inside <%s>; put it in a <!-- comment -->",
                            (const char *)element->name);
        if (is_left_out(platform, child))
            xml_remove(child);
        else if (!schema_check_element(platform, child, error))
            return false;
    }
    return true;
}

/* Reads the hosts under an element. `inherited` has the properties of the zones around it. */
static bool read_element(Platform *platform, xmlNode *element, HostGroup inherited, GError **error)
{
    if (!check_children(platform, element, error) ||
        !properties_read(element, &platform->properties, &inherited, platform->notes, error))
        return false;
    platform->has_coordinates |= strcmp(xml_text(element, "routing"), "Vivaldi") == 0;
    bool makes_hosts =
        g_strv_contains(WORDS("cluster", "cabinet", "host", "peer"), (const char *)element->name);
    if (makes_hosts && !hosts_read(platform, element, inherited, error))
        return false;
    list_links(platform, element);
    for (xmlNode *child = element->children; child; child = child->next)
        if (!read_element(platform, child, inherited, error))
            return false;
    return true;
}

static void note_defaults(Platform *platform)
{
    bool has_wattage = true;
    bool lists_hosts = false;
    for (guint i = 0; i < platform->groups->len; i++) {
        const HostGroup *group = &g_array_index(platform->groups, HostGroup, i);
        has_wattage &= group->wattage.known;
        lists_hosts |= !group->topology && group->cores > 1;
    }
    if (lists_hosts)
        notes_add(platform->notes, "A host without a route to itself has SimGrid's default "
                                   "loopback: 10 GB/s and no latency.");
    if (!platform->properties.has_own_properties)
        notes_add(platform->notes,
                  "The platform has no exafault/ properties, so by default its speeds are the "
                  "solver's sustained rates, "
                  "messages have no software latency, and reductions go by recursive doubling.");
    if (!has_wattage)
        notes_add(platform->notes, "Hosts without wattage_per_state give no energy figure.");
}

static char *render(xmlDoc *document)
{
    if (!document->encoding) /* or names would be written as character references */
        document->encoding = xmlStrdup((const xmlChar *)"UTF-8");
    xmlBuffer *buffer = xmlBufferCreate();
    xmlNodeDump(buffer, document, xmlDocGetRootElement(document), 0, 0);
    char *text = g_strconcat("<?xml version='1.0'?>\n"
                             "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n",
                             (const char *)xmlBufferContent(buffer), "\n", NULL);
    xmlBufferFree(buffer);
    return text;
}

Platform *platform_parse(const char *name, const char *text, GError **error)
{
    xmlDoc *document = xml_parse(name, text, error);
    if (!document)
        return NULL;
    g_autoptr(Platform) platform = g_new0(Platform, 1);
    platform->name = g_strdup(name);
    platform->digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    platform->notes = g_ptr_array_new_with_free_func(g_free);
    platform->groups = g_array_new(false, true, sizeof(HostGroup));
    g_array_set_clear_func(platform->groups, group_clear);
    platform->links = g_array_new(false, false, sizeof(LinkKind));
    platform->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    platform->properties = (PlatformProperties){.nodes_per_board = 32,
                                                .nodes_per_rack = 1024,
                                                .surface_cost = 1,
                                                .coarse_cost = 1,
                                                .loaded_speed = 1};

    xmlNode *root = xmlDocGetRootElement(document);
    bool read = schema_check_document(document, error) &&
                read_element(platform, root, (HostGroup){0}, error);
    if (read && platform->host_count == 0)
        read = XML_FAIL(root, error, "no hosts; a platform needs a <cluster> or a <host>");
    if (read)
        note_defaults(platform);
    platform->xml = read ? render(document) : NULL;
    xmlFreeDoc(document);
    return read ? g_steal_pointer(&platform) : NULL;
}

Platform *platform_read(const char *path, GError **error)
{
    g_autofree char *text = file_read_text(path, PLATFORM_MOST_BYTES, NULL, error);
    return text ? platform_parse(path, text, error) : NULL;
}

GStrv platform_builtin_names(void)
{
    g_autofree char *folder = file_installed("share/exafault/platforms");
    return file_list(folder, ".xml");
}

char *platform_builtin_path(const char *name, const char *place, GError **error)
{
    g_auto(GStrv) names = platform_builtin_names();
    int found = text_find_word((const char *const *)names, name);
    if (found < 0) {
        g_autofree char *choices = text_list_words((const char *const *)names);
        error_set(error, EXIT_BAD_INPUT,
                  "%s: no built-in platform is called '%s'; choose %s, or give platform.file",
                  place, name, choices);
        return NULL;
    }
    g_autofree char *relative = g_strdup_printf("share/exafault/platforms/%s.xml", names[found]);
    return file_installed(relative);
}
