#include "sim/engines/actors/endpoint.h"

#include "solver/support/memory.h"

#include <simgrid/actor.h>
#include <simgrid/engine.h>

double endpoint_now_s(const Endpoint *endpoint)
{
    return simgrid_get_clock() + endpoint->ahead_s;
}

bool endpoint_synchronise(Endpoint *endpoint)
{
    bool goes_on = true;
    if (endpoint->matching)
        goes_on = endpoint_look_ahead(endpoint, endpoint_now_s(endpoint));
    else if (endpoint->ahead_s > 0)
        sg_actor_sleep_for(endpoint->ahead_s);
    endpoint->ahead_s = 0;
    return goes_on;
}

bool endpoint_look_ahead(Endpoint *endpoint, double clock_s)
{
    double own_s = endpoint_now_s(endpoint);
    bool goes_on = blocking_sleep_until(endpoint->blocking, endpoint->transport.rank, clock_s);
    endpoint->ahead_s = own_s - simgrid_get_clock();
    return goes_on;
}

void endpoint_post(Endpoint *endpoint, Exchange *exchange)
{
    if (exchange->count > 0)
        endpoint_synchronise(endpoint);
    if (!endpoint->matching) {
        transport_post(&endpoint->transport, exchange);
        return;
    }
    Request *requests = exchange->pending = NEW(Request, exchange->count);
    for (int i = 0; i < exchange->count; i++) {
        const Message *message = &exchange->messages[i];
        requests[i] = (Request){endpoint->transport.rank, message->peer,
                                (int)exchange->kind,      message->outgoing,
                                message->values,          .count = message->count * sizeof(double)};
        matching_post(endpoint->matching, &requests[i]);
    }
}

bool endpoint_complete(Endpoint *endpoint, Exchange *exchange)
{
    bool goes_on = exchange->count == 0 || endpoint_synchronise(endpoint);
    if (!endpoint->matching) {
        transport_complete(&endpoint->transport, exchange);
        return true;
    }
    g_autofree Request *requests = g_steal_pointer(&exchange->pending);
    for (int i = 0; i < exchange->count; i++)
        goes_on &= matching_wait(endpoint->matching, &requests[i]);
    for (int i = 0; !goes_on && i < exchange->count; i++)
        if (!requests[i].is_send)
            memory_poison(exchange->messages[i].values, exchange->messages[i].count);
    return goes_on;
}
