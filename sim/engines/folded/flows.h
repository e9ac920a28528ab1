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
    uint32_t hash;
    int number; /* in `items`, plus one */
} FlowSlot;

typedef struct {
    Network *network;
    Flow *items;
    int count;
    double messages;
    FlowSlot *table; /* open addressing */
    size_t table_size;
    int *routes; /* link numbers */
    size_t routes_length, routes_room;
    Volume (*on_link)[PHASE_COUNT];
    int link_count, link_room;
    GArray *changed; /* of int: the flows that changed, with repeats; NULL until links are summed */
} Flows;

/* Starts without a message. */
Flows flows_create(Network *network);
void flows_clear(Flows *flows);

/* Adds one message, or with a sign of -1 takes it away again. */
void flows_add(Flows *flows, int from, int to, Phase phase, Extent content, int sign);

/* Says that it will soon be asked for this pair. */
void flows_prefetch(const Flows *flows, int from, int to);

/* The flow between two hosts. There must be one. */
const Flow *flows_find(const Flows *flows, int from, int to);

/* The numbers of its `length` links; valid until a flow is added. */
static inline const int *flows_route(const Flows *flows, const Flow *flow)
{
    return flows->routes + flow->first_link;
}

/* Fills in `on_link`, which later messages keep up to date. */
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
 * latency plus what its busiest link needs for the whole phase, with one component. Only the hosts
 * that are `wanted`, or all if that is NULL, are sure to be right. */
void flows_slowest(const Flows *flows, Phase phase, int first, const bool *wanted,
                   LevelTimes *by_host);

/* Marks the hosts of the flows that changed since the last call, or share a link with one. */
void flows_take_changes(Flows *flows, bool *by_host);

typedef struct {
    double messages;
    double seconds;       /* if all start together */
    double one_message_s; /* of the slowest, on an idle network */
} CopyCost;

/* Of the messages that carry a list of copies. */
CopyCost flows_price_copies(Network *network, const Allocation *allocation, const Copies *copies,
                            int components, int refinements);
