/* A platform's zones and the routes that it lists, to tell beforehand whether SimGrid can route
 * between two hosts. Asked for a route that is missing, SimGrid may abort, hang or make one up. */
#pragma once

#include "sim/base/error.h"

typedef enum {
    ROUTING_LEAF, /* no zone: a host, a router, or all the hosts of a cluster */
    ROUTING_FULL,
    ROUTING_SHORTEST, /* Floyd or Dijkstra */
    ROUTING_STAR,
    ROUTING_VIVALDI,
    ROUTING_NONE,
    ROUTING_CLUSTER, /* a <cluster>, in which all is connected */
} Routing;

typedef struct NetPoint NetPoint;

typedef struct {
    NetPoint *from, *to;
    NetPoint *from_gateway, *to_gateway; /* between zones */
    long line;
    bool is_bypass;
} ListedRoute;

struct NetPoint {
    char *name;
    long line;
    NetPoint *zone; /* NULL for the outermost */
    Routing routing;
    bool is_router, has_host_link, has_coordinates;
    GPtrArray *routes;    /* of ListedRoute: those from it */
    GHashTable *arrivals; /* once asked for: the last ListedRoute on a shortest way, by its end */
    bool is_symmetrical;  /* of a zone: all its routes are */
    NetPoint *component;  /* in such a zone, one point of all that it reaches, once asked for */
};

typedef struct ZoneTree {
    GPtrArray *points;
    GHashTable *routes;   /* of ListedRoute, by its ends and whether it is a bypass */
    GPtrArray *of_groups; /* the point of each HostGroup */
} ZoneTree;

ZoneTree *zone_tree_create(void);
void zone_tree_free(ZoneTree *tree); /* takes NULL */

/* The tree owns both. The second returns an earlier route with the same ends, and then adds none.
 */
NetPoint *zone_tree_add_point(ZoneTree *tree, const char *name, long line, NetPoint *zone,
                              Routing routing);
const ListedRoute *zone_tree_add_route(ZoneTree *tree, ListedRoute route);

/* The route that is listed between two points, or NULL. */
const ListedRoute *zone_tree_find_route(const ZoneTree *tree, NetPoint *from, NetPoint *to,
                                        bool is_bypass);

/* True if a point is the zone itself, or inside it at any depth. */
bool zone_tree_holds(const NetPoint *zone, const NetPoint *point);

/* An error with the line, cause and fix if there is no route between the hosts of two groups. */
bool zone_tree_connects(const ZoneTree *tree, guint from_group, guint to_group, GError **error);
