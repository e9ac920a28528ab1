/* All the nodes and ranks of one solve: the working ones, and after them the spares. It never
 * changes, whatever fails. */
#pragma once

#include "sim/machine/machine.h"
#include "solver/support/team.h"

/* Hops between two hosts. Without a function all hosts are equally near. */
typedef struct {
    int (*hops)(void *context, int from_host, int to_host);
    void *context;
} Distance;

typedef struct {
    const Machine *machine;
    Distance distance;
    int working_ranks, ranks;
    int working_nodes, nodes;
    int *host_of_spare_node, *host_of_spare_rank;
} Allocation;

/* Chooses the hosts of the spare nodes, if it is to have them; independent ones first. */
Allocation allocation_create(const Machine *machine, bool with_spares, Distance distance);
void allocation_clear(Allocation *allocation);

/* The free hosts that share no covered domain with a working node. */
int allocation_independent_hosts(const Machine *machine);

/* The host of any rank or node, working or spare. */
int allocation_rank_host(const Allocation *allocation, Rank rank);
int allocation_node_host(const Allocation *allocation, int node);

/* Orders ranks by their hops from a host; of equally near ones, the lower comes first. */
void allocation_sort_ranks(const Allocation *allocation, int near_host, Rank *ranks, guint count);
