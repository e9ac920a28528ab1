#include "sim/faults/events.h"

#include "sim/faults/distribution.h"
#include "sim/scenario/keys.h"

#include <math.h>

static const double LEAST_SLOWDOWN_SCALE = 1e-9;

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
    if (event->rank >= machine->placement->ranks && !locator.adds_ranks)
        return FAIL(error, "%s: rank %d is outside the job, whose ranks go from 0 to %d",
                    event->place, event->rank, machine->placement->ranks - 1);
    return true;
}

static FaultKind kind_of(const EventKeys *event)
{
    return event->kind == UNSET ? KIND_CRASH : (FaultKind)event->kind;
}

static bool check_keys_of_kind(const EventKeys *event, GError **error)
{
    static const struct {
        const char *key;
        FaultKind kind;
    } OWN_KEYS[] = {
        {"exchange", KIND_CRASH},       {"link", KIND_SLOWDOWN},
        {"from", KIND_SLOWDOWN},        {"to", KIND_SLOWDOWN},
        {"speed_scale", KIND_SLOWDOWN}, {"bandwidth_scale", KIND_SLOWDOWN},
        {"duration", KIND_SLOWDOWN},    {"bit", KIND_BIT_FLIP},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(OWN_KEYS); i++)
        if (OWN_KEYS[i].kind != kind_of(event) &&
            key_has_value(key_find(EVENT_KEYS, OWN_KEYS[i].key), event))
            return FAIL(error, "%s: '%s' does not apply to a %s; remove it, or give 'kind: %s'",
                        event->place, OWN_KEYS[i].key, FAULT_KIND_WORDS[kind_of(event)],
                        FAULT_KIND_WORDS[OWN_KEYS[i].kind]);
    return true;
}

static bool set_trigger(Scenario *scenario, const EventKeys *event, Fault *fault, GError **error)
{
    if (event->after_cycle == UNSET && event->at_s == UNSET)
        return FAIL(error, "%s: a fault needs a time: 'after_cycle' or 'at'", event->place);
    *fault = event->after_cycle == UNSET
                 ? (Fault){TRIGGER_TIME, .at_s = event->at_s}
                 : (Fault){TRIGGER_CYCLE, .after_cycle = event->after_cycle};
    fault->kind = kind_of(event);
    if (event->exchange == UNSET)
        return true;
    fault->exchange = event->exchange;
    int steps = scenario->mesh.refinements > 2 ? scenario->solver.pre + scenario->solver.post : 0;
    int sweeps = steps * equation_sweeps(equation_of_kind(scenario->problem.equation));
    if (event->after_cycle == UNSET || scenario->faults.timing != TIMING_INSTANT)
        return FAIL(error, "%s: 'exchange' needs 'after_cycle', and faults.timing: instant",
                    event->place);
    return event->exchange <= sweeps ||
           FAIL(error,
                "%s: exchange %d is outside the cycle, which has %d sweeps on the finest grid",
                event->place, event->exchange, sweeps);
}

static bool set_slowdown(const Machine *machine, const EventKeys *event, Slowdown *slowdown,
                         GError **error)
{
    bool is_on_links = slowdown->is_on_links = event->link || event->from || event->to;
    slowdown->scale = is_on_links ? event->bandwidth_scale : event->speed_scale;
    slowdown->duration_s = event->duration_s == UNSET ? HUGE_VAL : event->duration_s;
    if (event->rank != UNSET || event->tet != UNSET || scenario_event_has_cube(event) ||
        slowdown->scale == UNSET ||
        (is_on_links ? event->speed_scale : event->bandwidth_scale) != UNSET)
        return FAIL(error,
                    "%s: a slowdown needs either 'speed_scale' with a 'node', 'host', 'board' or "
                    "'rack', or 'bandwidth_scale' with a 'link', or with 'from' and 'to'",
                    event->place);
    if (slowdown->scale < LEAST_SLOWDOWN_SCALE)
        return FAIL(error, "%s: %s; give at least %g, or make it a crash", event->place,
                    is_on_links ? "a bandwidth of 0 cannot be simulated: routes are static, and "
                                  "SimGrid lets a transfer over such a link finish at full speed"
                                : "a node with a speed of 0 would hold the job up for ever",
                    LEAST_SLOWDOWN_SCALE);
    if (!is_on_links)
        return locate(machine, (SubdomainLocator){0}, event, &slowdown->fault, error);
    return machine_find_links(
        machine, &(WeakLinkKeys){event->place, event->link, event->from, event->to, 1, 1},
        &slowdown->links, error);
}

/* A flip on a node is one in a rank that starts there. */
static bool set_bit_flip(const Machine *machine, const EventKeys *event, gsl_rng *generator,
                         Fault *fault, GError **error)
{
    double rank_draw = gsl_rng_uniform(generator);
    fault_draw_bit_flip(fault, generator);
    fault->bit = event->bit == UNSET ? fault->bit : event->bit;
    if (fault->domain == DOMAIN_RANK)
        return true;
    int count = fault_rank_count(fault, machine);
    if (count == 0)
        return FAIL(error, "%s: no working rank is there, so it has no value whose bit could flip",
                    event->place);
    fault->index = fault_ranks(fault, machine)[(int)(rank_draw * count)];
    fault->target = TARGET_RANK;
    fault->domain = DOMAIN_RANK;
    return true;
}

bool events_to_faults(Scenario *scenario, const Machine *machine, SubdomainLocator locator,
                      GArray *faults, GArray *slowdowns, GError **error)
{
    const GArray *events = scenario->faults.events;
    gsl_rng *generator = random_generator(scenario->seed, USE_BIT_FLIPS);
    bool is_valid = true;
    for (guint i = 0; is_valid && i < events->len; i++) {
        const EventKeys *event = &g_array_index(events, EventKeys, i);
        Slowdown slowdown = {0};
        Fault *fault = &slowdown.fault;
        is_valid = check_keys_of_kind(event, error) && set_trigger(scenario, event, fault, error);
        if (fault->kind == KIND_SLOWDOWN) {
            is_valid = is_valid && set_slowdown(machine, event, &slowdown, error);
            g_array_append_val(slowdowns, slowdown);
            continue;
        }
        is_valid =
            is_valid && locate(machine, locator, event, fault, error) &&
            (fault->kind == KIND_CRASH || set_bit_flip(machine, event, generator, fault, error));
        g_array_append_vals(faults, fault, 1);
    }
    gsl_rng_free(generator);
    return is_valid;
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
