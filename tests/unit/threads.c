#include "tests/unit/threads.h"

#include "solver/multigrid/data.h"

#include <glib.h>
#include <math.h>
#include <string.h>

typedef struct {
    const Trial *trial;
    int size;
    GAsyncQueue **mail;  /* of GBytes, by sender and receiver */
    GAsyncQueue **calls; /* of SolveState, by rank */
    GMutex lock;
    TrialResult result;
} World;

typedef struct {
    World *world;
    Rank rank;
    bool struck;
    Region **region;
} Member;

static void send_bytes(const Member *member, Rank to, const void *bytes, size_t count)
{
    const World *world = member->world;
    g_async_queue_push(world->mail[member->rank * world->size + to], g_bytes_new(bytes, count));
}

static void receive_bytes(const Member *member, Rank from, void *bytes, size_t count)
{
    const World *world = member->world;
    g_autoptr(GBytes) message = g_async_queue_pop(world->mail[from * world->size + member->rank]);
    if (g_bytes_get_size(message) != count)
        g_error("a message has the wrong length");
    if (count > 0)
        memcpy(bytes, g_bytes_get_data(message, NULL), count);
}

static void post(void *context, Exchange *exchange)
{
    for (int i = 0; i < exchange->count; i++) {
        const Message *message = &exchange->messages[i];
        if (message->outgoing)
            send_bytes(context, message->peer, message->values, message->count * sizeof(double));
    }
}

static bool complete(void *context, Exchange *exchange)
{
    for (int i = 0; i < exchange->count; i++) {
        const Message *message = &exchange->messages[i];
        if (!message->outgoing)
            receive_bytes(context, message->peer, message->values, message->count * sizeof(double));
    }
    return true;
}

static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    size_t bytes = (size_t)count * sizeof *sums;
    if (((const Member *)context)->rank != team->ranks[0]) {
        send_bytes(context, team->ranks[0], sums, bytes);
        receive_bytes(context, team->ranks[0], sums, bytes);
        return true;
    }
    for (int i = 1; i < team->count; i++) {
        Sum received[REDUCE_MOST] = {{0}};
        receive_bytes(context, team->ranks[i], received, bytes);
        for (int j = 0; j < count; j++)
            sum_merge(&sums[j], received[j]);
    }
    for (int i = 1; i < team->count; i++)
        send_bytes(context, team->ranks[i], sums, bytes);
    return true;
}

static void spoil_lost_cells(const Trial *trial, const Region *region)
{
    for (int i = 0; trial->garbage != 0 && i < trial->incident->lost_count; i++) {
        double *values = region_values(region, trial->incident->lost[i]);
        for (size_t node = 0; values && node < lattice_size(CELL, 1 << trial->refinements);
             node++, values += region->stride)
            for (int j = 0; j < equation_components(region->equation); j++)
                values[j] = trial->garbage;
    }
}

static FaultNotice review(void *context, const SolveState *state)
{
    Member *member = context;
    const World *world = member->world;
    const Trial *trial = world->trial;
    if (!trial->incident || member->struck || state->cycles != trial->fault_cycle)
        return (FaultNotice){0};
    member->struck = true;
    spoil_lost_cells(trial, *member->region);
    for (Rank rank = trial->layout->team.count; member->rank == 0 && rank < world->size; rank++)
        g_async_queue_push(world->calls[rank], g_memdup2(state, sizeof *state));
    return (FaultNotice){.incident = trial->incident};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Member *member = context;
    if (member->struck)
        return NULL;
    member->struck = true;
    g_autofree SolveState *call = g_async_queue_pop(member->world->calls[member->rank]);
    *state = *call;
    return member->world->trial->incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    World *world = ((Member *)context)->world;
    g_mutex_lock(&world->lock);
    if (event == EVENT_CYCLE)
        world->result.residuals[state->cycles] = state->residual;
    if (event == EVENT_RECOUPLED)
        world->result.residual_after_recovery = state->residual;
    world->result.cycles = MAX(world->result.cycles, state->cycles);
    g_mutex_unlock(&world->lock);
}

static void *run_member(void *context)
{
    Member *member = context;
    World *world = member->world;
    const Trial *trial = world->trial;
    Problem problem = problem_with_solution(trial->equation, trial->solution, NULL);
    Hooks hooks = {.context = member, .post = post, .complete = complete, .reduce = reduce};
    SolveSetup setup = {
        .region = {trial->layout,
                   member->rank,
                   COARSEST_REFINEMENT,
                   trial->refinements,
                   {trial->cycle, 3, 3, 1e-3, 0.3, 1, START_ZERO},
                   &problem,
                   &hooks},
        .recovery = trial->recovery,
        .tolerance = 1e-13,
        .max_cycles = TRIAL_MOST_CYCLES,
        .supervisor = {.review = review, .stand_by = stand_by, .report = report},
    };
    Region *region = NULL;
    member->region = &region;
    SolveStatus status = solve_run(&setup, &region);
    member->region = NULL;
    if (!region)
        return NULL;
    Deviation error = deviation_of(region);
    g_mutex_lock(&world->lock);
    world->result.status = status;
    world->result.error = deviation_merge(world->result.error, error);
    double centre[MOST_COMPONENTS];
    if (data_probe(region, (Point){0.5, 0.5, 0.5}, centre))
        world->result.centre_value = centre[0];
    g_mutex_unlock(&world->lock);
    region_destroy(region);
    return NULL;
}

static int size_with(const Team *team, int size)
{
    return team->count > 0 ? MAX(size, team->ranks[team->count - 1] + 1) : size;
}

TrialResult trial_run(const Trial *trial)
{
    World world = {.trial = trial, .size = trial->layout->team.count};
    if (trial->incident)
        world.size = size_with(&trial->incident->everyone,
                               size_with(&trial->incident->after->team, world.size));
    int queue_count = world.size * (world.size + 1);
    g_autofree GAsyncQueue **queues = g_new0(GAsyncQueue *, (gsize)queue_count);
    for (int i = 0; i < queue_count; i++)
        queues[i] = g_async_queue_new();
    world.calls = queues;
    world.mail = queues + world.size;

    g_autofree Member *members = g_new0(Member, (gsize)world.size);
    g_autofree GThread **threads = g_new0(GThread *, (gsize)world.size);
    for (Rank rank = 0; rank < world.size; rank++) {
        members[rank] = (Member){.world = &world, .rank = rank};
        threads[rank] = g_thread_new(NULL, run_member, &members[rank]);
    }
    for (Rank rank = 0; rank < world.size; rank++)
        g_thread_join(threads[rank]);
    for (int i = 0; i < queue_count; i++) {
        if (g_async_queue_length(queues[i]) != 0)
            g_error("a message was never received");
        g_async_queue_unref(queues[i]);
    }
    return world.result;
}

Incident *trial_incident(const Layout *layout, Strategy strategy, const CellId *lost,
                         int lost_count, int supermen)
{
    g_autofree Rank *spares = g_new(Rank, (gsize)supermen);
    g_autofree Rank *heirs = g_new(Rank, (gsize)lost_count);
    for (int i = 0; i < supermen; i++)
        spares[i] = layout->team.count + i;
    for (int i = 0; i < lost_count; i++)
        heirs[i] = layout->team.count;
    if (strategy == STRATEGY_NONE)
        return incident_create(layout, &(Loss){strategy, lost, heirs, .lost_count = lost_count});
    return incident_create(layout, &(Loss){strategy, lost, heirs, lost_count, spares, supermen,
                                           .splits = split_depth(lost_count, supermen)});
}
