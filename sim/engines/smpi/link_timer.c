#include "sim/engines/smpi/link_timer.h"

#include "sim/engines/actors/blocking.h"
#include "sim/engines/actors/slow_links.h"
#include "sim/engines/actors/world.h"

#include <math.h>
#include <simgrid/engine.h>
#include <simgrid/link.h>

struct LinkTimer {
    const Network *network;
    const Execution *execution;
    GArray *links; /* of SlowLink */
    Blocking *blocking;
    int updated_stage;
};

LinkTimer *link_timer_create(Network *network, const Execution *execution)
{
    g_autoptr(GArray) links = slow_links_find(network, &execution->slowdowns);
    if (links->len == 0)
        return NULL;
    return g_memdup2(
        &(LinkTimer){network, execution, g_steal_pointer(&links), .blocking = blocking_create(1)},
        sizeof(LinkTimer));
}

void link_timer_free(LinkTimer *timer)
{
    if (!timer)
        return;
    g_array_unref(timer->links);
    blocking_free(timer->blocking);
    g_free(timer);
}

static void run_timer(void *context)
{
    const LinkTimer *timer = context;
    for (double done_s = -HUGE_VAL;;) {
        double change_s = slowdowns_next_change_s(&timer->execution->slowdowns, done_s);
        double clock_s = history_clock_s(&timer->execution->history, change_s);
        if (!blocking_wait_for(timer->blocking, 0, clock_s - simgrid_get_clock()))
            continue;
        done_s = change_s;
        for (guint i = 0; i < timer->links->len; i++) {
            const SlowLink *link = &g_array_index(timer->links, SlowLink, i);
            sg_link_set_bandwidth(network_link(timer->network, link->link)->handle,
                                  slow_links_bytes_per_s(timer->links, link, done_s));
        }
    }
}

void link_timer_update(LinkTimer *timer)
{
    if (!timer || timer->updated_stage == timer->execution->reviewed.stage)
        return;
    bool is_first = timer->updated_stage == 0;
    timer->updated_stage = timer->execution->reviewed.stage;
    if (is_first)
        world_start_helper(run_timer, timer);
    else
        blocking_wake(timer->blocking, 0);
}
