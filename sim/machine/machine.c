#include "sim/machine/machine.h"

#include <math.h>

static bool find_slow_hosts(Machine *machine, const GArray *list, GError **error)
{
    for (guint i = 0; i < list->len; i++) {
        const SlowHostKeys *slow = &g_array_index(list, SlowHostKeys, i);
        int host = platform_find_host(machine->platform, slow->host, slow->place, error);
        if (host < 0)
            return false;
        if (!g_hash_table_insert(machine->host_speed_scales, GINT_TO_POINTER(host),
                                 g_memdup2(&slow->speed_scale, sizeof slow->speed_scale)))
            return FAIL(error, "%s: '%s' is listed twice; keep one", slow->place, slow->host);
    }
    return true;
}

/* Links that are given by name are looked up when SimGrid has built them. */
bool machine_find_links(const Machine *machine, const WeakLinkKeys *keys, WeakLink *links,
                        GError **error)
{
    if (keys->link ? keys->from || keys->to : !keys->from || !keys->to)
        return FAIL(error, "%s: a weak link needs either 'link', or 'from' and 'to'", keys->place);
    *links = (WeakLink){keys->place, keys->link, 0, 0, keys->bandwidth_scale, keys->latency_scale};
    if (keys->link)
        return true;
    links->from_host = platform_find_host(machine->platform, keys->from, keys->place, error);
    if (links->from_host < 0)
        return false;
    links->to_host = platform_find_host(machine->platform, keys->to, keys->place, error);
    return links->to_host >= 0;
}

bool machine_init(Machine *machine, const Platform *platform, Scenario *scenario, GError **error)
{
    *machine = (Machine){
        .platform = platform,
        .speed_scale = scenario->platform.speed_scale,
        .bandwidth_scale = scenario->platform.bandwidth_scale,
        .latency_scale = scenario->platform.latency_scale,
        .host_speed_scales = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .weak_links = g_array_new(false, false, sizeof(WeakLink)),
    };
    if (!find_slow_hosts(machine, scenario->platform.slow_hosts, error))
        return false;
    const GArray *weak_links = scenario->platform.weak_links;
    g_array_set_size(machine->weak_links, weak_links->len);
    for (guint i = 0; i < weak_links->len; i++)
        if (!machine_find_links(machine, &g_array_index(weak_links, WeakLinkKeys, i),
                                &g_array_index(machine->weak_links, WeakLink, i), error))
            return false;
    if (platform->has_coordinates && machine->latency_scale != 1)
        return FAIL(error,
                    "%s: latency_scale cannot reach the coordinates of a Vivaldi zone; edit those",
                    scenario_place(scenario, "platform.latency_scale"));
    return true;
}

void machine_clear(Machine *machine)
{
    g_clear_pointer(&machine->host_speed_scales, g_hash_table_unref);
    g_clear_pointer(&machine->weak_links, g_array_unref);
}

int machine_slots(const Machine *machine, int host)
{
    return placement_slots(&machine->request, machine->platform, host);
}

double machine_flop_per_s(const Machine *machine, int host)
{
    const HostGroup *group = platform_group(machine->platform, host);
    int ranks = 0;
    placement_ranks_on(machine->placement, host, &ranks);
    double scale = machine->speed_scale * (ranks == 0 ? machine->spares.speed_scale : 1);
    scale *= machine->slowdown.of ? machine->slowdown.of(machine->slowdown.context, host) : 1;
    const double *own_scale =
        g_hash_table_lookup(machine->host_speed_scales, GINT_TO_POINTER(host));
    int slots = machine_slots(machine, host);
    double crowding = fmin(1, ((ranks ? ranks : slots) - 1.0) / fmax(1, group->cores - 1));
    return group->flop_per_s * scale * (own_scale ? *own_scale : 1) *
           fmin(1, (double)group->cores / slots) *
           (1 - crowding * (1 - machine->platform->properties.loaded_speed));
}

int machine_domain_size(const Machine *machine, FailureDomain domain)
{
    return domain == DOMAIN_RACK    ? machine->platform->properties.nodes_per_rack
           : domain == DOMAIN_BOARD ? machine->platform->properties.nodes_per_board
                                    : 1;
}

HostRange machine_domain(const Machine *machine, FailureDomain domain, int host)
{
    int size = machine_domain_size(machine, domain);
    int first = host / size * size;
    return (HostRange){first, first + MIN(size, machine->platform->host_count - first)};
}

int machine_ranks_on(const Machine *machine, HostRange hosts)
{
    const int *first_on_host = machine->placement->first_on_host;
    return first_on_host[hosts.end] - first_on_host[hosts.first];
}
