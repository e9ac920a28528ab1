#include "sim/machine/torus.h"

#include <string.h>

/* A host has its loopback, and then both directions of the link to its next one along each axis. */
enum { LOOPBACK, FIRST_AXIS };

static LinkKind scaled(LinkKind kind, const Machine *machine)
{
    kind.bytes_per_s *= machine->bandwidth_scale;
    kind.latency_s *= machine->latency_scale;
    return kind;
}

bool torus_of_machine(const Machine *machine, Torus *torus)
{
    const Platform *platform = machine->platform;
    const HostGroup *hosts = platform_group(platform, 0);
    const LinkKind *kinds = &g_array_index(platform->links, LinkKind, 0);
    if (machine->weak_links->len > 0 || platform->groups->len != 1 ||
        hosts->kind != TOPOLOGY_TORUS || platform->has_coordinates || platform->links->len != 2 ||
        strcmp(kinds[1].role, "loopback") != 0)
        return false;
    *torus =
        (Torus){hosts, scaled(kinds[0], machine), scaled(kinds[1], machine),
                FIRST_AXIS + 2 * hosts->dimension_count, strcmp(kinds[0].sharing, "duplex") == 0};
    return true;
}

const LinkKind *torus_link_kind(const Torus *torus, int link)
{
    return link % torus->links_per_host == LOOPBACK ? &torus->loopback : &torus->link;
}

char *torus_link_name(const Torus *torus, int link)
{
    const HostGroup *hosts = torus->hosts;
    int host = link / torus->links_per_host;
    int own = link % torus->links_per_host - FIRST_AXIS;
    if (own < 0)
        return g_strdup_printf("%s_link_%d_loopback", hosts->cluster, hosts->numbers[host]);
    int stride = 1;
    for (int axis = 0; axis < own / 2; axis++)
        stride *= hosts->dimensions[axis];
    int side = hosts->dimensions[own / 2];
    int at = host / stride % side;
    return g_strdup_printf("%s_link_from_%d_to_%d%s", hosts->cluster, host,
                           host + ((at + 1) % side - at) * stride,
                           !torus->is_duplex ? ""
                           : own % 2 == 0    ? "_UP"
                                             : "_DOWN");
}

/* The shorter way round. Half way round is upwards too, except from the middle to 0. */
static bool goes_up(int from, int to, int side)
{
    int up = to >= from ? to - from : to - from + side;
    return 2 * up < side || (2 * up == side && to > 0);
}

/* Axis by axis. */
void torus_route(const Torus *torus, int from_host, int to_host, GArray *links)
{
    g_array_set_size(links, 0);
    if (from_host == to_host)
        g_array_append_vals(links, &(int){from_host * torus->links_per_host + LOOPBACK}, 1);
    for (int host = from_host, axis = 0, stride = 1; host != to_host;
         stride *= torus->hosts->dimensions[axis++]) {
        int side = torus->hosts->dimensions[axis];
        int at = host / stride % side;
        int goal = to_host / stride % side;
        bool is_up = goes_up(at, goal, side);
        while (at != goal) {
            int next = is_up ? (at + 1) % side : (at + side - 1) % side;
            int next_host = host + (next - at) * stride;
            int link = (is_up ? host : next_host) * torus->links_per_host + FIRST_AXIS + 2 * axis +
                       (!is_up && torus->is_duplex);
            g_array_append_val(links, link);
            at = next;
            host = next_host;
        }
    }
}
