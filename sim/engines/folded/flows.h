/* Messages merged by pair of hosts, with their routes and the volume that they put on each link. */
#pragma once

#include "sim/machine/network.h"
#include "solver/mesh/plan.h"
#include "solver/recovery/copy.h"

/* What some messages carry. Counted in containers, so that it serves every level. */
typedef struct {
    int messages;
    Extent content;
} Volume;

/* What each container carries in an assembly: so many components on a level of n intervals. */
typedef struct {
    int n, components;
} Payload;

typedef struct {
    int from, to;
    Volume volume[PHASE_COUNT];
    Extent largest[PHASE_COUNT]; /* one message, for links that are not shared */
    size_t first_link;
    int length;
    float latency_s;
} Flow;

typedef struct {
    Network *network;
    Flow *items;
    int count;
    double messages;
    int *table; /* open addressing: position in `items` plus one */
    size_t table_size;
    GArray *routes; /* of link numbers */
    Volume (*on_link)[PHASE_COUNT];
    int link_count;
} Flows;

/* Starts without a message. */
Flows flows_create(Network *network);
void flows_clear(Flows *flows);

/* Adds one message, or with a sign of -1 takes it away again. */
void flows_add(Flows *flows, int from, int to, Phase phase, Extent content, int sign);

/* The flow between two hosts. There must be one. */
const Flow *flows_find(const Flows *flows, int from, int to);

/* The numbers of its `length` links; valid until a flow is added. */
static inline const int *flows_route(const Flows *flows, const Flow *flow)
{
    return &g_array_index(flows->routes, int, flow->first_link);
}

/* Brings `on_link` up to date. */
void flows_sum_links(Flows *flows);

/* Adds `more`, or with a sign of -1 takes it away. */
static inline void volume_add(Volume *volume, Volume more, int sign)
{
    volume->messages += sign * more.messages;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        volume->content.count[dimension] += sign * more.content.count[dimension];
}

/* With the messages' envelopes. */
double volume_bytes(Volume volume, Payload payload);

/* How long a link needs for both phases of an assembly; 0 if it is not shared. */
double flows_busy_s(const Flows *flows, int link, Payload payload);

/* Times for consecutive refinements. One pass over the flows serves them all. */
enum { LEVELS_AT_ONCE = 8 };
typedef struct {
    float s[LEVELS_AT_ONCE];
} LevelTimes;

/* Raises each host's times, from refinement `first` on, to those of its slowest flow: the route's
 * latency plus what its busiest link needs for the whole phase, with one component. */
void flows_slowest(const Flows *flows, Phase phase, int first, LevelTimes *by_host);

typedef struct {
    double messages;
    double seconds;       /* if all start together */
    double one_message_s; /* of the slowest, on an idle network */
} CopyCost;

/* Of the messages that carry a list of copies. */
CopyCost flows_price_copies(Network *network, const Allocation *allocation, const Copies *copies,
                            int components, int refinements);
