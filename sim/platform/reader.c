#include "sim/platform/reader.h"

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/platform/hosts.h"
#include "sim/platform/links.h"
#include "sim/platform/render.h"
#include "sim/platform/routes.h"
#include "sim/platform/schema.h"

#include <string.h>

static void group_clear(void *item)
{
    HostGroup *group = item;
    g_free(group->cluster);
    g_free(group->prefix);
    g_free(group->suffix);
    g_free(group->numbers);
    g_free(group->topology);
}

static bool check_children(Platform *platform, xmlNode *element, GError **error)
{
    for (xmlNode *child = element->children, *next = NULL; child; child = next) {
        next = child->next;
        if (child->type == XML_TEXT_NODE && !xmlIsBlankNode(child))
            return XML_FAIL(element, error, "stray text inside <%s>; put it in a <!-- comment -->",
                            (const char *)element->name);
        if (xml_is(child, "config") && !properties_read_config(child, platform, error))
            return false;
        /* What has no bearing on a job goes, and so does all that could change SimGrid's set-up. */
        if (child->type != XML_ELEMENT_NODE ||
            xml_is_any(child, WORDS("config", "disk", "actor", "process")))
            xml_remove(child);
        else if (!schema_check_element(platform, child, error))
            return false;
    }
    return true;
}

/* Reads the hosts and links under an element. */
static bool read_element(Platform *platform, xmlNode *element, Inherited inherited, GError **error)
{
    if (!check_children(platform, element, error) ||
        !properties_read(element, platform, &inherited, error) ||
        (hosts_are_made_by(element) && !hosts_read(platform, element, inherited, error)) ||
        !links_read(platform, element, error))
        return false;
    platform->has_coordinates |= xml_has(element, "routing", "Vivaldi");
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
        notes_add(platform->notes,
                  "A host without a route to itself has the default loopback: %s and %s.",
                  text_si(platform->loopback.bytes_per_s, "B/s").text,
                  text_duration(platform->loopback.latency_s).text);
    if (!platform->properties.has_own_properties)
        notes_add(platform->notes,
                  "The platform has no exafault/ properties, so by default its speeds are the "
                  "solver's sustained rates, "
                  "messages have no software latency, and reductions go by recursive doubling.");
    if (!has_wattage)
        notes_add(platform->notes, "Hosts without wattage_per_state give no energy figure.");
}

Platform *platform_parse(const char *name, const char *text, bool keeps_isolated, GError **error)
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
    platform->left_out = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    platform->loopback = (LinkKind){"loopback", 1e10, 0, "fatpipe"};
    platform->properties = (PlatformProperties){.nodes_per_board = 32,
                                                .nodes_per_rack = 1024,
                                                .surface_cost = 1,
                                                .coarse_cost = 1,
                                                .loaded_speed = 1};

    xmlNode *root = xmlDocGetRootElement(document);
    if (!keeps_isolated)
        hosts_leave_out_isolated(platform, root);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    bool read = schema_check_document(document, error) &&
                read_element(platform, root, (Inherited){.seen = seen}, error) &&
                (platform->host_count > 0 ||
                 XML_FAIL(root, error, "no hosts; a platform needs a <cluster> or a <host>")) &&
                routes_read(platform, root, error);
    if (read) {
        note_defaults(platform);
        render_platform(platform, root);
    }
    xmlFreeDoc(document);
    return read ? g_steal_pointer(&platform) : NULL;
}

Platform *platform_read(const char *path, bool keeps_isolated, GError **error)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = file_read_text(path, PLATFORM_MOST_BYTES, notes, error);
    Platform *platform = text ? platform_parse(path, text, keeps_isolated, error) : NULL;
    if (platform)
        notes_add_all(platform->notes, notes);
    return platform;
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
