#include "sim/workload/workload.h"

#include "solver/mesh/cube.h"
#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <math.h>

static RepairTime repair_time(NumberOrKeyword key)
{
    return key.keyword == KEYWORD_AUTO ? (RepairTime){.is_automatic = true}
                                       : (RepairTime){.seconds = key.seconds};
}

static bool check_equation(const Workload *workload, Scenario *scenario, GError **error)
{
    if (workload->problem.equation->multipliers == 0)
        return workload->cycle.multiplier_weight == DEFAULT_CYCLE.multiplier_weight ||
               FAIL(error, "%s: solver.pressure_weight needs problem.equation: stokes",
                    scenario_place(scenario, "solver.pressure_weight"));
    Pieces pieces = workload->mesh_file ? pieces_enclosed(workload->layout) : (Pieces){1, NULL};
    free(pieces.of_cell);
    return pieces.count == 1 || FAIL(error,
                                     "%s: the mesh is in %d pieces, whose pressures would be "
                                     "unrelated; give a mesh of one",
                                     scenario_place(scenario, "mesh.file"), pieces.count);
}

bool workload_init(Workload *workload, Scenario *scenario, const BaseMesh *base,
                   const Layout *layout, GError **error)
{
    bool is_automatic = scenario->recovery.n_healthy.keyword == KEYWORD_AUTO;
    bool has_n_faulty = scenario->recovery.n_faulty != UNSET;
    if (is_automatic && has_n_faulty)
        return FAIL(error, "%s: recovery.n_faulty needs a fixed recovery.n_healthy",
                    scenario_place(scenario, "recovery.n_faulty"));
    MeshSize size = {scenario->mesh.file ? 0 : scenario->mesh.cubes, scenario->mesh.refinements};
    *workload = (Workload){
        .base = base,
        .mesh = base->mesh,
        .mesh_file = scenario->mesh.file,
        .layout = layout,
        .size = size,
        .computed = size,
        .problem = problem_with_solution(scenario->problem.equation, scenario->problem.solution,
                                         &base->frame),
        .cycle = {scenario->solver.cycle, scenario->solver.pre, scenario->solver.post,
                  scenario->solver.coarse_tolerance, scenario->solver.pressure_weight,
                  scenario->solver.omega, scenario->solver.start},
        .tolerance = scenario->solver.tolerance,
        .max_cycles = scenario->solver.max_cycles,
        .strategy = scenario->recovery.strategy,
        .recovery = {.healthy_cycles = is_automatic ? 0 : scenario->recovery.n_healthy.whole,
                     .automatic = is_automatic,
                     .faulty_cycles = has_n_faulty ? scenario->recovery.n_faulty : 0,
                     .eta = scenario->recovery.eta,
                     .local = scenario->recovery.local},
        .communicator_time = repair_time(scenario->recovery.communicator_time),
        .setup_time = repair_time(scenario->recovery.setup_time),
        .detects_corruption = scenario->recovery.corruption == CORRUPTION_RECOVER,
    };
    workload->unknowns = workload_unknowns(workload, size);
    return check_equation(workload, scenario, error);
}

SolveSetup workload_solve_setup(const Workload *workload)
{
    return (SolveSetup){
        .region = {.layout = workload->layout,
                   .coarsest = COARSEST_REFINEMENT,
                   .finest = workload->size.refinements,
                   .cycle = workload->cycle,
                   .problem = &workload->problem},
        .recovery = workload->recovery,
        .tolerance = workload->tolerance,
        .max_cycles = workload->max_cycles,
    };
}

double workload_unknowns(const Workload *workload, MeshSize size)
{
    int n = 1 << size.refinements;
    const Equation *equation = workload->problem.equation;
    return workload->mesh_file ? equation_unknowns(equation, mesh_unknowns(workload->mesh, n),
                                                   mesh_nodes(workload->mesh, n))
                               : equation_unknowns(equation, cube_unknowns(size.cubes, n),
                                                   pow((double)size.cubes * n + 1, 3));
}

int workload_finest_sweeps(const Workload *workload)
{
    return (workload->cycle.pre_sweeps + workload->cycle.post_sweeps) *
           equation_sweeps(workload->problem.equation);
}

size_t workload_cell_values(const Workload *workload)
{
    return equation_cell_values(workload->problem.equation, 1 << workload->size.refinements);
}

static bool has_supermen(const Workload *workload, Strategy strategy)
{
    return strategy != STRATEGY_NONE && !strategy_rolls_back(strategy) &&
           (workload->recovery.automatic || workload->recovery.healthy_cycles > 0);
}

bool workload_solves_locally(const Workload *workload)
{
    return has_supermen(workload, workload->strategy);
}

int workload_spares_per_rank(const Workload *workload, Strategy strategy)
{
    return has_supermen(workload, strategy) ? (int)ceil(workload->recovery.eta) : 1;
}

double workload_seconds(const Machine *machine, int host, Work work)
{
    const PlatformProperties *costs = &machine->platform->properties;
    return (work.interior_flop + costs->surface_cost * work.surface_flop +
            costs->coarse_cost * work.coarse_flop + costs->visit_cost * work.visits) /
           machine_flop_per_s(machine, host);
}

typedef struct {
    bool is_corrected;
    Work before, after;
} CycleWork;

static void count_work(void *context, Work per_cell, int cells)
{
    (void)cells;
    CycleWork *work = context;
    Work *part = work->is_corrected ? &work->after : &work->before;
    *part = work_sum(*part, per_cell);
}

static bool note_correction(void *context, const Operation *operation)
{
    ((CycleWork *)context)->is_corrected |= operation->corrections > 0;
    return true;
}

double workload_share_after_correction(const Workload *workload, const Machine *machine)
{
    CycleWork work = {0};
    Hooks hooks = hooks_serial();
    hooks.context = &work;
    hooks.charge = count_work;
    hooks.proceed = note_correction;
    RegionSetup setup = workload_solve_setup(workload).region;
    setup.hooks = &hooks;
    multigrid_rehearse(&setup, &(Operation){.method = workload->cycle.cycle, .repeats = 1});
    multigrid_rehearse(&setup, &(Operation){.method = METHOD_NORM});
    int host = machine->placement->host_of_rank[0];
    return workload_seconds(machine, host, work.after) /
           workload_seconds(machine, host, work_sum(work.before, work.after));
}

float *workload_rank_positions(const Layout *layout)
{
    float *positions = NEW(float, 3 * (size_t)layout->team.count);
    for (Rank rank = 0; rank < layout->team.count; rank++) {
        int count = 0;
        const CellId *cells = layout_cells(layout, rank, &count);
        Point centre = {0, 0, 0};
        for (int i = 0; i < 4 * count; i++)
            centre =
                point_add(centre, 0.25 / count,
                          layout->mesh->vertices[layout->mesh->cells[cells[i / 4]].corner[i % 4]]);
        float *own = positions + 3 * (size_t)rank;
        own[0] = (float)centre.x;
        own[1] = (float)centre.y;
        own[2] = (float)centre.z;
    }
    return positions;
}

static double cell_bytes(const Workload *workload)
{
    return (double)(workload_cell_values(workload) * sizeof(double));
}

double *workload_node_bytes(const Workload *workload, const Machine *machine)
{
    const Placement *placement = machine->placement;
    const int *first_cell = workload->layout->first_cell;
    double *bytes = NEW(double, placement->node_count);
    for (int node = 0; node < placement->node_count; node++) {
        int count = 0;
        const int *ranks = placement_ranks_on(placement, placement->host_of_node[node], &count);
        for (int i = 0; i < count; i++)
            bytes[node] += (first_cell[ranks[i] + 1] - first_cell[ranks[i]]) * cell_bytes(workload);
    }
    return bytes;
}

CheckpointPolicy workload_checkpoint_policy(const Workload *workload, const Machine *machine,
                                            const FaultSchedule *faults, double partner_copy_s,
                                            double cycle_s)
{
    return checkpoint_policy(
        &workload->checkpoints, machine, faults,
        (SavedState){workload->mesh->cell_count * cell_bytes(workload), partner_copy_s, cycle_s});
}

static bool locate_in_cube(const Workload *workload, const EventKeys *event, CellId *cell,
                           GError **error)
{
    int m = workload->size.cubes;
    const int *cube = event->cube.triple;
    CubePlace place = {.tet = event->tet};
    if (workload->mesh_file)
        return FAIL(error,
                    "%s: a mesh from a file has no cubes; give 'tet' alone, 'rank' or 'node'",
                    event->place);
    if (event->tet == UNSET || event->tet >= TETS_PER_CUBE)
        return FAIL(error, "%s: a fault in a cube needs 'tet', from 0 to 5", event->place);
    for (int axis = 0; axis < 3; axis++) {
        place.cube[axis] = event->cube.keyword == KEYWORD_CENTRE ? m / 2 : cube[axis];
        if (place.cube[axis] >= m)
            return FAIL(error,
                        "%s: cube [%d, %d, %d] is outside the mesh, whose cubes go from "
                        "[0, 0, 0] to [%d, %d, %d]",
                        event->place, cube[0], cube[1], cube[2], m - 1, m - 1, m - 1);
    }
    *cell = cube_cell(m, place);
    return true;
}

static bool locate_cell(const void *context, const EventKeys *event, CellId *cell, GError **error)
{
    const Workload *workload = context;
    if (scenario_event_has_cube(event))
        return locate_in_cube(workload, event, cell, error);
    *cell = event->tet;
    return event->tet < workload->mesh->cell_count ||
           FAIL(error, "%s: tet %d is outside the mesh, whose tetrahedra go from 0 to %d",
                event->place, event->tet, workload->mesh->cell_count - 1);
}

SubdomainLocator workload_locator(const Workload *workload)
{
    return (SubdomainLocator){locate_cell, workload, false};
}

GArray *workload_struck_cells(const Workload *workload, const Machine *machine, const Fault *fault)
{
    GArray *cells = g_array_new(false, false, sizeof(CellId));
    if (fault->target == TARGET_SUBDOMAIN)
        return g_array_append_val(cells, fault->index);
    const Rank *ranks = fault_ranks(fault, machine);
    for (int i = fault_rank_count(fault, machine); i-- > 0;) {
        int count = 0;
        const CellId *own = layout_cells(workload->layout, ranks[i], &count);
        g_array_append_vals(cells, own, (guint)count);
    }
    return cells;
}
