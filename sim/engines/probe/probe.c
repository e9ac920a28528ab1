#include "sim/engines/probe/probe.h"

#include "sim/base/text.h"
#include "sim/engines/probe/thread_pair.h"
#include "sim/scenario/writer.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <string.h>

enum { BULK, SUPERMEN };

/* Beyond the job's limit, so that an estimate near it still comes from computed cycles. */
enum { SPARE_CYCLES = 10 };

typedef struct {
    const Probe *probe;
    const Workload *workload;
    ProgressListener listener;
    Proxy proxy;
    Problem problem;
    SolveSetup setups[2];
    Hooks hooks[2];
    Incident **incidents; /* of the losses that have struck */
    int struck;
    int *shifts; /* by axis and cube: from there to the job's cube that the latest loss means */
    GAsyncQueue *calls; /* of SolveState: for the supermen, who leave at stage 0 */
    Trajectory *trajectory;
} ProbeSolve;

Probe *probe_copy(const Probe *probe)
{
    Probe *copy = g_memdup2(probe, sizeof *probe);
    copy->losses = memory_copied(probe->losses, (size_t)probe->loss_count, sizeof *probe->losses);
    for (ProbeLoss *loss = copy->losses; loss < copy->losses + copy->loss_count; loss++) {
        size_t bytes = (size_t)loss->cell_count * sizeof(CellId);
        loss->cells = g_memdup2(loss->cells, bytes);
        loss->originals = g_memdup2(loss->originals, bytes);
    }
    return copy;
}

void probe_free(Probe *probe)
{
    if (!probe)
        return;
    for (int i = 0; i < probe->loss_count; i++) {
        g_free(probe->losses[i].cells);
        g_free(probe->losses[i].originals);
    }
    g_free(probe->losses);
    g_free(probe);
}

char *probe_signature(const Probe *probe, const Job *job)
{
    g_autofree char *problem = scenario_signature(job->scenario, WORDS("problem", "solver"));
    const RecoverySettings *recovery = &probe->recovery;
    GString *text = g_string_new(job->workload.mesh_file ? job->workload.base->digest : "cube");
    g_string_append_printf(text, "%s %d %d %a %d; %d %d %a %d %d", problem, probe->size.cubes,
                           probe->size.refinements, probe->tolerance, probe->is_homogeneous,
                           recovery->healthy_cycles, recovery->faulty_cycles, recovery->eta,
                           recovery->local, recovery->automatic);
    if (probe->start != job->workload.cycle.start)
        g_string_append_printf(text, "; from %s", START_WORDS[probe->start]);
    for (int i = 0; i < probe->loss_count; i++) {
        const ProbeLoss *loss = &probe->losses[i];
        g_string_append_printf(text, "; %d %d %d %d %d %a:", loss->after_cycle, loss->strategy,
                               loss->solves_locally, loss->splits, loss->fixed_rounds, loss->scale);
        for (int j = 0; j < loss->cell_count; j++)
            g_string_append_printf(text, " %d", loss->cells[j]);
        for (int j = 0; loss->originals && j < loss->cell_count; j++)
            g_string_append_printf(text, " %d/%d", loss->originals[j], job->workload.size.cubes);
    }
    return g_string_free(text, false);
}

static ProbeSolve *solve_of(void *context)
{
    return thread_pair_owner(context);
}

static void zero(const void *data, Point at, double *values)
{
    (void)data, (void)at;
    memset(values, 0, MOST_COMPONENTS * sizeof *values);
}

static void find_shifts(ProbeSolve *solve, const ProbeLoss *loss)
{
    int cubes = solve->probe->size.cubes;
    for (int i = 0; loss->originals && i < loss->cell_count; i++) {
        CubePlace own = cube_place(cubes, loss->cells[i]);
        CubePlace original = cube_place(solve->workload->size.cubes, loss->originals[i]);
        for (int axis = 0; axis < 3; axis++)
            solve->shifts[axis * cubes + own.cube[axis]] = original.cube[axis] - own.cube[axis];
    }
}

static double original_coordinate(const ProbeSolve *solve, int axis, double at)
{
    int cubes = solve->probe->size.cubes;
    int cube = CLAMP((int)(at * cubes), 0, cubes - 1);
    return (at * cubes + solve->shifts[axis * cubes + cube]) / solve->workload->size.cubes;
}

/* It leaves an error of `scale` times that of a start from zero. */
static void guess_after_loss(const void *data, Point at, double *values)
{
    const ProbeSolve *solve = data;
    const ProbeLoss *loss = &solve->probe->losses[solve->struck - 1];
    const Problem *problem = &solve->workload->problem;
    for (int i = 0; i < MOST_COMPONENTS; i++)
        values[i] = loss->scale;
    if (solve->probe->is_homogeneous)
        return;
    Point original = loss->originals ? (Point){original_coordinate(solve, 0, at.x),
                                               original_coordinate(solve, 1, at.y),
                                               original_coordinate(solve, 2, at.z)}
                                     : at;
    double lost[MOST_COMPONENTS];
    problem->boundary(problem->data, at, values);
    problem->boundary(problem->data, original, lost);
    for (int i = 0; i < equation_components(problem->equation); i++)
        values[i] -= loss->scale * lost[i];
}

static FaultNotice review(void *context, const SolveState *state)
{
    ProbeSolve *solve = solve_of(context);
    const Probe *probe = solve->probe;
    if (solve->struck == probe->loss_count)
        solve->setups[BULK].tolerance = probe->tolerance;
    if (solve->struck == probe->loss_count ||
        state->cycles < probe->losses[solve->struck].after_cycle)
        return (FaultNotice){0};
    const ProbeLoss *loss = &probe->losses[solve->struck];
    g_autofree Rank *heirs = NEW(Rank, loss->cell_count); /* all BULK */
    Incident *incident = incident_create(
        solve->proxy.layout,
        &(Loss){loss->strategy, loss->cells, heirs, loss->cell_count, (Rank[]){SUPERMEN},
                loss->solves_locally, loss->splits, .fixed_rounds = loss->fixed_rounds});
    solve->incidents[solve->struck++] = incident;
    find_shifts(solve, loss);
    bool loses_nothing =
        multigrid_next_method(&solve->setups[BULK].region.cycle, state->cycles) == METHOD_FMG;
    solve->problem.guess = loses_nothing ? NULL : guess_after_loss;
    solve->problem.guess_data = solve;
    if (loss->solves_locally)
        g_async_queue_push(solve->calls, g_memdup2(state, sizeof *state));
    return (FaultNotice){.incident = incident};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    const ProbeSolve *solve = solve_of(context);
    g_autofree SolveState *call = g_async_queue_pop(solve->calls);
    *state = *call;
    return call->stage > 0 ? solve->incidents[solve->struck - 1] : NULL;
}

static void report(void *context, Event event, const SolveState *state)
{
    const ProbeSolve *solve = solve_of(context);
    if (event != EVENT_CYCLE && event != EVENT_RECOUPLED)
        return;
    Trajectory *trajectory = solve->trajectory;
    trajectory->first_norm = state->first_norm;
    *APPEND(trajectory->points, trajectory->count) =
        (QuietPoint){state->cycles, event == EVENT_RECOUPLED, state->residual};
    if (state->cycles > 0)
        solve->listener.notify(solve->listener.context, state->cycles, state->residual);
}

static void *run_rank(void *setup)
{
    Region *region = NULL;
    solve_run(setup, &region);
    region_destroy(region);
    return NULL;
}

static double first_norm(const SolveSetup *setup)
{
    HeadStart head = {0};
    solve_advance_head_start(&head, setup, 0);
    double norm = head.norms[0].whole;
    solve_clear_head_start(&head);
    return norm;
}

static SolveSetup setup_of(const Probe *probe, const Proxy *proxy)
{
    SolveSetup setup = proxy_solve_setup(proxy);
    setup.region.cycle.start = probe->start;
    setup.recovery = probe->recovery;
    setup.tolerance = -1; /* until every loss has struck */
    setup.max_cycles += SPARE_CYCLES;
    return setup;
}

int probe_shared_cycles(const Probe *probe)
{
    return probe->is_homogeneous || probe->loss_count == 0 ? 0 : probe->losses[0].after_cycle;
}

char *probe_start_signature(const Probe *probe, const Job *job)
{
    return probe_signature(&(Probe){probe->size, .start = probe->start}, job);
}

void probe_start_advance(ProbeStart *start, const Probe *probe, const Job *job)
{
    if (!start->head.region)
        start->proxy = proxy_create(&job->workload, probe->size);
    SolveSetup setup = setup_of(probe, &start->proxy);
    solve_advance_head_start(&start->head, &setup, probe_shared_cycles(probe));
}

void probe_start_clear(ProbeStart *start)
{
    if (!start->head.region)
        return;
    solve_clear_head_start(&start->head);
    proxy_clear(&start->proxy);
}

static void set_up_ranks(ProbeSolve *solve, const ProbeStart *start, ThreadPair *pair)
{
    SolveSetup setup = setup_of(solve->probe, &solve->proxy);
    setup.head_start = start && start->head.region ? &start->head : NULL;
    if (solve->probe->is_homogeneous) {
        setup.reference_norm = first_norm(&setup);
        solve->problem =
            (Problem){solve->problem.equation, solve->problem.length, .boundary = zero};
    }
    setup.region.problem = &solve->problem;
    setup.supervisor = (Supervisor){review, stand_by, .report = report};
    for (Rank rank = BULK; rank <= SUPERMEN; rank++) {
        solve->hooks[rank] = thread_pair_hooks(pair, rank);
        setup.region.rank = rank;
        setup.region.hooks = &solve->hooks[rank];
        solve->setups[rank] = setup;
    }
}

Trajectory *probe_run(const Probe *probe, const Job *job, const ProbeStart *start,
                      ProgressListener listener)
{
    g_autofree Incident **incidents = g_new0(Incident *, (gsize)probe->loss_count + 1);
    g_autofree int *shifts = NEW(int, 3 * probe->size.cubes);
    g_autoptr(GAsyncQueue) calls = g_async_queue_new();
    ProbeSolve solve = {probe,
                        &job->workload,
                        listener,
                        proxy_create(&job->workload, probe->size),
                        job->workload.problem,
                        .incidents = incidents,
                        .shifts = shifts,
                        .calls = calls,
                        .trajectory = g_new0(Trajectory, 1)};
    ThreadPair *pair = thread_pair_create(&solve);
    set_up_ranks(&solve, start, pair);
    GThread *supermen = g_thread_new("supermen", run_rank, &solve.setups[SUPERMEN]);
    run_rank(&solve.setups[BULK]);
    g_async_queue_push(calls, g_new0(SolveState, 1));
    g_thread_join(supermen);

    thread_pair_free(pair);
    for (int i = 0; i < solve.struck; i++)
        incident_destroy(incidents[i]);
    proxy_clear(&solve.proxy);
    return solve.trajectory;
}
