/* What a stretch of the solver between two reductions costs on the whole machine.
 *
 * Every rank's messages, from the solver's own exchange plan, are merged into one flow for each
 * pair of hosts, routed by SimGrid and added up on each link. That ranks all hosts by how long
 * their compute and their busiest links take, so one slow host or weak link anywhere comes out on
 * top. The stretch is then replayed, message by message, around the slowest hosts. */
#pragma once

#include "sim/engines/folded/replay.h"
#include "sim/result/outcome.h"

typedef struct Traffic Traffic;

/* The allocation says where ranks run. The layout must outlive the traffic, or be replaced in time.
 * A replay takes the slowest hosts until they hold `window_ranks`. */
Traffic *traffic_create(Network *network, const Allocation *allocation, const Layout *layout,
                        int window_ranks);
void traffic_free(Traffic *traffic);

/* Moves on to a layout of the same mesh that differs only in the listed cells. */
void traffic_change(Traffic *traffic, const Allocation *allocation, const Layout *layout,
                    const CellId *changed, int count);

typedef struct {
    double seconds;
    double compute_s; /* of the slowest rank */
    double slack_s;   /* by which the window's first rank is through before the last */
} SuperstepCost;

/* From a common start until the last rank is through. Remembered until the layout changes, under
 * the name of the `conditions` that the hosts and links are in. */
SuperstepCost traffic_cost(Traffic *traffic, const Allocation *allocation, GQuark conditions,
                           const Superstep *supersteps, int count);

/* Of one assembly. */
double traffic_messages(const Traffic *traffic);

/* Hop counts, and the link that is busy longest, in an assembly. The caller frees its name. */
NetworkFigures traffic_figures(const Traffic *traffic, Payload payload);
