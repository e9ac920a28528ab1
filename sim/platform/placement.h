/* Where a job's working ranks run. A node is a host that the job holds. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/scenario/scenario.h"
#include "solver/mesh/layout.h"

typedef struct {
    int node_count;
    int *host_of_node;
    int *host_of_rank;
    int *first_on_host; /* host h has ranks_by_host[first_on_host[h] .. first_on_host[h + 1]) */
    int *ranks_by_host;
    char *digest; /* of the hostfile, or "" */
    double cores; /* those that have a rank */
} Placement;

static inline const int *placement_ranks_on(const Placement *placement, int host, int *count)
{
    *count = placement->first_on_host[host + 1] - placement->first_on_host[host];
    return placement->ranks_by_host + placement->first_on_host[host];
}

/* How many ranks a host takes. */
int placement_slots(const Scenario *scenario, const Platform *platform, int host);

/* The nodes that the ranks need, taken in the platform's order; an error if it has too few. */
bool placement_count_nodes(const Scenario *scenario, const Platform *platform, int *nodes,
                           GError **error);

Placement *placement_create(const Scenario *scenario, const Platform *platform,
                            const Layout *layout, GError **error);
void placement_free(Placement *placement);
