/* A machine's hosts, links and routes. A process can have one network; see network_loading.h. */
#pragma once

#include "sim/machine/allocation.h"
#include "sim/machine/network_loading.h"
#include "sim/machine/torus.h"

#include <simgrid/forward.h>

/* SMPI adds this envelope to every message. */
enum { ENVELOPE_BYTES = 16 };

typedef struct {
    union {
        sg_link_t handle;
        int on_torus; /* if the network is not loaded */
    };
    double bytes_per_s, latency_s;
    bool shared; /* false: each message gets the whole bandwidth */
    bool is_hop; /* false: it is the limiter of a host or switch */
} Link;

typedef struct {
    const Platform *platform;
    sg_host_t *hosts;
    GArray *links; /* of Link, numbered as routes first meet them */
    double message_latency_s, allreduce_stage_s;
    GPtrArray *found; /* the handles of the latest route */
    GArray *route;
    bool is_loaded; /* or else one stand-in is all its hosts, and the next two give its routes */
    Torus torus;
    int *torus_numbers; /* of each of its links among `links`, plus one */
    bool lacks_route;
    int unreached[2]; /* if so, the first pair of hosts that had none */
} Network;

/* Starts SimGrid for some actors, and loads the platform with the machine's changes. It
 * lives until the process ends. */
Network *network_create(const Machine *machine, Actors actors, GError **error);

/* The same for an engine that prices messages itself, and will look for no link. A plain torus is
 * then not loaded. */
Network *network_create_for_routes(const Machine *machine, GError **error);

/* Lets actors on this host exchange messages in no time. Its Links keep their figures. */
void network_free_loopback(Network *network, int host);

typedef struct {
    const int *links; /* valid until the next call */
    int length;
    double latency_s;
} Route;

/* A missing route is empty, and network_check_routes reports it. */
Route network_route(Network *network, int from_host, int to_host);

/* A link of a route; valid until another route is asked for. */
static inline const Link *network_link(const Network *network, int index)
{
    return &g_array_index(network->links, Link, index);
}

/* The caller frees it. */
char *network_link_name(const Network *network, int index);

/* A new array of the numbers of some links, each once. An error if there is none. */
GArray *network_find_links(Network *network, const WeakLink *links, GError **error);

/* An error if any route that was asked for is missing. */
bool network_check_routes(const Network *network, GError **error);

/* Tries the routes between the job's working and spare hosts: all of them, or a sample if there are
 * thousands of listed hosts. */
bool network_try_routes(Network *network, const Machine *machine, GError **error);

/* The hops among the links of a route. */
int network_hops(const Network *network, const int *links, int length);

/* Hops as SimGrid routes them. */
Distance network_distance(Network *network);
