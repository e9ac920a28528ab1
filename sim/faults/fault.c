#include "sim/faults/fault.h"

void fault_draw_bit_flip(Fault *fault, gsl_rng *generator)
{
    fault->kind = KIND_BIT_FLIP;
    fault->value_draw = gsl_rng_uniform(generator);
    fault->bit = (int)gsl_rng_uniform_int(generator, 64);
}

bool fault_is_due(const Fault *fault, SolvePoint point)
{
    if (fault->trigger == TRIGGER_TIME)
        return fault->at_s <= point.time_s;
    return fault->after_cycle < point.cycles ||
           (fault->after_cycle == point.cycles && fault->exchange <= point.exchanges);
}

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
