#include "sim/faults/strike.h"

#include "solver/mesh/cube.h"

static bool locate_in_cube(const Scenario *scenario, const FaultEvent *event, Strike *strike,
                           GError **error)
{
    int m = scenario->mesh.cubes;
    CubePlace place = {.tet = event->tet};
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

static bool locate(const Scenario *scenario, const Mesh *mesh, const FaultEvent *event,
                   Strike *strike, GError **error)
{
    if (event->cube[0] != UNSET)
        return locate_in_cube(scenario, event, strike, error);
    if ((event->tet != UNSET) + (event->rank != UNSET) + (event->node != UNSET) != 1)
        return FAIL(error, "%s: a fault needs one place: 'cube' and 'tet', 'rank' or 'node'",
                    event->place);
    strike->target = event->rank != UNSET   ? TARGET_RANK
                     : event->node != UNSET ? TARGET_NODE
                                            : TARGET_CELL;
    strike->index = MAX(event->tet, MAX(event->rank, event->node));
    if (event->tet >= mesh->cell_count)
        return FAIL(error, "%s: tet %d is outside the mesh, whose tetrahedra go from 0 to %d",
                    event->place, event->tet, mesh->cell_count - 1);
    if (event->rank >= scenario->job.ranks)
        return FAIL(error, "%s: rank %d is outside the job, whose ranks go from 0 to %d",
                    event->place, event->rank, scenario->job.ranks - 1);
    return true;
}

bool strikes_from_events(const Scenario *scenario, const Mesh *mesh, GArray *strikes,
                         GError **error)
{
    const FaultEvent *events = scenario->faults.events.items;
    for (int i = 0; i < scenario->faults.events.count; i++) {
        Strike strike = {events[i].after_cycle, events[i].at_s, TARGET_CELL, 0};
        if (strike.after_cycle == UNSET && strike.at_s == UNSET)
            return FAIL(error, "%s: a fault needs a time: 'after_cycle' or 'at'", events[i].place);
        if (!locate(scenario, mesh, &events[i], &strike, error))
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

/* A spare node holds nothing at first, so a mistyped node number never adds spare nodes. */
static bool hits_rank(const Strike *strike, const Placement *placement, Rank rank)
{
    if (strike->target == TARGET_RANK)
        return rank == strike->index;
    return strike->index < placement->node_count &&
           placement->host_of_rank[rank] == placement->host_of_node[strike->index];
}

int strike_ranks(const Strike *strike, const Layout *layout, const Placement *placement)
{
    if (strike->target == TARGET_CELL || strike->target == TARGET_RANK)
        return 1;
    int ranks = 0;
    for (Rank rank = 0; rank < layout->team.count; rank++)
        ranks += hits_rank(strike, placement, rank);
    return ranks;
}

GArray *strike_cells(const Strike *strike, const Layout *layout, const Placement *placement)
{
    GArray *cells = g_array_new(false, false, sizeof(CellId));
    if (strike->target == TARGET_CELL)
        return g_array_append_val(cells, strike->index);
    for (CellId cell = 0; cell < layout->mesh->cell_count; cell++)
        if (hits_rank(strike, placement, layout->rank_of[cell]))
            g_array_append_val(cells, cell);
    return cells;
}

json_t *strike_where(const Strike *strike, const Scenario *scenario)
{
    if (strike->target != TARGET_CELL)
        return json_pack("{s:i}", strike->target == TARGET_RANK ? "rank" : "node", strike->index);
    CubePlace place = cube_place(scenario->mesh.cubes, strike->index);
    return json_pack("{s:[iii], s:i}", "cube", place.cube[0], place.cube[1], place.cube[2], "tet",
                     place.tet);
}
