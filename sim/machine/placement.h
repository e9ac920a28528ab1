/* Where a job's working ranks run. A node is a host that the job holds. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/scenario/scenario.h"

/* What the scenario asks for. */
typedef struct {
    int ranks;
    bool is_per_core;       /* hosts that differ in cores each take a rank for every core */
    int ranks_per_node;     /* otherwise */
    bool is_per_node_given; /* as a number, which then caps a hostfile's slots */
    Mapping mapping;
    const char *hostfile;
    int seed;
    const char *place; /* of job.ranks, for errors */
} PlacementRequest;

typedef struct {
    int ranks;
    int node_count;
    int *host_of_node;
    int *host_of_rank;
    int *first_on_host; /* host h has ranks_by_host[first_on_host[h] .. first_on_host[h + 1]) */
    int *ranks_by_host;
    char *digest; /* of the hostfile, or "" */
    double cores; /* those that have a rank */
} Placement;

/* The request borrows the scenario's texts. */
PlacementRequest placement_request(Scenario *scenario, const Platform *platform, int ranks);

/* How many ranks a host takes. */
int placement_slots(const PlacementRequest *request, const Platform *platform, int host);

/* The nodes that the ranks need, taken in the platform's order; an error if it has too few. */
bool placement_count_nodes(const PlacementRequest *request, const Platform *platform, int *nodes,
                           GError **error);

/* `positions` has x, y and z of each rank's work. Only the mapping `topology` reads them. */
Placement *placement_create(const PlacementRequest *request, const Platform *platform,
                            const float *positions, GError **error);
void placement_free(Placement *placement);

/* The ranks on a host, ascending. */
static inline const int *placement_ranks_on(const Placement *placement, int host, int *count)
{
    *count = placement->first_on_host[host + 1] - placement->first_on_host[host];
    return placement->ranks_by_host + placement->first_on_host[host];
}
