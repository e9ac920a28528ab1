/* Bytes on their way through SimGrid's network. Its C interface can only wait for a transfer, so
 * each has a fiber to itself, out of a pool. */
#pragma once

#include "sim/engines/ranks/scheduler.h"

typedef struct {
    sg_host_t from, to;
    double bytes, departure_s;
    Callback on_arrival;
    void *context;
    struct Carrier *carrier; /* NULL unless it is under way */
} NetworkTransfer;

/* The transfer must stay in place until it has arrived or is cancelled. */
void network_transfer_start(NetworkTransfer *transfer);

/* Frees its links at once. Does nothing unless it is under way. */
void network_transfer_cancel(NetworkTransfer *transfer);
