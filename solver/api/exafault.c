#include "solver/api/exafault.h"

#include "solver/comm/transport.h"
#include "solver/equations/poisson.h"
#include "solver/equations/stokes.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/recovery/solve.h"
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

/* What the first working rank tells the idle ones: a loss, or without a victim the end. */
typedef struct {
    Rank victim;
    SolveState state;
    ExafaultStatus status;
} News;

typedef struct {
    Transport transport;
    const ExafaultOptions *options;
    const ExafaultStokes *stokes; /* NULL for Poisson's equation */
    int size;
    const Layout *layout;
    Incident **incidents;
    int incident_count;
    Rank next_spare; /* heirs are taken in order, and the other supermen follow them */
    bool just_recovered;
    News last;
} Session;

static void post(void *context, Exchange *exchange)
{
    transport_post(&((Session *)context)->transport, exchange);
}

static bool complete(void *context, Exchange *exchange)
{
    transport_complete(&((Session *)context)->transport, exchange);
    return true;
}

static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    transport_reduce(&((Session *)context)->transport, team, sums, count);
    return true;
}

static const Incident *replace(Session *session, Rank victim)
{
    const ExafaultOptions *options = session->options;
    Loss loss = {.strategy = (Strategy)options->strategy};
    loss.lost = layout_cells(session->layout, victim, &loss.lost_count);
    int idle = session->size - session->next_spare;
    if (options->strategy != EXAFAULT_DO_NOTHING && options->healthy_cycles > 0) {
        loss.superman_count = options->supermen < idle ? options->supermen : idle;
        loss.splits = split_depth(loss.lost_count, loss.superman_count);
    }
    Rank *ranks = NEW(Rank, loss.lost_count + loss.superman_count);
    for (int i = 0; i < loss.lost_count + loss.superman_count; i++)
        ranks[i] = session->next_spare + (i < loss.lost_count ? 0 : i - loss.lost_count);
    loss.heirs = ranks;
    loss.supermen = ranks + loss.lost_count;
    Incident *incident = *APPEND(session->incidents, session->incident_count) =
        incident_create(session->layout, &loss);
    free(ranks);
    session->next_spare++;
    session->layout = incident->after;
    session->just_recovered = true;
    return incident;
}

static FaultNotice review(void *context, const SolveState *state)
{
    Session *session = context;
    const ExafaultOptions *options = session->options;
    bool asks = options->failed_rank && state->cycles > 0 && !session->just_recovered;
    session->just_recovered = false;
    session->last =
        (News){asks ? options->failed_rank(options->user, state->cycles, state->residual) : NO_RANK,
               *state, EXAFAULT_CONVERGED};
    if (team_find(&session->layout->team, session->last.victim) < 0)
        return (FaultNotice){0};
    if (session->next_spare == session->size)
        return (FaultNotice){.out_of_spares = true};
    transport_tell_others(&session->transport, &session->layout->team, &session->last,
                          sizeof(News));
    return (FaultNotice){.incident = replace(session, session->last.victim)};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Session *session = context;
    for (;;) {
        transport_hear(&session->transport, &session->layout->team, &session->last, sizeof(News));
        if (session->last.victim == NO_RANK)
            return NULL;
        const Incident *incident = replace(session, session->last.victim);
        *state = session->last.state;
        if (incident_involves(incident, session->transport.rank))
            return incident;
    }
}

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

static void run(Session *session, const Equation *equation)
{
    const ExafaultOptions *options = session->options;
    const ExafaultStokes *stokes = session->stokes;
    bool has_source = stokes ? stokes->force != NULL : options->source != NULL;
    Problem problem = {equation, 1, boundary_value, has_source ? source_value : NULL,
                       .data = session};
    CycleSettings cycle = DEFAULT_CYCLE;
    cycle.multiplier_weight = stokes ? stokes->pressure_weight : 0;
    Hooks hooks = {.context = session, .post = post, .complete = complete, .reduce = reduce};
    SolveSetup setup = {
        .region = {session->layout, session->transport.rank, COARSEST_REFINEMENT,
                   options->refinements, cycle, &problem, &hooks},
        .recovery = {.healthy_cycles = options->healthy_cycles, .eta = options->supermen},
        .tolerance = options->tolerance,
        .max_cycles = options->max_cycles,
        .supervisor = {.review = review, .stand_by = stand_by, .report = report},
    };
    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    if (status == SOLVE_STRUCK)
        stand_by(session, &(SolveState){0});
    if (!region)
        return;
    session->last.victim = NO_RANK;
    session->last.status = (ExafaultStatus)status;
    transport_tell_others(&session->transport, &session->layout->team, &session->last,
                          sizeof(News));
    if (status != SOLVE_OUT_OF_SPARES)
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
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm_dup(comm, &own);
    session.transport = transport_on_processes(own);
    session.next_spare = session.size - options->spare_ranks;
    Layout *layout = region_fit_layout(layout_blocks(mesh->mesh, session.next_spare), equation);
    session.layout = layout;
    run(&session, equation);

    for (int i = 0; i < session.incident_count; i++)
        incident_destroy(session.incidents[i]);
    free(session.incidents);
    layout_destroy(layout);
    MPI_Comm_free(&own);
    return (ExafaultResult){session.last.status, session.last.state.cycles, session.incident_count,
                            session.last.state.residual};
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
