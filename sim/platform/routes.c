#include "sim/platform/routes.h"

#include "sim/base/text.h"
#include "sim/platform/hosts.h"
#include "sim/platform/wiring.h"
#include "sim/platform/zone_tree.h"

#include <string.h>

typedef struct {
    Platform *platform;
    GHashTable *points; /* by name; the hosts of clusters and cabinets are not among them */
    GHashTable *links;  /* the elements, by name */
    bool makes_links;   /* some element does, under names that SimGrid chooses */
} Reader;

bool routes_are_listed_by(const xmlNode *element)
{
    return xml_is_any(element, WORDS("route", "zoneRoute", "ASroute", "bypassRoute",
                                     "bypassZoneRoute", "bypassASroute"));
}

static bool is_zone(const xmlNode *element)
{
    return xml_is_any(element, WORDS("zone", "AS"));
}

static NetPoint *find_point(const Reader *reader, const char *name)
{
    const Platform *platform = reader->platform;
    NetPoint *point = g_hash_table_lookup(reader->points, name);
    int host = point ? -1 : platform_find_host(platform, name, "", NULL);
    guint group = host < 0 ? G_MAXUINT : platform_group_number(platform, host);
    return group < platform->zones->of_groups->len ? platform->zones->of_groups->pdata[group]
                                                   : point;
}

static NetPoint *add_point(const Reader *reader, const xmlNode *element, const char *name,
                           NetPoint *zone, Routing routing, GError **error)
{
    const NetPoint *earlier = find_point(reader, name);
    if (earlier) {
        xml_error(
            element, error,
            "the name '%s' is taken in line %ld; hosts, routers and zones each need their own",
            name, earlier->line);
        return NULL;
    }
    NetPoint *point =
        zone_tree_add_point(reader->platform->zones, name, xmlGetLineNo(element), zone, routing);
    point->is_router = routing == ROUTING_LEAF && !xml_is_any(element, WORDS("host", "peer"));
    point->has_coordinates = xml_get(element, "coordinates");
    g_hash_table_insert(reader->points, point->name, point);
    return point;
}

static Routing routing_of(const xmlNode *element)
{
    if (!is_zone(element))
        return xml_is(element, "cluster") ? ROUTING_CLUSTER : ROUTING_LEAF;
    return xml_has(element, "routing", "Full")      ? ROUTING_FULL
           : xml_has(element, "routing", "Cluster") ? ROUTING_STAR
           : xml_has(element, "routing", "Vivaldi") ? ROUTING_VIVALDI
           : xml_has(element, "routing", "None")    ? ROUTING_NONE
                                                    : ROUTING_SHORTEST;
}

/* The format lets a zone hold either zones or hosts. */
static bool check_children(xmlNode *zone, GError **error)
{
    const xmlNode *inner = NULL;
    const xmlNode *leaf = NULL;
    for (xmlNode *child = xmlFirstElementChild(zone); child; child = xmlNextElementSibling(child)) {
        bool is_inner =
            is_zone(child) || xml_is_any(child, WORDS("cluster", "peer", "zoneRoute", "ASroute",
                                                      "bypassZoneRoute", "bypassASroute"));
        if (xml_is(zone, "platform") && (inner || !(is_zone(child) || xml_is(child, "cluster"))))
            return XML_FAIL(
                child, error,
                "<platform> holds one <zone> or <cluster>; put this <%s> in a <zone> with the rest",
                (const char *)child->name);
        inner = is_inner ? child : inner;
        leaf = xml_is_any(child,
                          WORDS("host", "cabinet", "router", "host_link", "route", "bypassRoute"))
                   ? child
                   : leaf;
    }
    return !inner || !leaf ||
           XML_FAIL(leaf, error,
                    "a <%s> cannot stand in one zone with the <%s> of line %ld; put hosts, routers "
                    "and their "
                    "routes in a <zone> of their own, and join zones by <zoneRoute>",
                    (const char *)leaf->name, (const char *)inner->name, xmlGetLineNo(inner));
}

static bool read_points(Reader *reader, xmlNode *element, NetPoint *zone, GError **error)
{
    if (xml_is(element, "link"))
        g_hash_table_insert(reader->links, g_strdup(xml_text(element, "id")), element);
    NetPoint *point = NULL;
    if (is_zone(element) || xml_is_any(element, WORDS("cluster", "host", "peer", "router"))) {
        point =
            add_point(reader, element, xml_text(element, "id"), zone, routing_of(element), error);
        if (!point)
            return false;
    }
    const HostGroup *group = hosts_of(reader->platform, element);
    ZoneTree *tree = reader->platform->zones;
    NetPoint *hosts = point;
    if (group && group->numbers) {
        g_autofree char *first = platform_host_name(reader->platform, group->first);
        hosts = zone_tree_add_point(tree, first, xmlGetLineNo(element), point ? point : zone,
                                    ROUTING_LEAF);
        hosts->has_host_link = true;
    }
    if (group)
        g_ptr_array_add(tree->of_groups, hosts);
    reader->makes_links |= group && !xml_is(element, "host");
    g_autofree char *router = wiring_router_name(element);
    if (group && xml_is(element, "cluster") && group->kind == TOPOLOGY_STAR &&
        !add_point(reader, element, router, point, ROUTING_LEAF, error))
        return false;
    for (xmlNode *child = xmlFirstElementChild(element); child;
         child = xmlNextElementSibling(child)) {
        bool belongs = xml_is(child, "link_ctn") ? routes_are_listed_by(element)
                                                 : is_zone(element) || xml_is(element, "platform");
        if (!belongs)
            return XML_FAIL(child, error, "a <%s> cannot stand inside a <%s>",
                            (const char *)child->name, (const char *)element->name);
        if (!read_points(reader, child, point, error))
            return false;
    }
    return check_children(element, error);
}

/* A duplex link is named with a direction, or as NAME_UP or NAME_DOWN. */
static bool check_link(const Reader *reader, const xmlNode *element, const char *attribute,
                       GError **error)
{
    const char *name = xml_text(element, attribute);
    const xmlNode *link = g_hash_table_lookup(reader->links, name);
    bool has_direction = xml_get(element, "direction") && !xml_has(element, "direction", "NONE");
    if (link && xml_has(link, "sharing_policy", "SPLITDUPLEX") != has_direction)
        return XML_FAIL(element, error,
                        has_direction
                            ? "the link '%s' has one direction; remove that, or make it SPLITDUPLEX"
                            : "the link '%s' is SPLITDUPLEX; add _UP or _DOWN to its name",
                        name);
    bool has_ending = g_str_has_suffix(name, "_UP") || g_str_has_suffix(name, "_DOWN");
    g_autofree char *stem = has_ending ? g_strndup(name, (gsize)(strrchr(name, '_') - name)) : NULL;
    const xmlNode *duplex = stem ? g_hash_table_lookup(reader->links, stem) : NULL;
    return link || (duplex && xml_has(duplex, "sharing_policy", "SPLITDUPLEX")) ||
           g_str_equal(name, "__loopback__") ||
           (reader->makes_links &&
            (strstr(name, "link_") || g_str_has_suffix(name, "_backbone"))) ||
           XML_FAIL(element, error, "there is no <link> called '%s'", name);
}

/* `within` is the zone that must hold it; directly, unless it is a gateway or the end of a bypass.
 */
static NetPoint *read_end(const Reader *reader, const xmlNode *route, const char *attribute,
                          const NetPoint *within, bool is_direct, GError **error)
{
    const char *name = xml_text(route, attribute);
    NetPoint *point = find_point(reader, name);
    bool wants_zone =
        xmlHasProp(route, (const xmlChar *)"gw_src") && !g_str_has_prefix(attribute, "gw_");
    if (!point)
        xml_error(route, error, "%s=\"%s\" names no %s", attribute, name,
                  wants_zone ? "zone or cluster" : "host or router");
    else if (wants_zone == (point->routing == ROUTING_LEAF))
        xml_error(route, error, "%s=\"%s\" must be a %s", attribute, name,
                  wants_zone ? "zone or cluster" : "host or router, not a zone");
    else if (is_direct ? point->zone != within : !zone_tree_holds(within, point))
        xml_error(route, error, "%s=\"%s\" must be %s the zone '%s'", attribute, name,
                  is_direct ? "directly in" : "inside", within->name);
    else
        return point;
    return NULL;
}

static bool add_route(const Reader *reader, const xmlNode *element, ListedRoute route,
                      GError **error)
{
    const ListedRoute *earlier = zone_tree_add_route(reader->platform->zones, route);
    return !earlier || XML_FAIL(element, error,
                                "line %ld already gives the route from '%s' to '%s'; remove one, "
                                "or give both symmetrical=\"NO\"",
                                earlier->line, route.from->name, route.to->name);
}

static bool read_route(const Reader *reader, xmlNode *element, GError **error)
{
    NetPoint *zone = find_point(reader, xml_text(element->parent, "id"));
    ListedRoute route = {.line = xmlGetLineNo(element),
                         .is_bypass = g_str_has_prefix((const char *)element->name, "bypass")};
    route.from = read_end(reader, element, "src", zone, !route.is_bypass, error);
    route.to = route.from ? read_end(reader, element, "dst", zone, !route.is_bypass, error) : NULL;
    if (!route.to)
        return false;
    if (route.from->routing != ROUTING_LEAF) {
        route.from_gateway = read_end(reader, element, "gw_src", route.from, false, error);
        route.to_gateway =
            route.from_gateway ? read_end(reader, element, "gw_dst", route.to, false, error) : NULL;
        if (!route.to_gateway)
            return false;
    }
    if (!xmlFirstElementChild(element))
        return XML_FAIL(element, error, "a route needs at least one <link_ctn>");
    bool is_loopback = route.from == route.to;
    if (!route.is_bypass && !is_loopback && zone->routing != ROUTING_FULL &&
        zone->routing != ROUTING_SHORTEST)
        return XML_FAIL(
            element, error,
            "a zone with routing=\"%s\" takes no routes; give it routing=\"Full\" or \"Floyd\"",
            xml_text(element->parent, "routing"));
    bool is_one_way = route.is_bypass || is_loopback || xml_has(element, "symmetrical", "NO");
    zone->is_symmetrical &= route.is_bypass || is_loopback || !is_one_way;
    return add_route(reader, element, route, error) &&
           (is_one_way || add_route(reader, element,
                                    (ListedRoute){route.to, route.from, route.to_gateway,
                                                  route.from_gateway, route.line, false},
                                    error));
}

static bool read_host_link(const Reader *reader, const xmlNode *element, GError **error)
{
    NetPoint *host = read_end(reader, element, "id",
                              find_point(reader, xml_text(element->parent, "id")), true, error);
    if (host)
        host->has_host_link = true;
    return host && check_link(reader, element, "up", error) &&
           check_link(reader, element, "down", error);
}

static bool read_routes(const Reader *reader, xmlNode *element, GError **error)
{
    if ((routes_are_listed_by(element) && !read_route(reader, element, error)) ||
        (xml_is(element, "link_ctn") && !check_link(reader, element, "id", error)) ||
        (xml_is(element, "host_link") && !read_host_link(reader, element, error)))
        return false;
    for (xmlNode *child = xmlFirstElementChild(element); child;
         child = xmlNextElementSibling(child))
        if (!read_routes(reader, child, error))
            return false;
    return true;
}

bool routes_read(Platform *platform, xmlNode *root, GError **error)
{
    g_autoptr(GHashTable) points = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) links = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = {platform, points, links, false};
    platform->zones = zone_tree_create();
    return read_points(&reader, root, NULL, error) && read_routes(&reader, root, error);
}
