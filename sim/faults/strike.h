/* A fault that is due to happen: when, and to what. */
#pragma once

#include "sim/platform/placement.h"
#include "solver/mesh/layout.h"

typedef enum {
    TARGET_CELL,       /* its rank dies too if it holds no other */
    TARGET_RANK,       /* or the spare that has replaced it */
    TARGET_NODE,       /* of the job: working nodes, then spare ones */
    TARGET_IDLE_SPARE, /* such a node, but only while no working rank is on it */
    TARGET_HOST,       /* of the platform */
} Target;

/* How much around the target fails with it. */
typedef enum { DOMAIN_RANK, DOMAIN_NODE, DOMAIN_BOARD, DOMAIN_RACK, DOMAIN_COUNT } Domain;

typedef struct {
    int after_cycle; /* or UNSET, and then at_s counts */
    double at_s;
    Target target;
    int index;
    Domain domain;
} Strike;

/* Independent uses of the scenario's seed. */
enum { USE_TRACE_PLACES, USE_COST_PLACES, USE_REPLICAS };

/* Appends the scenario's listed faults, after checking all but their nodes. */
bool strikes_from_events(const Scenario *scenario, const Mesh *mesh, const Platform *platform,
                         GArray *strikes, GError **error);

/* Checks the listed nodes, once the number of spare nodes is settled. */
bool strikes_check_nodes(const Scenario *scenario, const Placement *placement, GError **error);

/* Boards and racks are runs of consecutive hosts. */
typedef struct {
    int first, end;
} HostRange;

HostRange domain_hosts(const Platform *platform, Domain domain, int host);

/* What it would strike before any other fault: the hosts, how many ranks, which cells. Spare nodes
 * hold nothing then, so a mistyped node number never adds spare nodes. */
HostRange strike_hosts(const Strike *strike, const Platform *platform, const Placement *placement);
int strike_ranks(const Strike *strike, const Platform *platform, const Placement *placement);
GArray *strike_cells(const Strike *strike, const Platform *platform, const Placement *placement,
                     const Layout *layout);

/* The place, in the keys of a scenario's event. `host` is the one that it was aimed at. */
json_t *strike_where(const Strike *strike, const Scenario *scenario, const Platform *platform,
                     int host);
