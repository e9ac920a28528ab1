#include "sim/engines/ranks/transfer.h"

#include <glib.h>
#include <math.h>
#include <simgrid/host.h>

typedef struct Carrier {
    Fiber fiber;
    NetworkTransfer *transfer; /* NULL between two */
    bool is_sending;
    struct Carrier *next_idle;
} Carrier;

static Carrier *idle_carriers;

static void release(Carrier *carrier)
{
    carrier->transfer->carrier = NULL;
    carrier->transfer = NULL;
    carrier->next_idle = idle_carriers;
    idle_carriers = carrier;
}

/* A transfer that is cancelled or replaced meanwhile wakes the fiber. */
static bool await_departure(Carrier *carrier)
{
    const NetworkTransfer *transfer = carrier->transfer;
    double departure_s = transfer ? transfer->departure_s : HUGE_VAL;
    return fiber_wait_until(&carrier->fiber, departure_s) && carrier->transfer &&
           carrier->transfer->departure_s <= departure_s;
}

static void carry(void *context)
{
    Carrier *carrier = context;
    for (;;) {
        while (!await_departure(carrier))
            continue;
        NetworkTransfer *transfer = carrier->transfer;
        carrier->is_sending = true;
        sg_host_sendto(transfer->from, transfer->to, transfer->bytes);
        if (!carrier->transfer)
            fiber_await_end(&carrier->fiber);
        carrier->is_sending = false;
        release(carrier);
        transfer->on_arrival(transfer->context);
    }
}

void network_transfer_start(NetworkTransfer *transfer)
{
    Carrier *carrier = idle_carriers;
    if (carrier) {
        idle_carriers = carrier->next_idle;
        fiber_wake(&carrier->fiber);
    } else {
        carrier = g_new0(Carrier, 1);
        carrier->fiber = (Fiber){.body = carry, .context = carrier};
        fiber_start(&carrier->fiber);
    }
    carrier->transfer = transfer;
    transfer->carrier = carrier;
}

void network_transfer_cancel(NetworkTransfer *transfer)
{
    Carrier *carrier = transfer->carrier;
    if (!carrier)
        return;
    if (carrier->is_sending) {
        carrier->transfer = NULL;
        transfer->carrier = NULL;
        fiber_end(&carrier->fiber);
        return;
    }
    release(carrier);
    fiber_wake(&carrier->fiber);
}
