#include "sim/faults/events.h"

static bool locate_package(const Machine *machine, const EventKeys *event, Fault *fault,
                           GError **error)
{
    fault->target = TARGET_HOST;
    fault->domain = event->board != UNSET ? DOMAIN_BOARD : DOMAIN_RACK;
    int size = machine_domain_size(machine, fault->domain);
    int number = MAX(event->board, event->rack);
    int last = (machine->platform->host_count - 1) / size;
    if (number > last)
        return FAIL(error, "%s: %s %d is outside the platform, where they go from 0 to %d",
                    event->place, DOMAIN_WORDS[fault->domain], number, last);
    fault->index = number * size;
    return true;
}

static bool locate(const Machine *machine, SubdomainLocator locator, const EventKeys *event,
                   Fault *fault, GError **error)
{
    bool is_subdomain = scenario_event_has_cube(event) || event->tet != UNSET;
    bool is_package = event->board != UNSET || event->rack != UNSET;
    int places = is_subdomain + is_package + (event->host != NULL) + (event->rank != UNSET) +
                 (event->node != UNSET);
    if (places != 1)
        return FAIL(error,
                    "%s: a fault needs one place: 'cube' and 'tet', 'rank', 'node', 'host', "
                    "'board' or 'rack'",
                    event->place);
    if (is_package)
        return locate_package(machine, event, fault, error);
    if (is_subdomain) {
        fault->target = TARGET_SUBDOMAIN;
        fault->domain = DOMAIN_RANK;
        return locator.locate(locator.workload, event, &fault->index, error);
    }
    if (event->host) {
        fault->target = TARGET_HOST;
        fault->domain = DOMAIN_NODE;
        fault->index = platform_find_host(machine->platform, event->host, event->place, error);
        return fault->index >= 0;
    }
    fault->target = event->rank != UNSET ? TARGET_RANK : TARGET_NODE;
    fault->domain = event->rank != UNSET ? DOMAIN_RANK : DOMAIN_NODE;
    fault->index = MAX(event->rank, event->node);
    if (event->rank >= machine->placement->ranks)
        return FAIL(error, "%s: rank %d is outside the job, whose ranks go from 0 to %d",
                    event->place, event->rank, machine->placement->ranks - 1);
    return true;
}

bool events_to_faults(const GArray *events, const Machine *machine, SubdomainLocator locator,
                      GArray *faults, GError **error)
{
    for (guint i = 0; i < events->len; i++) {
        const EventKeys *event = &g_array_index(events, EventKeys, i);
        if (event->after_cycle == UNSET && event->at_s == UNSET)
            return FAIL(error, "%s: a fault needs a time: 'after_cycle' or 'at'", event->place);
        Fault fault = event->after_cycle == UNSET
                          ? (Fault){TRIGGER_TIME, .at_s = event->at_s}
                          : (Fault){TRIGGER_CYCLE, .after_cycle = event->after_cycle};
        if (!locate(machine, locator, event, &fault, error))
            return false;
        g_array_append_val(faults, fault);
    }
    return true;
}

bool events_check_nodes(const GArray *events, const Machine *machine, GError **error)
{
    int working = machine->placement->node_count;
    for (guint i = 0; i < events->len; i++) {
        const EventKeys *event = &g_array_index(events, EventKeys, i);
        if (event->node >= working + machine->spares.nodes)
            return FAIL(error,
                        "%s: node %d is outside the job, which has %d working and %d spare "
                        "nodes, numbered from 0",
                        event->place, event->node, working, machine->spares.nodes);
    }
    return true;
}
