/* The faults that a scenario lists. */
#pragma once

#include "sim/faults/slowdowns.h"

/* How the workload finds the subdomain that an event's `cube` or `tet` names. */
typedef struct {
    bool (*locate)(const void *workload, const EventKeys *event, int *subdomain, GError **error);
    const void *workload;
    bool adds_ranks; /* so that an event may name one beyond those that it starts with */
} SubdomainLocator;

/* Appends a Fault or a Slowdown for each of the scenario's events, after checking all but their
 * nodes. */
bool events_to_faults(Scenario *scenario, const Machine *machine, SubdomainLocator locator,
                      GArray *faults, GArray *slowdowns, GError **error);

/* Checks their nodes, once the machine has its spare ones. */
bool events_check_nodes(const GArray *events, const Machine *machine, GError **error);
