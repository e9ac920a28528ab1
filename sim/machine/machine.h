/* The machine as a job has it: the platform with the scenario's changes, the hosts of the working
 * ranks, and the number of spare nodes. It knows nothing of what runs on it. */
#pragma once

#include "sim/machine/placement.h"

/* Links with other figures: the one of this name, or else those between two hosts. */
typedef struct {
    const char *place, *name;
    int from_host, to_host;
    double bandwidth_scale, latency_scale;
} WeakLink;

typedef struct {
    int nodes;
    int most_ranks; /* to start on them */
    SparePlacement placement;
    double speed_scale;
} SpareNodes;

/* A number for each host; without a function, 1. */
typedef struct {
    double (*of)(const void *context, int host);
    const void *context;
} HostFactor;

typedef struct {
    const Platform *platform;
    double speed_scale, bandwidth_scale, latency_scale;
    GHashTable *host_speed_scales; /* doubles, by host */
    HostFactor slowdown;           /* of the speeds, in a copy that stands for one moment */
    GArray *weak_links;            /* of WeakLink */
    PlacementRequest request;
    const Placement *placement;
    SpareNodes spares;
    FailureDomain covered_domain; /* the largest that fails; spares and partners keep out of it */
} Machine;

/* Applies the scenario's `platform` keys, and borrows its texts. The caller places the ranks and
 * the spares, sets the covered domain, and clears the machine also after a failure. */
bool machine_init(Machine *machine, const Platform *platform, Scenario *scenario, GError **error);
void machine_clear(Machine *machine);

/* Checks the keys that name some links. It borrows their texts. */
bool machine_find_links(const Machine *machine, const WeakLinkKeys *keys, WeakLink *links,
                        GError **error);

/* How many ranks a host takes. */
int machine_slots(const Machine *machine, int host);

/* The speed of one rank on a host. It is pinned to a core, or to an equal share of one, whatever
 * the node's other ranks do. */
double machine_flop_per_s(const Machine *machine, int host);

/* Boards and racks are runs of consecutive hosts. */
typedef struct {
    int first, end;
} HostRange;

/* The hosts in a whole failure domain, and those that share one with `host`. */
int machine_domain_size(const Machine *machine, FailureDomain domain);
HostRange machine_domain(const Machine *machine, FailureDomain domain, int host);

/* The working ranks on some hosts. */
int machine_ranks_on(const Machine *machine, HostRange hosts);
