#include "sim/platform/wiring.h"

#include "sim/base/text.h"
#include "sim/platform/topology.h"

static const double MOST_ROUTES = 1.1e6;

typedef struct {
    GString *xml;
    const Platform *platform;
    const xmlNode *cluster;
    const HostGroup *group;
    const char *id; /* the cluster's, escaped; all our names begin with it */
    const char *policy;
    bool is_duplex;
} Writer;

bool wiring_is_ours(const xmlNode *cluster, const HostGroup *group)
{
    return xml_has(cluster, "sharing_policy", "FATPIPE") ||
           (group->kind == TOPOLOGY_DRAGONFLY && group->dragonfly.is_spread) ||
           (group->kind == TOPOLOGY_FAT_TREE && xml_get(cluster, "limiter_link") &&
            topology_tree_switches(&group->tree) > group->count);
}

static double route_count(const HostGroup *group)
{
    const Dragonfly *dragonfly = &group->dragonfly;
    double routers = (double)dragonfly->chassis * dragonfly->routers;
    if (group->kind == TOPOLOGY_DRAGONFLY)
        return dragonfly->groups * routers * (routers + dragonfly->groups);
    return group->kind == TOPOLOGY_FAT_TREE ? (double)group->count * group->count : 0;
}

bool wiring_check(const xmlNode *cluster, const HostGroup *group, GError **error)
{
    if (!wiring_is_ours(cluster, group))
        return true;
    bool is_spread = group->kind == TOPOLOGY_DRAGONFLY && group->dragonfly.is_spread;
    bool has_limiter = xml_get(cluster, "limiter_link");
    if (is_spread && has_limiter)
        return XML_FAIL(
            cluster, error,
            "a spread dragonfly has no limiters; remove limiter_link or exafault/wiring");
    bool is_plain_star = group->kind == TOPOLOGY_STAR && !has_limiter &&
                         !xml_has(cluster, "bb_sharing_policy", "FATPIPE");
    if (!is_spread && !is_plain_star && group->kind != TOPOLOGY_FAT_TREE)
        return XML_FAIL(
            cluster, error,
            "SimGrid would build this cluster's FATPIPE links as SHARED; write SHARED or "
            "SPLITDUPLEX, or list its links and routes in a <zone>");
    return route_count(group) <= MOST_ROUTES ||
           XML_FAIL(cluster, error,
                    "%s, and listing its %s routes is beyond the limit of %s; remove that, or make "
                    "it smaller",
                    is_spread ? "SimGrid has no spread wiring"
                              : "SimGrid misbuilds this fat tree's FATPIPE links or limiter_link",
                    text_count(route_count(group)).text, text_count(MOST_ROUTES).text);
}

char *wiring_router_name(const xmlNode *cluster)
{
    if (xml_get(cluster, "router_id"))
        return g_strdup(xml_text(cluster, "router_id"));
    return g_strconcat(xml_text(cluster, "prefix"), xml_text(cluster, "id"), "_router",
                       xml_text(cluster, "suffix"), NULL);
}

/* Escaped. The caller frees it. */
static char *host_name(const Writer *writer, int host)
{
    g_autofree char *name = platform_host_name(writer->platform, writer->group->first + host);
    return g_markup_escape_text(name, -1);
}

static void write_link(const Writer *writer, const char *name, double links)
{
    g_string_append_printf(
        writer->xml, "<link id='%s_%s' bandwidth='%sBps' latency='%s' sharing_policy='%s'/>\n",
        writer->id, name,
        text_exact(links * g_ascii_strtod(xml_text(writer->cluster, "bw"), NULL)).text,
        xml_text(writer->cluster, "lat"), writer->policy);
}

static void write_hop(const Writer *writer, GString *xml, const char *name, bool is_up)
{
    g_string_append_printf(xml, "<link_ctn id='%s_%s'%s/>", writer->id, name,
                           !writer->is_duplex ? ""
                           : is_up            ? " direction='UP'"
                                              : " direction='DOWN'");
}

/* The name of a link, after the cluster's. */
G_GNUC_PRINTF(1, 2) static Short named(const char *format, ...)
{
    Short name;
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    return name;
}

/* Their loopbacks' routes must follow all else in the zone. */
static void write_hosts(const Writer *writer, int first, int end, GString *routes)
{
    for (int host = first; host < end; host++) {
        g_autofree char *name = host_name(writer, host);
        int number = writer->group->numbers[host];
        g_string_append_printf(
            writer->xml,
            "<host id='%s' speed='1Gf'/><link id='%s_link_%d_loopback' bandwidth='%s' latency='%s' "
            "sharing_policy='FATPIPE'/>\n",
            name, writer->id, number, xml_text(writer->cluster, "loopback_bw"),
            xml_text(writer->cluster, "loopback_lat"));
        g_string_append_printf(routes,
                               "<route src='%s' dst='%s' symmetrical='NO'><link_ctn "
                               "id='%s_link_%d_loopback'/></route>\n",
                               name, name, writer->id, number);
    }
}

static void write_star(const Writer *writer, const char *zone, const char *router, int first,
                       int end)
{
    GString *xml = writer->xml;
    g_autoptr(GString) routes = g_string_new(NULL);
    g_string_append_printf(xml, "<zone id='%s' routing='Cluster'><router id='%s'/>\n", zone,
                           router);
    write_hosts(writer, first, end, routes);
    for (int host = first; host < end; host++) {
        g_autofree char *name = host_name(writer, host);
        Short link = named("link_%d", writer->group->numbers[host]);
        write_link(writer, link.text, 1);
        g_string_append_printf(xml, "<host_link id='%s' up='%s_%s%s' down='%s_%s%s'/>\n", name,
                               writer->id, link.text, writer->is_duplex ? "_UP" : "", writer->id,
                               link.text, writer->is_duplex ? "_DOWN" : "");
    }
    if (xml_get(writer->cluster, "bb_bw"))
        g_string_append_printf(
            xml, "<backbone id='%s_backbone' bandwidth='%s' latency='%s'/>\n", writer->id,
            xml_text(writer->cluster, "bb_bw"),
            xml_get(writer->cluster, "bb_lat") ? xml_text(writer->cluster, "bb_lat") : "0s");
    g_string_append_printf(xml, "%s</zone>\n", routes->str);
}

/* A host or switch of a fat tree. Below its level its digits choose parents, and from there on
 * children. */
typedef struct {
    int level, digits[TREE_MOST_LEVELS];
} TreeNode;

typedef struct {
    const Writer *writer;
    GString *routes;
    GHashTable *declared; /* a link is, when a route first needs it */
} TreeWriter;

static TreeNode tree_host(const FatTree *tree, int host)
{
    TreeNode node = {0};
    for (int i = 0; i < tree->levels; host /= tree->down[i++])
        node.digits[i] = host % tree->down[i];
    return node;
}

static int tree_position(const FatTree *tree, const TreeNode *node)
{
    int position = 0;
    for (int i = tree->levels; i-- > 0;)
        position = position * (i < node->level ? tree->up[i] : tree->down[i]) + node->digits[i];
    return position;
}

static void pass_limiter(const TreeWriter *out, const TreeNode *node)
{
    const Writer *writer = out->writer;
    const char *bandwidth = xml_get(writer->cluster, "limiter_link");
    Short name =
        named("link_%d_%d_limiter", node->level, tree_position(&writer->group->tree, node));
    if (bandwidth && g_hash_table_add(out->declared, g_strdup(name.text)))
        g_string_append_printf(writer->xml, "<link id='%s_%s' bandwidth='%s' latency='0s'/>\n",
                               writer->id, name.text, bandwidth);
    if (bandwidth)
        g_string_append_printf(out->routes, "<link_ctn id='%s_%s'/>", writer->id, name.text);
}

static void pass_link(const TreeWriter *out, const TreeNode *child, int parent, int cable,
                      bool is_up)
{
    Short name = named("link_%d_%d_to_%d_%d", child->level,
                       tree_position(&out->writer->group->tree, child), parent, cable);
    if (g_hash_table_add(out->declared, g_strdup(name.text)))
        write_link(out->writer, name.text, 1);
    write_hop(out->writer, out->routes, name.text, is_up);
}

/* D-mod-k, through SimGrid's switches: the destination chooses the way up, and the source which of
 * parallel cables leads down. */
static void write_tree_route(const TreeWriter *out, int from, int to)
{
    const FatTree *tree = &out->writer->group->tree;
    TreeNode node = tree_host(tree, from);
    TreeNode goal = tree_host(tree, to);
    int top = tree->levels;
    while (node.digits[top - 1] == goal.digits[top - 1])
        top--;
    for (int rest = to; node.level < top; rest /= tree->up[node.level++]) {
        int port = rest % (tree->up[node.level] * tree->parallel[node.level]);
        pass_limiter(out, &node);
        pass_link(out, &node, port % tree->up[node.level], port / tree->up[node.level], true);
        node.digits[node.level] = port % tree->up[node.level];
    }
    for (pass_limiter(out, &node); node.level > 0; pass_limiter(out, &node)) {
        int parent = node.digits[--node.level];
        node.digits[node.level] = goal.digits[node.level];
        pass_link(out, &node, parent, from % tree->parallel[node.level], false);
    }
}

static void write_tree(const Writer *writer)
{
    g_autoptr(GString) routes = g_string_new(NULL);
    g_autoptr(GHashTable) declared = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    int count = writer->group->count;
    g_string_append_printf(writer->xml, "<zone id='%s' routing='Full'>\n", writer->id);
    write_hosts(writer, 0, count, routes);
    for (int pair = 0; pair < count * count; pair++) {
        if (pair / count == pair % count)
            continue;
        g_autofree char *from = host_name(writer, pair / count);
        g_autofree char *to = host_name(writer, pair % count);
        g_string_append_printf(routes, "<route src='%s' dst='%s' symmetrical='NO'>", from, to);
        write_tree_route(&(TreeWriter){writer, routes, declared}, pair / count, pair % count);
        g_string_append(routes, "</route>\n");
    }
    g_string_append_printf(writer->xml, "%s</zone>\n", routes->str);
}

/* A dragonfly's routers are numbered through. Each is a zone with its nodes. */
static Short link_between(int a, int b)
{
    return named("link_%d_to_%d", MIN(a, b), MAX(a, b));
}

static void write_group_route(const Writer *writer, int from, int to)
{
    const char *id = writer->id;
    int per_chassis = writer->group->dragonfly.routers;
    int turn = from - from % per_chassis + to % per_chassis;
    g_string_append_printf(writer->xml,
                           "<zoneRoute src='%s_%d' dst='%s_%d' gw_src='%s_router_%d' "
                           "gw_dst='%s_router_%d' symmetrical='NO'>",
                           id, from, id, to, id, from, id, to);
    if (turn != from)
        write_hop(writer, writer->xml, link_between(from, turn).text, from < turn);
    if (turn != to)
        write_hop(writer, writer->xml, link_between(turn, to).text, turn < to);
    g_string_append(writer->xml, "</zoneRoute>\n");
}

/* A route goes first within its chassis, and then between chassis. */
static void write_group(const Writer *writer, int group)
{
    const Dragonfly *dragonfly = &writer->group->dragonfly;
    int routers = dragonfly->chassis * dragonfly->routers;
    int first = group * routers;
    g_string_append_printf(writer->xml, "<zone id='%s_group_%d' routing='Full'>\n", writer->id,
                           group);
    for (int a = first; a < first + routers; a++) {
        g_autofree char *zone = g_strdup_printf("%s_%d", writer->id, a);
        g_autofree char *router = g_strdup_printf("%s_router_%d", writer->id, a);
        write_star(writer, zone, router, a * dragonfly->nodes, (a + 1) * dragonfly->nodes);
    }
    for (int pair = 0; pair < routers * routers; pair++)
        if (pair / routers != pair % routers)
            write_group_route(writer, first + pair / routers, first + pair % routers);
    g_string_append(writer->xml, "</zone>\n");
}

/* The router of a group that holds a bundle of its links to another. The bundles of two groups lie
 * in consecutive chassis, which move on from one pair of groups to the next. */
static int global_router(const Dragonfly *dragonfly, int group, int other, int bundle)
{
    int chassis = (bundle + (group + other) * dragonfly_bundles(dragonfly)) % dragonfly->chassis;
    return (group * dragonfly->chassis + chassis) * dragonfly->routers + other % dragonfly->routers;
}

/* The routers take the bundles in turn, so that any run of nodes loads them evenly. Only a bypass
 * can give each router its own. */
static void write_global_route(const Writer *writer, int router, int other)
{
    const Dragonfly *dragonfly = &writer->group->dragonfly;
    const char *id = writer->id;
    int group = router / dragonfly->routers / dragonfly->chassis;
    int bundle = router % dragonfly_bundles(dragonfly);
    int from = global_router(dragonfly, group, other, bundle);
    int to = global_router(dragonfly, other, group, bundle);
    g_string_append_printf(writer->xml,
                           "<bypassZoneRoute src='%s_%d' dst='%s_group_%d' gw_src='%s_router_%d' "
                           "gw_dst='%s_router_%d'>",
                           id, router, id, other, id, from, id, to);
    write_hop(writer, writer->xml, link_between(from, to).text, from < to);
    g_string_append(writer->xml, "</bypassZoneRoute>\n");
}

/* From a router to those before it in its group. */
static void write_local_links(const Writer *writer, int router)
{
    const Dragonfly *dragonfly = &writer->group->dragonfly;
    for (int other = router - router % (dragonfly->chassis * dragonfly->routers); other < router;
         other++) {
        bool is_in_chassis = router / dragonfly->routers == other / dragonfly->routers;
        if (is_in_chassis || (router - other) % dragonfly->routers == 0)
            write_link(writer, link_between(router, other).text,
                       is_in_chassis ? dragonfly->router_links : dragonfly->chassis_links);
    }
}

/* SimGrid searches all zones for each link that a route names, so those get the first. */
static void write_dragonfly(const Writer *writer)
{
    const Dragonfly *dragonfly = &writer->group->dragonfly;
    int bundles = dragonfly_bundles(dragonfly);
    int routers = dragonfly->chassis * dragonfly->routers;
    g_string_append_printf(writer->xml,
                           "<zone id='%s' routing='Full'><zone id='%s_links' routing='None'>\n",
                           writer->id, writer->id);
    for (int router = 0; router < dragonfly->groups * routers; router++)
        write_local_links(writer, router);
    g_string_append(writer->xml, "</zone>\n");
    for (int group = 0; group < dragonfly->groups; group++) {
        write_group(writer, group);
        for (int other = 0; other < group; other++)
            for (int bundle = 0; bundle < bundles; bundle++)
                write_link(writer,
                           link_between(global_router(dragonfly, group, other, bundle),
                                        global_router(dragonfly, other, group, bundle))
                               .text,
                           (double)dragonfly->group_links / bundles);
    }
    for (int router = 0; router < dragonfly->groups * routers; router++)
        for (int other = 0; other < dragonfly->groups; other++)
            if (other != router / routers)
                write_global_route(writer, router, other);
    g_string_append(writer->xml, "</zone>\n");
}

void wiring_write(GString *xml, const Platform *platform, const xmlNode *cluster,
                  const HostGroup *group)
{
    g_autofree char *id = g_markup_escape_text(xml_text(cluster, "id"), -1);
    const char *policy =
        xml_get(cluster, "sharing_policy") ? xml_text(cluster, "sharing_policy") : "SPLITDUPLEX";
    Writer writer = {xml, platform, cluster, group, id, policy, g_str_equal(policy, "SPLITDUPLEX")};
    g_autofree char *plain_router = wiring_router_name(cluster);
    g_autofree char *router = g_markup_escape_text(plain_router, -1);
    if (group->kind == TOPOLOGY_STAR)
        write_star(&writer, id, router, 0, group->count);
    else
        (group->kind == TOPOLOGY_FAT_TREE ? write_tree : write_dragonfly)(&writer);
}
