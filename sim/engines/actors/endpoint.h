/* A simulated rank's clock and messages. They go through SMPI, or through a Matching where the rank
 * may be interrupted. */
#pragma once

#include "sim/engines/actors/matching.h"
#include "solver/comm/transport.h"

typedef struct {
    Transport transport;
    Blocking *blocking;
    Matching *matching; /* NULL for SMPI */
    /* Delays are added up, and slept off only when the rank next meets another, since each sleep
     * costs as much wall time as a message. */
    double ahead_s;
} Endpoint;

/* The time as the rank sees it. */
double endpoint_now_s(const Endpoint *endpoint);

/* Sleeps until SimGrid's clock has caught up. False after a revocation, as are the next two. */
bool endpoint_synchronise(Endpoint *endpoint);

/* Sleeps until SimGrid's clock is here, and leaves the rank's own as it is. */
bool endpoint_look_ahead(Endpoint *endpoint, double clock_s);

/* The Hooks of the same names. A failed receive holds NaN, so that no use of it goes unseen. */
void endpoint_post(Endpoint *endpoint, Exchange *exchange);
bool endpoint_complete(Endpoint *endpoint, Exchange *exchange);
