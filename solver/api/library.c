/* The functions of exafault.h. */
#include "solver/api/exafault.h"

#include "solver/api/supervision.h"
#include "solver/equations/poisson.h"
#include "solver/equations/stokes.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/support/memory.h"

#include <limits.h>
#include <stdlib.h>

struct ExafaultMesh {
    Mesh *mesh;
};

static ExafaultMesh *wrap(Mesh *mesh)
{
    return mesh ? memory_copied(&(ExafaultMesh){mesh}, 1, sizeof(ExafaultMesh)) : NULL;
}

ExafaultMesh *exafault_mesh_of_cubes(int cubes_per_side)
{
    return wrap(cubes_per_side >= 1 && cubes_per_side <= 200 ? cube_mesh_create(cubes_per_side)
                                                             : NULL);
}

ExafaultMesh *exafault_mesh_create(const double *coordinates, int vertex_count,
                                   const int *tetrahedra, int tetrahedron_count)
{
    if (tetrahedron_count < 1 || tetrahedron_count > INT_MAX / 4 || vertex_count == INT_MAX)
        return NULL;
    for (int i = 0; i < 4 * tetrahedron_count; i++)
        if (tetrahedra[i] < 0 || tetrahedra[i] >= vertex_count)
            return NULL;
    MeshDefect defect;
    return wrap(mesh_create((const Point *)coordinates, vertex_count, (const Cell *)tetrahedra,
                            tetrahedron_count, &defect));
}

void exafault_mesh_destroy(ExafaultMesh *mesh)
{
    if (mesh)
        mesh_destroy(mesh->mesh);
    free(mesh);
}

ExafaultOptions exafault_default_options(void)
{
    return (ExafaultOptions){.refinements = 5,
                             .tolerance = 1e-13,
                             .max_cycles = 100,
                             .strategy = EXAFAULT_DIRICHLET_NEUMANN,
                             .healthy_cycles = 2,
                             .supermen = 4};
}

ExafaultStokes exafault_default_stokes(void)
{
    return (ExafaultStokes){.pressure_weight = DEFAULT_CYCLE.multiplier_weight};
}

static void post(void *context, Exchange *exchange)
{
    transport_post(&((Session *)context)->transport, exchange);
}

static bool complete(void *context, Exchange *exchange)
{
    Session *session = context;
    session->is_interrupted |= !transport_complete(&session->transport, exchange);
    return !session->is_interrupted;
}

static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    Session *session = context;
    session->is_interrupted |= !transport_reduce(&session->transport, team, sums, count);
    return !session->is_interrupted;
}

#ifdef EXAFAULT_SIMULATED_MPI
static void charge(void *context, Work per_cell, int cells)
{
    (void)context;
    exafault_compute(cells *
                     (per_cell.interior_flop + per_cell.surface_flop + per_cell.coarse_flop));
}
#endif

static void report(void *context, Event event, const SolveState *state)
{
    (void)context, (void)event, (void)state;
}

static void boundary_value(const void *data, Point at, double *values)
{
    const Session *session = data;
    const ExafaultOptions *options = session->options;
    if (session->stokes)
        session->stokes->boundary(options->user, at.x, at.y, at.z, values);
    else
        *values = options->boundary(options->user, at.x, at.y, at.z);
}

static void source_value(const void *data, Point at, double *values)
{
    const Session *session = data;
    const ExafaultOptions *options = session->options;
    if (session->stokes)
        session->stokes->force(options->user, at.x, at.y, at.z, values);
    else
        *values = options->source(options->user, at.x, at.y, at.z);
}

static void visit_nodes(const Session *session, const Region *region)
{
    const ExafaultOptions *options = session->options;
    int n = region_finest(region)->n;
    if (session->stokes ? !session->stokes->visit : !options->visit)
        return;
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        Point corners[4];
        region_corners(region, cell, corners);
        size_t node = 0;
        for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w)) {
            Point at = lattice_position(corners, n, w.node);
            double values[MOST_COMPONENTS];
            data_at_node(region, cell, node++, values);
            if (session->stokes)
                session->stokes->visit(options->user, at.x, at.y, at.z, values, values[PRESSURE]);
            else
                options->visit(options->user, at.x, at.y, at.z, *values);
        }
    }
}

static void run(Session *session, const Supervision *supervision, const Equation *equation)
{
    const ExafaultOptions *options = session->options;
    const ExafaultStokes *stokes = session->stokes;
    bool has_source = stokes ? stokes->force != NULL : options->source != NULL;
    Problem problem = {equation, 1, boundary_value, has_source ? source_value : NULL,
                       .data = session};
    CycleSettings cycle = DEFAULT_CYCLE;
    cycle.multiplier_weight = stokes ? stokes->pressure_weight : 0;
    Hooks hooks = {.context = session, .post = post, .complete = complete, .reduce = reduce};
#ifdef EXAFAULT_SIMULATED_MPI
    hooks.charge = charge;
    session->transport.yields = false;
#endif
    SolveSetup setup = {
        .region = {session->layout, session->transport.rank, COARSEST_REFINEMENT,
                   options->refinements, cycle, &problem, &hooks},
        .recovery = {.healthy_cycles = options->healthy_cycles, .eta = options->supermen},
        .tolerance = options->tolerance,
        .max_cycles = options->max_cycles,
        .supervisor = supervision->supervisor,
    };
    setup.supervisor.report = report;
    Region *region = NULL;
    supervision->end(session, solve_run(&setup, &region));
    if (region && session->status != EXAFAULT_OUT_OF_SPARES)
        visit_nodes(session, region);
    region_destroy(region);
}

static bool are_usable(const ExafaultMesh *mesh, const ExafaultOptions *options, int size)
{
    return mesh && options && options->refinements >= COARSEST_REFINEMENT &&
           options->refinements <= 10 && options->spare_ranks >= 0 && options->spare_ranks < size &&
           size - options->spare_ranks <= mesh->mesh->cell_count &&
           options->strategy <= EXAFAULT_DIRICHLET_NEUMANN && options->healthy_cycles >= 0 &&
           options->supermen >= 1 && options->supermen <= 64;
}

static ExafaultResult solve(MPI_Comm comm, const ExafaultMesh *mesh, const ExafaultOptions *options,
                            const ExafaultStokes *stokes)
{
    const Equation *equation = stokes ? &STOKES : &POISSON;
    Session session = {.options = options, .stokes = stokes};
    MPI_Comm_size(comm, &session.size);
    if (!are_usable(mesh, options, session.size))
        return (ExafaultResult){.status = EXAFAULT_BAD_ARGUMENT};
    const Supervision *supervision = supervision_with_ulfm();
    supervision = supervision ? supervision : &DECLARED_LOSSES;
    supervision->begin(&session, comm);
    Layout *layout =
        region_fit_layout(layout_blocks(mesh->mesh, session.size - options->spare_ranks), equation);
    session.layout = layout;
    session.is_gone = NEW(bool, session.size);
    run(&session, supervision, equation);

    for (int i = 0; i < session.incident_count; i++)
        incident_destroy(session.incidents[i]);
    free(session.incidents);
    layout_destroy(layout);
    free(session.is_gone);
    return (ExafaultResult){session.status, session.state.cycles,
                            session.incident_count - session.abandoned_count,
                            session.state.residual};
}

ExafaultResult exafault_solve(MPI_Comm comm, const ExafaultMesh *mesh,
                              const ExafaultOptions *options)
{
    return options && options->boundary ? solve(comm, mesh, options, NULL)
                                        : (ExafaultResult){.status = EXAFAULT_BAD_ARGUMENT};
}

ExafaultResult exafault_solve_stokes(MPI_Comm comm, const ExafaultMesh *mesh,
                                     const ExafaultOptions *options, const ExafaultStokes *stokes)
{
    return stokes && stokes->boundary && stokes->pressure_weight > 0 && stokes->pressure_weight <= 1
               ? solve(comm, mesh, options, stokes)
               : (ExafaultResult){.status = EXAFAULT_BAD_ARGUMENT};
}
