#include "sim/platform/render.h"

#include "sim/base/text.h"
#include "sim/platform/hosts.h"
#include "sim/platform/routes.h"
#include "sim/platform/wiring.h"
#include "sim/platform/zone_tree.h"

typedef struct {
    const Platform *platform;
    GString *xml;
    bool uses_default_loopback;
} Renderer;

G_GNUC_PRINTF(2, 3) static void append_escaped(GString *xml, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(xml, text);
}

/* SimGrid makes a cabinet's hosts too late for a route to name them. */
static void write_cabinet(const Renderer *renderer, const xmlNode *cabinet, const HostGroup *group)
{
    for (int host = group->first; host < group->first + group->count; host++) {
        g_autofree char *name = platform_host_name(renderer->platform, host);
        append_escaped(renderer->xml,
                       "<host id='%s' speed='1Gf'/><link id='link_%s' bandwidth='%s' latency='%s' "
                       "sharing_policy='SPLITDUPLEX'/>"
                       "<host_link id='%s' up='link_%s_UP' down='link_%s_DOWN'/>\n",
                       name, name, xml_text(cabinet, "bw"), xml_text(cabinet, "lat"), name, name,
                       name);
    }
}

/* Only Full and Floyd give every host one. A bypass works in any zone, and the format allows only
 * that between zones beside a <peer>. */
static void write_loopbacks(Renderer *renderer, const xmlNode *element)
{
    const Platform *platform = renderer->platform;
    const HostGroup *group = hosts_of(platform, element);
    if (!group || xml_is(element, "cluster"))
        return;
    NetPoint *point =
        platform->zones->of_groups->pdata[platform_group_number(platform, group->first)];
    if (zone_tree_find_route(platform->zones, point, point, false) ||
        zone_tree_find_route(platform->zones, point, point, true))
        return;
    renderer->uses_default_loopback = true;
    if (xml_has(element->parent, "routing", "Full") || xml_has(element->parent, "routing", "Floyd"))
        return;
    const char *tag = xml_is(element, "peer") ? "bypassZoneRoute" : "bypassRoute";
    for (int host = group->first; host < group->first + group->count; host++) {
        g_autofree char *name = platform_host_name(platform, host);
        append_escaped(renderer->xml, "<%s src='%s' dst='%s'", tag, name, name);
        if (xml_is(element, "peer"))
            append_escaped(renderer->xml, " gw_src='%s' gw_dst='%s'", name, name);
        append_escaped(renderer->xml, "><link_ctn id='__loopback__'/></%s>\n", tag);
    }
}

/* Between zones SimGrid's Dijkstra crashes where a route changes gateways. Floyd is as short. */
static void avoid_dijkstra(xmlNode *zone)
{
    for (const xmlNode *child = zone->children; child; child = child->next)
        if (xml_is_any(child, WORDS("zoneRoute", "ASroute")) &&
            g_str_has_prefix(xml_text(zone, "routing"), "Dijkstra"))
            xml_set(zone, "routing", "Floyd");
}

static void write_element(Renderer *renderer, xmlNode *element);

enum { INNER_ZONES, OTHERS, ROUTES };

static int part_of(const xmlNode *element)
{
    return xml_is_any(element, WORDS("zone", "AS", "cluster", "peer")) ? INNER_ZONES
           : routes_are_listed_by(element)                             ? ROUTES
                                                                       : OTHERS;
}

/* In the one order that SimGrid's parser always takes. */
static void write_children(Renderer *renderer, xmlNode *element)
{
    for (int part = INNER_ZONES; part <= ROUTES; part++)
        for (xmlNode *child = xmlFirstElementChild(element); child;
             child = xmlNextElementSibling(child))
            if (part_of(child) == part)
                write_element(renderer, child);
    for (xmlNode *child = xmlFirstElementChild(element); child;
         child = xmlNextElementSibling(child))
        write_loopbacks(renderer, child);
}

static void write_element(Renderer *renderer, xmlNode *element)
{
    const HostGroup *group = hosts_of(renderer->platform, element);
    if (xml_is(element, "cabinet")) {
        write_cabinet(renderer, element, group);
    } else if (xml_is(element, "cluster") && wiring_is_ours(element, group)) {
        wiring_write(renderer->xml, renderer->platform, element, group);
    } else {
        avoid_dijkstra(element);
        g_string_append_printf(renderer->xml, "<%s", (const char *)element->name);
        for (const xmlAttr *attribute = element->properties; attribute;
             attribute = attribute->next) {
            g_autofree char *value =
                g_markup_escape_text(xml_text(element, (const char *)attribute->name), -1);
            g_string_append_printf(renderer->xml, " %s=\"%s\"", (const char *)attribute->name,
                                   value);
        }
        g_string_append_c(renderer->xml, '>');
        write_children(renderer, element);
        g_string_append_printf(renderer->xml, "</%s>\n", (const char *)element->name);
    }
}

void render_platform(Platform *platform, xmlNode *root)
{
    const LinkKind *loopback = &platform->loopback;
    Renderer renderer = {platform, g_string_new(NULL), false};
    g_string_printf(
        renderer.xml,
        "<?xml version='1.0'?>\n<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n"
        "<platform version='4.1'><config><prop id='network/loopback-bw' value='%s'/>"
        "<prop id='network/loopback-lat' value='%s'/></config>\n",
        text_exact(loopback->bytes_per_s).text, text_exact(loopback->latency_s).text);
    /* SimGrid 4.1 crashes on a torus, fat tree or dragonfly outside any zone. */
    bool is_bare = xml_is(xmlFirstElementChild(root), "cluster");
    g_string_append(renderer.xml, is_bare ? "<zone id='exafault/platform' routing='Full'>" : "");
    write_children(&renderer, root);
    g_string_append(renderer.xml, is_bare ? "</zone>" : "");
    platform->xml = g_string_free(g_string_append(renderer.xml, "</platform>\n"), false);
    if (renderer.uses_default_loopback)
        g_array_append_vals(platform->links, loopback, 1);
}
