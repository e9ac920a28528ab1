#include "sim/campaign/outages.h"

#include <math.h>

Outages outages_create(const FaultSchedule *faults, const Machine *machine, int spare_nodes,
                       int replica)
{
    double slots = machine_slots(machine, machine->platform->host_count - 1);
    return (Outages){faults,
                     machine,
                     stream_of_replica(faults, machine, spare_nodes, replica),
                     .slots = slots,
                     .capacity = slots * spare_nodes,
                     .idle = slots * spare_nodes};
}

void outages_clear(Outages *outages)
{
    stream_free(outages->stream);
    g_free(outages->repairs.items);
}

static void advance(Outages *outages, double until_s)
{
    outages->idle_node_s +=
        fmax(0, until_s - outages->now_s) * fmax(0, outages->idle) / outages->slots;
    outages->now_s = fmax(outages->now_s, until_s);
}

static void send_to_repair(Outages *outages, double ranks)
{
    outages->idle -= ranks;
    heap_push(&outages->repairs,
              (HeapItem){outages->now_s + outages->faults->repair_s, .index = (int)ranks});
    outages->most_ranks_away = fmax(outages->most_ranks_away, outages->capacity - outages->idle);
}

/* The idle spares are the first ones, so a fault on any other finds it at work or in repair. */
static void take_from_stream(Outages *outages)
{
    Fault fault = stream_take(outages->stream);
    outages->events++;
    if (fault.target == TARGET_IDLE_SPARE) {
        if ((fault.index - outages->machine->placement->node_count + 1) * outages->slots <=
            outages->idle)
            send_to_repair(outages, outages->slots);
        return;
    }
    double ranks = fault_rank_count(&fault, outages->machine);
    outages->repeats += fault.is_repeat && ranks > 0;
    if (fault.is_repeat || ranks == 0)
        return;
    outages->next = (Outage){fault, ranks, .place_draw = stream_uniform(outages->stream)};
    outages->next.rounding_draw = stream_uniform(outages->stream);
}

double outages_next_s(Outages *outages, double until_s)
{
    while (outages->next.ranks == 0) {
        double repair_s = outages_next_repair_s(outages);
        double event_s = fmin(repair_s, stream_next_s(outages->stream));
        advance(outages, fmin(event_s, until_s));
        if (event_s > until_s)
            return HUGE_VAL;
        if (event_s == repair_s)
            outages->idle += heap_pop(&outages->repairs).index;
        else
            take_from_stream(outages);
    }
    return outages->next.fault.at_s <= until_s ? outages->next.fault.at_s : HUGE_VAL;
}

Outage outages_take(Outages *outages)
{
    Outage outage = outages->next;
    outages->next.ranks = 0;
    outages->count++;
    outages->lost_ranks += outage.ranks;
    send_to_repair(outages, outage.ranks);
    return outage;
}

double outages_next_repair_s(const Outages *outages)
{
    return heap_lowest_key(&outages->repairs);
}
