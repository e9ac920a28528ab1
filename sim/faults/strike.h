/* A fault that is due to happen: when, and to what. */
#pragma once

#include "sim/platform/placement.h"
#include "solver/mesh/layout.h"

typedef enum {
    TARGET_CELL, /* its rank dies too if it holds no other */
    TARGET_RANK,
    TARGET_NODE, /* of the job: working nodes, then spare ones */
} Target;

typedef struct {
    int after_cycle; /* or UNSET, and then at_s counts */
    double at_s;
    Target target;
    int index;
} Strike;

/* Appends the scenario's listed faults, after checking all but their nodes. */
bool strikes_from_events(const Scenario *scenario, const Mesh *mesh, GArray *strikes,
                         GError **error);

/* Checks the listed nodes, once the number of spare nodes is settled. */
bool strikes_check_nodes(const Scenario *scenario, const Placement *placement, GError **error);

/* How many ranks lose data, at most. */
int strike_ranks(const Strike *strike, const Layout *layout, const Placement *placement);

/* The cells that it would destroy in the job's first layout. */
GArray *strike_cells(const Strike *strike, const Layout *layout, const Placement *placement);

/* The place, in the keys of a scenario's event. */
json_t *strike_where(const Strike *strike, const Scenario *scenario);
