/* The ranks on a few hosts, the ranks that they talk to, the messages between the two, and those
 * among the latter that share a link with them. The rest of the machine shows only as traffic on
 * the links. */
#pragma once

#include "sim/engines/folded/flows.h"

typedef struct {
    int from, to; /* among the window's ranks */
    Phase phase;
    Extent content;
    double latency_s;
    double bytes_per_s; /* of its slowest link */
    int first_crossing, end_crossing;
} WindowMessage;

typedef struct {
    int host, cells;
    GArray *messages[PHASE_COUNT]; /* of int: those that it sends or receives */
    bool sends[PHASE_COUNT];
} WindowRank;

/* A shared link that the window's messages cross. */
typedef struct {
    int link;
    Volume inside[PHASE_COUNT]; /* the window's part of its volume */
} WindowLink;

typedef struct {
    const Flows *flows;
    GArray *ranks;     /* of WindowRank */
    GArray *messages;  /* of WindowMessage */
    GArray *links;     /* of WindowLink */
    GArray *crossings; /* of int: the links of each message in turn */
    int own_ranks;     /* the first ranks, which are on the chosen hosts */
} Window;

/* Around the hosts that are `chosen`. The flows must outlive it. */
Window window_create(const Flows *flows, const Allocation *allocation, const Layout *layout,
                     const bool *chosen);
void window_clear(Window *window);

/* One of its messages. */
static inline const WindowMessage *window_message(const Window *window, int index)
{
    return &g_array_index(window->messages, WindowMessage, index);
}

/* How long the busiest of its links needs for an assembly. */
double window_busiest_s(const Window *window, Payload payload);

/* How many of a link's messages each of the window's stands for. They
 * stand in by number if they are the smaller ones, since a fair link finishes those first, and else
 * by size. */
double window_copies(const Window *window, int link, Phase phase, Payload payload);

/* Feeds all that a replay reads of the window into a checksum. */
void window_digest(const Window *window, GChecksum *checksum);
