#include "sim/platform/zone_tree.h"

static void point_free(void *item)
{
    NetPoint *point = item;
    g_free(point->name);
    g_ptr_array_unref(point->routes);
    g_clear_pointer(&point->arrivals, g_hash_table_unref);
    g_free(point);
}

static guint route_hash(const void *item)
{
    const ListedRoute *route = item;
    return 1000003 * g_direct_hash(route->from) + g_direct_hash(route->to) / 16;
}

static gboolean route_equal(const void *left, const void *right)
{
    const ListedRoute *a = left;
    const ListedRoute *b = right;
    return a->from == b->from && a->to == b->to && a->is_bypass == b->is_bypass;
}

ZoneTree *zone_tree_create(void)
{
    return g_memdup2(&(ZoneTree){g_ptr_array_new_with_free_func(point_free),
                                 g_hash_table_new_full(route_hash, route_equal, g_free, NULL),
                                 g_ptr_array_new()},
                     sizeof(ZoneTree));
}

void zone_tree_free(ZoneTree *tree)
{
    if (!tree)
        return;
    g_ptr_array_unref(tree->points);
    g_hash_table_unref(tree->routes);
    g_ptr_array_unref(tree->of_groups);
    g_free(tree);
}

NetPoint *zone_tree_add_point(ZoneTree *tree, const char *name, long line, NetPoint *zone,
                              Routing routing)
{
    NetPoint *point = g_new0(NetPoint, 1);
    *point = (NetPoint){g_strdup(name),        line, zone, routing, .routes = g_ptr_array_new(),
                        .is_symmetrical = true};
    g_ptr_array_add(tree->points, point);
    return point;
}

const ListedRoute *zone_tree_find_route(const ZoneTree *tree, NetPoint *from, NetPoint *to,
                                        bool is_bypass)
{
    return g_hash_table_lookup(tree->routes, &(ListedRoute){from, to, .is_bypass = is_bypass});
}

const ListedRoute *zone_tree_add_route(ZoneTree *tree, ListedRoute route)
{
    const ListedRoute *earlier = g_hash_table_lookup(tree->routes, &route);
    if (earlier)
        return earlier;
    ListedRoute *own = g_memdup2(&route, sizeof route);
    g_hash_table_add(tree->routes, own);
    if (!route.is_bypass)
        g_ptr_array_add(route.from->routes, own);
    return NULL;
}

bool zone_tree_holds(const NetPoint *zone, const NetPoint *point)
{
    while (point && point != zone)
        point = point->zone;
    return point != NULL;
}

/* Breadth first. Also marks the component of all that it reaches. */
static GHashTable *arrivals_from(NetPoint *from)
{
    if (from->arrivals)
        return from->arrivals;
    from->arrivals = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_add(queue, from);
    for (guint next = 0; next < queue->len; next++) {
        NetPoint *point = queue->pdata[next];
        point->component = from;
        for (guint i = 0; i < point->routes->len; i++) {
            ListedRoute *route = point->routes->pdata[i];
            if (route->to != from && !g_hash_table_contains(from->arrivals, route->to)) {
                g_hash_table_insert(from->arrivals, route->to, route);
                g_ptr_array_add(queue, route->to);
            }
        }
    }
    return from->arrivals;
}

/* One search serves all hosts of a symmetrical zone. */
static bool reaches(NetPoint *from, NetPoint *to)
{
    if (from->zone->is_symmetrical && from->component)
        return from->component == to->component;
    return g_hash_table_contains(arrivals_from(from), to);
}

#define FAIL_IN(zone, error, format, ...) \
    FAIL(error, "the zone '%s' in line %ld " format, (zone)->name, (zone)->line, __VA_ARGS__)

/* Between two points that are directly in one zone. */
static bool check_within(const ZoneTree *tree, NetPoint *from, NetPoint *to, GError **error)
{
    const NetPoint *zone = from->zone;
    bool are_leaves = from->routing == ROUTING_LEAF && to->routing == ROUTING_LEAF;
    const char *tag = are_leaves ? "route" : "zoneRoute";
    const NetPoint *unlinked = from->is_router || from->has_host_link ? to : from;
    if (zone->routing == ROUTING_FULL)
        return zone_tree_find_route(tree, from, to, false) ||
               FAIL_IN(zone, error,
                       "has no <%s> from '%s' to '%s'; add one, or let it chain the others with "
                       "routing=\"Floyd\"",
                       tag, from->name, to->name);
    if (zone->routing == ROUTING_SHORTEST)
        return reaches(from, to) || FAIL_IN(zone, error,
                                            "has no chain of <%s> elements from '%s' to '%s'; add "
                                            "one that joins the two parts",
                                            tag, from->name, to->name);
    if (zone->routing == ROUTING_NONE || !are_leaves)
        return FAIL_IN(
            zone, error,
            "has a routing that cannot join '%s' and '%s'; give it routing=\"Full\" and a <%s>",
            from->name, to->name, tag);
    if (zone->routing == ROUTING_VIVALDI)
        return (from->has_coordinates && to->has_coordinates) ||
               FAIL_IN(zone, error, "needs coordinates on '%s', such as \"1 2 0\"",
                       (from->has_coordinates ? to : from)->name);
    return zone->routing == ROUTING_CLUSTER || unlinked->is_router || unlinked->has_host_link ||
           FAIL_IN(zone, error,
                   "has no <host_link> for '%s'; add one that names its links up and down",
                   unlinked->name);
}

static const ListedRoute *find_bypass(const ZoneTree *tree, NetPoint *from, NetPoint *to)
{
    const ListedRoute *bypass = NULL;
    for (NetPoint *a = from; !zone_tree_holds(a, to) && !bypass; a = a->zone)
        for (NetPoint *b = to; !zone_tree_holds(b, from) && !bypass; b = b->zone)
            bypass = zone_tree_find_route(tree, a, b, true);
    return bypass;
}

/* As SimGrid goes: between the two zones inside the common one, and from the hosts to their
 * gateways. */
static bool check(const ZoneTree *tree, NetPoint *from, NetPoint *to, GError **error)
{
    if (from == to)
        return true;
    const ListedRoute *bypass = find_bypass(tree, from, to);
    if (bypass)
        return !bypass->from_gateway || (check(tree, from, bypass->from_gateway, error) &&
                                         check(tree, bypass->to_gateway, to, error));
    NetPoint *a = from;
    NetPoint *b = to;
    while (!zone_tree_holds(a->zone, to))
        a = a->zone;
    while (b->zone != a->zone)
        b = b->zone;
    if (!check_within(tree, a, b, error))
        return false;
    if (a == from && b == to)
        return true;
    while (b != a) {
        const ListedRoute *route = a->zone->routing == ROUTING_FULL
                                       ? zone_tree_find_route(tree, a, b, false)
                                       : g_hash_table_lookup(arrivals_from(a), b);
        if (!check(tree, route->to_gateway, to, error))
            return false;
        to = route->from_gateway;
        b = route->from;
    }
    return check(tree, from, to, error);
}

bool zone_tree_connects(const ZoneTree *tree, guint from_group, guint to_group, GError **error)
{
    return check(tree, tree->of_groups->pdata[from_group], tree->of_groups->pdata[to_group], error);
}
