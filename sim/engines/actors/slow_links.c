#include "sim/engines/actors/slow_links.h"

bool slow_links_check(Network *network, const GArray *slowdowns, GError **error)
{
    for (guint i = 0; i < slowdowns->len; i++) {
        const Slowdown *slowdown = &g_array_index(slowdowns, Slowdown, i);
        if (!slowdown->is_on_links)
            continue;
        g_autoptr(GArray) numbers = network_find_links(network, &slowdown->links, error);
        if (!numbers)
            return false;
    }
    return true;
}

GArray *slow_links_find(Network *network, const Slowdowns *slowdowns)
{
    GArray *links = g_array_new(false, false, sizeof(SlowLink));
    for (int i = 0; i < slowdowns->count; i++) {
        const SlowPeriod *period = &slowdowns->periods[i];
        if (!period->slowdown->is_on_links)
            continue;
        g_autoptr(GArray) numbers = network_find_links(network, &period->slowdown->links, NULL);
        for (guint j = 0; j < numbers->len; j++) {
            int number = g_array_index(numbers, int, j);
            SlowLink link = {number, period, network_link(network, number)->bytes_per_s};
            g_array_append_val(links, link);
        }
    }
    return links;
}

double slow_links_bytes_per_s(const GArray *links, const SlowLink *link, double time_s)
{
    double bytes_per_s = link->full_bytes_per_s;
    for (guint i = 0; i < links->len; i++) {
        const SlowLink *other = &g_array_index(links, SlowLink, i);
        if (other->link == link->link && slow_period_holds(other->period, time_s))
            bytes_per_s *= other->period->slowdown->scale;
    }
    return bytes_per_s;
}
