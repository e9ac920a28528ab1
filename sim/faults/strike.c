#include "sim/faults/strike.h"

#include "solver/mesh/cube.h"

static bool locate_in_cube(const Scenario *scenario, const FaultEvent *event, Strike *strike,
                           GError **error)
{
    int m = scenario->mesh.cubes;
    CubePlace place = {.tet = event->tet};
    if (scenario->mesh.file)
        return FAIL(error,
                    "%s: a mesh from a file has no cubes; give 'tet' alone, 'rank' or 'node'",
                    event->place);
    if (event->tet == UNSET || event->tet >= TETS_PER_CUBE)
        return FAIL(error, "%s: a fault in a cube needs 'tet', from 0 to 5", event->place);
    for (int axis = 0; axis < 3; axis++) {
        place.cube[axis] = event->cube[0] == CUBE_CENTRE ? m / 2 : event->cube[axis];
        if (place.cube[axis] >= m)
            return FAIL(error,
                        "%s: cube [%d, %d, %d] is outside the mesh, whose cubes go from "
                        "[0, 0, 0] to [%d, %d, %d]",
                        event->place, event->cube[0], event->cube[1], event->cube[2], m - 1, m - 1,
                        m - 1);
    }
    strike->index = cube_cell(m, place);
    return true;
}

static int domain_size(const Platform *platform, Domain domain)
{
    return domain == DOMAIN_RACK    ? platform->properties.nodes_per_rack
           : domain == DOMAIN_BOARD ? platform->properties.nodes_per_board
                                    : 1;
}

static bool locate_on_platform(const Platform *platform, const FaultEvent *event, Strike *strike,
                               GError **error)
{
    strike->target = TARGET_HOST;
    strike->domain = event->host ? DOMAIN_NODE : event->board != UNSET ? DOMAIN_BOARD : DOMAIN_RACK;
    if (event->host) {
        strike->index = platform_find_host(platform, event->host, event->place, error);
        return strike->index >= 0;
    }
    int size = domain_size(platform, strike->domain);
    int number = MAX(event->board, event->rack);
    int last = (platform->host_count - 1) / size;
    if (number > last)
        return FAIL(error, "%s: %s %d is outside the platform, where they go from 0 to %d",
                    event->place, scenario_word("faults.random.domain", (int)strike->domain),
                    number, last);
    strike->index = number * size;
    return true;
}

static bool locate(const Scenario *scenario, const Mesh *mesh, const Platform *platform,
                   const FaultEvent *event, Strike *strike, GError **error)
{
    if (event->cube[0] != UNSET)
        return locate_in_cube(scenario, event, strike, error);
    bool on_platform = event->host || event->board != UNSET || event->rack != UNSET;
    if (on_platform + (event->tet != UNSET) + (event->rank != UNSET) + (event->node != UNSET) != 1)
        return FAIL(error,
                    "%s: a fault needs one place: 'cube' and 'tet', 'rank', 'node', 'host', "
                    "'board' or 'rack'",
                    event->place);
    if (on_platform)
        return locate_on_platform(platform, event, strike, error);
    strike->target = event->rank != UNSET   ? TARGET_RANK
                     : event->node != UNSET ? TARGET_NODE
                                            : TARGET_CELL;
    strike->domain = strike->target == TARGET_NODE ? DOMAIN_NODE : DOMAIN_RANK;
    strike->index = MAX(event->tet, MAX(event->rank, event->node));
    if (event->tet >= mesh->cell_count)
        return FAIL(error, "%s: tet %d is outside the mesh, whose tetrahedra go from 0 to %d",
                    event->place, event->tet, mesh->cell_count - 1);
    if (event->rank >= scenario->job.ranks)
        return FAIL(error, "%s: rank %d is outside the job, whose ranks go from 0 to %d",
                    event->place, event->rank, scenario->job.ranks - 1);
    return true;
}

bool strikes_from_events(const Scenario *scenario, const Mesh *mesh, const Platform *platform,
                         GArray *strikes, GError **error)
{
    const FaultEvent *events = scenario->faults.events.items;
    for (int i = 0; i < scenario->faults.events.count; i++) {
        Strike strike = {events[i].after_cycle, events[i].at_s, TARGET_CELL, 0, DOMAIN_RANK};
        if (strike.after_cycle == UNSET && strike.at_s == UNSET)
            return FAIL(error, "%s: a fault needs a time: 'after_cycle' or 'at'", events[i].place);
        if (!locate(scenario, mesh, platform, &events[i], &strike, error))
            return false;
        g_array_append_val(strikes, strike);
    }
    return true;
}

bool strikes_check_nodes(const Scenario *scenario, const Placement *placement, GError **error)
{
    const FaultEvent *events = scenario->faults.events.items;
    int nodes = placement->node_count + scenario->spares.nodes;
    for (int i = 0; i < scenario->faults.events.count; i++)
        if (events[i].node >= nodes)
            return FAIL(error,
                        "%s: node %d is outside the job, which has %d working and %d spare "
                        "nodes, numbered from 0",
                        events[i].place, events[i].node, placement->node_count,
                        scenario->spares.nodes);
    return true;
}

HostRange domain_hosts(const Platform *platform, Domain domain, int host)
{
    int size = domain_size(platform, domain);
    int first = host / size * size;
    return (HostRange){first, first + MIN(size, platform->host_count - first)};
}

HostRange strike_hosts(const Strike *strike, const Platform *platform, const Placement *placement)
{
    if (strike->target == TARGET_RANK || strike->target == TARGET_HOST)
        return domain_hosts(platform, strike->domain,
                            strike->target == TARGET_RANK ? placement->host_of_rank[strike->index]
                                                          : strike->index);
    bool is_working = strike->target == TARGET_NODE && strike->index < placement->node_count;
    return is_working
               ? domain_hosts(platform, strike->domain, placement->host_of_node[strike->index])
               : (HostRange){0, 0};
}

int strike_ranks(const Strike *strike, const Platform *platform, const Placement *placement)
{
    if (strike->domain == DOMAIN_RANK)
        return 1;
    HostRange hosts = strike_hosts(strike, platform, placement);
    return placement->first_on_host[hosts.end] - placement->first_on_host[hosts.first];
}

GArray *strike_cells(const Strike *strike, const Platform *platform, const Placement *placement,
                     const Layout *layout)
{
    GArray *cells = g_array_new(false, false, sizeof(CellId));
    if (strike->target == TARGET_CELL)
        return g_array_append_val(cells, strike->index);
    const Rank *ranks =
        strike->domain == DOMAIN_RANK
            ? &strike->index
            : placement->ranks_by_host +
                  placement->first_on_host[strike_hosts(strike, platform, placement).first];
    for (int i = strike_ranks(strike, platform, placement); i-- > 0;) {
        int count = 0;
        const CellId *own = layout_cells(layout, ranks[i], &count);
        g_array_append_vals(cells, own, (guint)count);
    }
    return cells;
}

json_t *strike_where(const Strike *strike, const Scenario *scenario, const Platform *platform,
                     int host)
{
    if (strike->domain >= DOMAIN_BOARD)
        return json_pack("{s:i}", scenario_word("faults.random.domain", (int)strike->domain),
                         host / domain_size(platform, strike->domain));
    if (strike->target == TARGET_NODE || strike->target == TARGET_IDLE_SPARE)
        return json_pack("{s:i}", "node", strike->index);
    if (strike->domain == DOMAIN_NODE) {
        g_autofree char *name = platform_host_name(platform, host);
        return json_pack("{s:o}", "host", json_text(name));
    }
    if (strike->target == TARGET_RANK)
        return json_pack("{s:i}", "rank", strike->index);
    if (scenario->mesh.file)
        return json_pack("{s:i}", "tet", strike->index);
    CubePlace place = cube_place(scenario->mesh.cubes, strike->index);
    return json_pack("{s:[iii], s:i}", "cube", place.cube[0], place.cube[1], place.cube[2], "tet",
                     place.tet);
}
