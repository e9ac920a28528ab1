/* The messages in flight in a window, sharing its links max-min fairly as in SimGrid: each gets
 * bandwidth in inverse proportion to its latency, and what one cannot use goes to the others. */
#pragma once

#include "sim/base/heap.h"
#include "sim/engines/folded/window.h"

typedef struct SharedTransfer SharedTransfer;
typedef struct SharedLink SharedLink;
typedef struct LinkLevels LinkLevels;
typedef struct LinkCopies LinkCopies;

typedef struct {
    const Window *window;
    SharedTransfer *transfers; /* by message */
    SharedLink *links;         /* by link */
    LinkLevels *levels;        /* by link */
    LinkCopies *copies;        /* by link, then phase */
    double *weights;           /* by crossing: the weight that its message puts on its link */
    Heap arrivals; /* every message in flight, by the time at which it will have arrived */
    int *unsettled;
    uint64_t *marks; /* a bit for each message, to sort them */
} Fairness;

/* Starts with no message in flight. The window must outlive it. */
Fairness fairness_create(const Window *window);
void fairness_clear(Fairness *fairness);

/* Starts a message at a plain fair share, slowing no other. */
void fairness_start(Fairness *fairness, int message, Payload payload, double now_s);

/* Removes the message that arrives first, and says which it was. Speeds no other up. */
int fairness_finish(Fairness *fairness);

/* Gives every message in flight its true rate. */
void fairness_rebalance(Fairness *fairness, double now_s);
