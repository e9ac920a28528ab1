/* One replica's nodes as faults take them and repairs bring them back. Idle spares fail too. */
#pragma once

#include "sim/base/heap.h"
#include "sim/faults/stream.h"

/* A fault that has taken working ranks. Its draws are from 0 to below 1, and the same for every
 * strategy. */
typedef struct {
    Fault fault;
    double ranks;
    double place_draw, rounding_draw;
} Outage;

typedef struct {
    const FaultSchedule *faults;
    const Machine *machine;
    FaultStream *stream;
    Outage next;  /* has no ranks until the stream has come to one */
    Heap repairs; /* the index is the number of ranks */
    double now_s;
    double slots, capacity,
        idle; /* spare ranks: per node, in all, now; below zero some are missing */

    double idle_node_s;
    double lost_ranks, most_ranks_away;
    double count, repeats, events; /* outages, repeats in a log, and all that the stream gave */
} Outages;

/* Replicas with the same number meet the same faults on their working nodes. */
Outages outages_create(const FaultSchedule *faults, const Machine *machine, int spare_nodes,
                       int replica);
void outages_clear(Outages *outages);

/* Goes on to the next outage and gives its time; or to `until_s`, and gives infinity. */
double outages_next_s(Outages *outages, double until_s);

/* Sends the ranks of that outage to repair. */
Outage outages_take(Outages *outages);

/* When the next repair ends; infinite if none will. */
double outages_next_repair_s(const Outages *outages);
