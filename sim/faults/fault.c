#include "sim/faults/fault.h"

HostRange fault_hosts(const Fault *fault, const Machine *machine)
{
    const Placement *placement = machine->placement;
    if (fault->target == TARGET_RANK)
        return machine_domain(machine, fault->domain, placement->host_of_rank[fault->index]);
    if (fault->target == TARGET_HOST)
        return machine_domain(machine, fault->domain, fault->index);
    if (fault->target == TARGET_NODE && fault->index < placement->node_count)
        return machine_domain(machine, fault->domain, placement->host_of_node[fault->index]);
    return (HostRange){0, 0};
}

int fault_rank_count(const Fault *fault, const Machine *machine)
{
    return fault->domain == DOMAIN_RANK ? 1
                                        : machine_ranks_on(machine, fault_hosts(fault, machine));
}

const int *fault_ranks(const Fault *fault, const Machine *machine)
{
    int count = 0;
    return fault->domain == DOMAIN_RANK
               ? &fault->index
               : placement_ranks_on(machine->placement, fault_hosts(fault, machine).first, &count);
}
