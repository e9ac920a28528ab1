#include "sim/engines/folded/conditions.h"

#include <math.h>

typedef struct {
    const SlowMachine *machine;
    ConditionalPrice *price;
    void *context;
} PricedTask;

static GQuark name_at(const Slowdowns *slowdowns, double time_s)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (int i = 0; i < slowdowns->count; i++)
        if (slow_period_holds(&slowdowns->periods[i], time_s))
            g_string_append_printf(name, " %d", i);
    return name->len > 0 ? g_quark_from_string(name->str) : 0;
}

static void set_links(const SlowMachine *machine, double time_s)
{
    for (guint i = 0; i < machine->links->len; i++) {
        const SlowLink *link = &g_array_index(machine->links, SlowLink, i);
        g_array_index(machine->network->links, Link, link->link).bytes_per_s =
            slow_links_bytes_per_s(machine->links, link, time_s);
    }
}

typedef struct {
    const Slowdowns *slowdowns;
    double time_s;
} Instant;

static double speed_of(const void *context, int host)
{
    const Instant *instant = context;
    return slowdowns_speed(instant->slowdowns, host, instant->time_s);
}

static double duration_at(void *context, double time_s)
{
    const PricedTask *task = context;
    const SlowMachine *slow = task->machine;
    GQuark name = name_at(slow->slowdowns, time_s);
    if (name == 0)
        return task->price(task->context, slow->allocation, name);
    Machine machine = *slow->allocation->machine;
    machine.slowdown = (HostFactor){speed_of, &(Instant){slow->slowdowns, time_s}};
    Allocation allocation = *slow->allocation;
    allocation.machine = &machine;
    set_links(slow, time_s);
    double seconds = task->price(task->context, &allocation, name);
    set_links(slow, -HUGE_VAL);
    return seconds;
}

double conditions_duration_s(const SlowMachine *machine, double start_s, ConditionalPrice *price,
                             void *context)
{
    return slowdowns_duration_s(machine->slowdowns, start_s, duration_at,
                                &(PricedTask){machine, price, context});
}
