#include "sim/platform/links.h"

#include "sim/base/text.h"
#include "sim/platform/hosts.h"
#include "sim/platform/wiring.h"

static double figure(const xmlNode *element, const char *attribute)
{
    return g_ascii_strtod(xml_text(element, attribute), NULL);
}

static const char *sharing_of(const xmlNode *element, const char *attribute, const char *usual)
{
    return xml_has(element, attribute, "FATPIPE")       ? "fatpipe"
           : xml_has(element, attribute, "SPLITDUPLEX") ? "duplex"
           : xml_has(element, attribute, "SHARED")      ? "shared"
                                                        : usual;
}

static void add(Platform *platform, LinkKind link)
{
    if (link.bytes_per_s > 0)
        g_array_append_val(platform->links, link);
}

static void drop(Platform *platform, xmlNode *element, const char *const *attributes,
                 const char *reason)
{
    for (; *attributes; attributes++) {
        if (xml_get(element, *attributes))
            notes_add(platform->notes, "%s on a <%s> has no effect %s.", *attributes,
                      (const char *)element->name, reason);
        xml_unset(element, *attributes);
    }
}

/* SimGrid makes parallel links one wider one. */
static void add_dragonfly_links(Platform *platform, const Dragonfly *dragonfly, LinkKind single)
{
    const struct {
        const char *role;
        int members;
        double links;
    } levels[] = {{"link within a chassis", dragonfly->routers, dragonfly->router_links},
                  {"link between chassis", dragonfly->chassis, dragonfly->chassis_links},
                  {"link between groups", dragonfly->groups,
                   (double)dragonfly->group_links / dragonfly_bundles(dragonfly)}};
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
        if (levels[i].members > 1)
            add(platform, (LinkKind){levels[i].role, levels[i].links * single.bytes_per_s,
                                     single.latency_s, single.sharing});
    if (dragonfly->chassis > 1 && !dragonfly->is_spread)
        notes_add(
            platform->notes,
            "SimGrid's dragonfly has all of a group's global links in chassis 0, and goes on from "
            "that chassis after a hop within any other. That adds hops and crowds its links. The "
            "property exafault/wiring=\"spread\" builds it without either.");
}

static bool read_cluster(Platform *platform, xmlNode *cluster, GError **error)
{
    static const char *const LIMITS[] = {
        [TOPOLOGY_STAR] = "limit of a host",
        [TOPOLOGY_TORUS] = "limit of a host, with all that passes through it",
        [TOPOLOGY_FAT_TREE] = "limit of each host and each switch",
        [TOPOLOGY_DRAGONFLY] = "limit of each host and each router"};
    const HostGroup *group = hosts_of(platform, cluster);
    if (group->kind != TOPOLOGY_STAR)
        drop(platform, cluster, WORDS("bb_bw", "bb_lat", "bb_sharing_policy", "router_id"),
             "with a topology: only a star has a backbone and a router");
    if (!xml_get(cluster, "bb_bw") && figure(cluster, "bb_lat") > 0)
        return XML_FAIL(
            cluster, error,
            "bb_lat makes a backbone, which needs a bandwidth; add bb_bw, or remove bb_lat");
    LinkKind link = {"link", figure(cluster, "bw"), figure(cluster, "lat"),
                     sharing_of(cluster, "sharing_policy", "duplex")};
    add(platform, link);
    if (group->kind == TOPOLOGY_DRAGONFLY)
        add_dragonfly_links(platform, &group->dragonfly, link);
    add(platform, (LinkKind){"backbone", figure(cluster, "bb_bw"), figure(cluster, "bb_lat"),
                             sharing_of(cluster, "bb_sharing_policy", "shared")});
    add(platform, (LinkKind){LIMITS[group->kind], figure(cluster, "limiter_link"), 0, "shared"});
    add(platform, (LinkKind){"loopback", figure(cluster, "loopback_bw"),
                             figure(cluster, "loopback_lat"), "fatpipe"});
    platform->has_limiters |= xml_get(cluster, "limiter_link") != NULL;
    return wiring_check(cluster, group, error);
}

static bool check_routing(const xmlNode *element, const char *routing, GError **error)
{
    return xml_has(element->parent, "routing", routing) ||
           XML_FAIL(element, error, "SimGrid builds a <%s> only in a <zone> with routing=\"%s\"",
                    (const char *)element->name, routing);
}

bool links_read(Platform *platform, xmlNode *element, GError **error)
{
    if (xml_is(element, "cluster"))
        return read_cluster(platform, element, error);
    if (!xml_has(element->parent, "routing", "Vivaldi"))
        drop(platform, element, WORDS("coordinates"), "outside a zone with routing=\"Vivaldi\"");
    if (xml_is(element, "peer")) {
        drop(platform, element, WORDS("lat"),
             "in SimGrid: its latencies come from the coordinates alone, in ms");
        add(platform, (LinkKind){"link", figure(element, "bw_out"), 0, "duplex"});
        if (figure(element, "bw_in") != figure(element, "bw_out"))
            add(platform, (LinkKind){"link into a peer", figure(element, "bw_in"), 0, "duplex"});
        return check_routing(element, "Vivaldi", error);
    }
    add(platform, (LinkKind){"link", figure(element, "bw"), figure(element, "lat"), "duplex"});
    add(platform,
        (LinkKind){xml_is(element, "backbone") ? "backbone" : "link", figure(element, "bandwidth"),
                   figure(element, "latency"), sharing_of(element, "sharing_policy", "shared")});
    return !xml_is_any(element, WORDS("backbone", "cabinet", "host_link")) ||
           check_routing(element, "Cluster", error);
}
