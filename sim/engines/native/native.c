#include "sim/engines/native/native.h"

#include "sim/base/computer.h"
#include "sim/engines/conclusion.h"
#include "solver/comm/transport.h"
#include "solver/support/memory.h"

#include <math.h>

enum { CHECKPOINT_TAG = TRANSPORT_FREE_TAG, HISTORY_TAG };

/* What the first working rank tells the idle ones, so that their executions keep in step. */
typedef struct {
    bool over;
    SolveState state; /* any corrupt cells follow in a message of their own */
    double time_s;
    bool is_interruption;
    int exchange; /* at which that came, or 0 if it came at a time */
} Announcement;

typedef struct {
    Execution *execution;
    Transport transport;
    RankTimer timer;
    double start_s;
    double computing_since_s;
    double owed_s;     /* to slowdowns */
    Announcement stop; /* where `proceed` interrupted it */
    bool heard_the_end;
} Process;

static double now_s(const Process *process)
{
    return computer_clock_s() - process->start_s;
}

static Rank leader(const Process *process)
{
    return process->execution->fault_handler.takeover.layout->team.ranks[0];
}

static void sleep_for(Process *process, double seconds)
{
    if (seconds > 0)
        g_usleep((gulong)(1e6 * seconds));
    process->computing_since_s = now_s(process);
}

/* Ends a stretch of computing, and gives the time. A slowed rank sleeps for what the stretch would
 * have taken longer, once that is worth a sleep. */
static double begin_waiting(Process *process)
{
    const double shortest_sleep_s = 2e-4;
    const Execution *execution = process->execution;
    double start_s = now_s(process);
    double computed_s = start_s - process->computing_since_s;
    if (process->timer.stage > 0)
        process->owed_s += slowdowns_compute_s(&execution->slowdowns,
                                               allocation_rank_host(&execution->allocation,
                                                                    process->transport.rank),
                                               process->computing_since_s, computed_s) -
                           computed_s;
    if (process->owed_s < shortest_sleep_s)
        return start_s;
    sleep_for(process, process->owed_s);
    process->owed_s -= process->computing_since_s - start_s;
    return process->computing_since_s;
}

static void end_waiting(Process *process, double start_s)
{
    process->computing_since_s = now_s(process);
    rank_timer_waited(&process->timer, process->computing_since_s - start_s);
}

static void post(void *context, Exchange *exchange)
{
    Process *process = context;
    double start_s = begin_waiting(process);
    transport_post(&process->transport, exchange);
    rank_timer_posted(&process->timer, exchange);
    end_waiting(process, start_s);
}

static bool complete(void *context, Exchange *exchange)
{
    Process *process = context;
    double start_s = begin_waiting(process);
    transport_complete(&process->transport, exchange);
    end_waiting(process, start_s);
    return true;
}

static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    Process *process = context;
    double start_s = begin_waiting(process);
    transport_reduce(&process->transport, team, sums, count);
    end_waiting(process, start_s);
    return true;
}

static void coarse_solve(void *context, bool begins)
{
    Process *process = context;
    rank_timer_coarse_solve(&process->timer, begins, now_s(process));
}

static void performed(void *context, const Operation *operation)
{
    rank_timer_performed(&((Process *)context)->timer, operation);
}

static void pass_saved_cell(const Process *process, int number, CellId cell, Rank victim, Rank heir)
{
    int count = count_as_int(workload_cell_values(&process->execution->job->workload),
                             "values in one cell");
    CheckpointStore *store = &process->execution->checkpoint_store;
    if (victim == process->transport.rank) {
        const double *saved = checkpoint_store_find(store, number, cell);
        MPI_Send(saved, saved ? count : 0, MPI_DOUBLE, heir, CHECKPOINT_TAG, MPI_COMM_WORLD);
    } else if (heir == process->transport.rank) {
        double *values = g_new0(double, (gsize)count);
        MPI_Recv(values, count, MPI_DOUBLE, victim, CHECKPOINT_TAG, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
        checkpoint_store_adopt(store, number, cell, values, (size_t)count);
    }
}

/* The victims' stores stand for the partners' or the file system's, and pass to their heirs. */
static void pass_saved_cells(const Process *process, const Layout *before, const Incident *incident)
{
    for (int level = 0; level < MOST_LEVELS; level++) {
        int number = (int)process->execution->checkpoint_timer.safe.position[level];
        for (int i = 0; number > 0 && i < incident->lost_count; i++) {
            CellId cell = incident->lost[i];
            pass_saved_cell(process, number, cell, before->rank_of[cell],
                            incident->after->rank_of[cell]);
        }
    }
}

static void before_cycle(void *context, Region *region)
{
    Process *process = context;
    sleep_for(process, execution_begin_cycle(process->execution, &process->timer, region));
}

static void roll_back(void *context, Region *region)
{
    execution_restore(((Process *)context)->execution, region);
}

/* Clocks differ between processes, so all go by the leader's. */
static double agreed_time_s(Process *process, double own_s)
{
    Sum time = {.high = process->transport.rank == leader(process) ? own_s : 0};
    reduce(process, &process->execution->fault_handler.takeover.layout->team, &time, 1);
    return sum_value(time);
}

/* MPI cannot give up a message, so all ranks stop after the same exchange of a coupled cycle. A
 * crash during a recovery waits for its end. */
static bool proceed(void *context, const Operation *operation)
{
    Process *process = context;
    const Execution *execution = process->execution;
    bool is_given = operation->sweeps > 0 && operation->sweeps == execution->next_loss_exchange;
    if (execution->fault_handler.takeover.recovery || operation->method == METHOD_NORM ||
        (!is_given && isinf(execution->next_loss_s)))
        return true;
    process->stop = (Announcement){.time_s = agreed_time_s(process, now_s(process)),
                                   .is_interruption = true,
                                   .exchange = is_given ? operation->sweeps : 0};
    return !is_given && process->stop.time_s < execution->next_loss_s;
}

static const FaultResponse *follow(Execution *execution, const Announcement *announcement)
{
    if (!announcement->is_interruption)
        return execution_review(execution, &announcement->state, announcement->time_s);
    const FaultResponse *response =
        execution_interrupt(execution, announcement->time_s, announcement->exchange);
    execution_regroup(execution, announcement->state.cycles);
    return response;
}

/* Idle processes need to hear of a quiet point without a response only if time matters to them. */
static const FaultResponse *announce(Process *process, const Announcement *announcement)
{
    Execution *execution = process->execution;
    const Layout *before = execution->fault_handler.takeover.layout;
    const FaultResponse *response = follow(execution, announcement);
    const SolveState *state = &announcement->state;
    if (response || execution->checkpoint_timer.is_running || execution_is_instant(execution) ||
        execution->slowdowns.count > 0)
        transport_tell_others(&process->transport, &before->team, announcement,
                              sizeof *announcement);
    if (state->corrupt_count > 0)
        transport_tell_others(&process->transport, &before->team, state->corrupt,
                              state->corrupt_count * (int)sizeof(CellId));
    if (response && response->incident) {
        pass_saved_cells(process, before, response->incident);
        if (team_find(&response->incident->healthy->team, process->transport.rank) >= 0)
            sleep_for(process, response->pause_s);
    }
    return response;
}

static FaultNotice review(void *context, const SolveState *state)
{
    Process *process = context;
    double own_s = history_stage(process->timer.history, state->stage - 1)->end_s;
    double time_s = job_has_faults(process->execution->job) ? agreed_time_s(process, own_s) : 0;
    return fault_response_notice(
        announce(process, &(Announcement){.state = *state, .time_s = time_s}));
}

static FaultNotice regroup(void *context, SolveState *state, bool has_cycled)
{
    (void)has_cycled; /* all have, and equally far */
    Process *process = context;
    process->stop.state = *state;
    state->stage++;
    rank_timer_abandon(&process->timer, false, state, process->stop.time_s);
    return fault_response_notice(announce(process, &process->stop));
}

/* NULL if there is no response, also at the end. */
static const FaultResponse *hear(Process *process, const Layout *layout)
{
    Announcement announcement;
    transport_hear(&process->transport, &layout->team, &announcement, sizeof announcement);
    process->heard_the_end = announcement.over;
    if (announcement.over)
        return NULL;
    int count = announcement.state.corrupt_count;
    g_autofree CellId *corrupt = g_new(CellId, (gsize)count);
    if (count > 0)
        transport_hear(&process->transport, &layout->team, corrupt, count * (int)sizeof(CellId));
    announcement.state.corrupt = corrupt;
    return follow(process->execution, &announcement);
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Process *process = context;
    while (!process->heard_the_end) {
        const Layout *before = process->execution->fault_handler.takeover.layout;
        const FaultResponse *response = hear(process, before);
        if (!fault_response_calls_up(response, process->transport.rank))
            continue;
        *state = response->state;
        rank_timer_resume(&process->timer, state);
        process->start_s = computer_clock_s() - response->time_s;
        pass_saved_cells(process, before, response->incident);
        sleep_for(process, response->pause_s);
        return response->incident;
    }
    return NULL;
}

static void report(void *context, Event event, const SolveState *state)
{
    Process *process = context;
    if (state->stage == 1 && event == EVENT_CYCLE) {
        process->start_s = computer_clock_s();
        process->computing_since_s = 0;
    }
    rank_timer_report(&process->timer, event, state,
                      state->stage == 1 && event == EVENT_CYCLE ? 0 : now_s(process));
    if (process->transport.rank == leader(process))
        execution_announce(process->execution, event, state);
}

static void pass_bytes(const Process *process, Rank peer, void *bytes, size_t count)
{
    MPI_Request request = MPI_REQUEST_NULL;
    if (process->transport.rank == 0)
        MPI_Irecv(bytes, (int)count, MPI_BYTE, peer, HISTORY_TAG, MPI_COMM_WORLD, &request);
    else
        MPI_Isend(bytes, (int)count, MPI_BYTE, peer, HISTORY_TAG, MPI_COMM_WORLD, &request);
    transport_wait(&process->transport, &request);
}

/* Merges every process's history into that of process 0, which gets their total memory. */
static double gather_histories(const Process *process, History *history)
{
    struct {
        Ending ending;
        guint stage_count;
        double memory_bytes;
    } head = {history->ending, history->stages->len, computer_peak_bytes()};
    double memory_bytes = head.memory_bytes;
    if (process->transport.rank != 0) {
        pass_bytes(process, 0, &head, sizeof head);
        pass_bytes(process, 0, history->stages->data, head.stage_count * sizeof(Stage));
        return memory_bytes;
    }
    for (Rank rank = 1; rank < process->execution->allocation.ranks; rank++) {
        pass_bytes(process, rank, &head, sizeof head);
        g_autofree Stage *stages = g_new0(Stage, head.stage_count + 1);
        pass_bytes(process, rank, stages, head.stage_count * sizeof(Stage));
        for (guint i = 0; i < head.stage_count; i++)
            history_merge_stage(history, (int)i, &stages[i]);
        history_merge_ending(history, &head.ending);
        memory_bytes += head.memory_bytes;
    }
    return memory_bytes;
}

static void solve(Process *process)
{
    Hooks hooks = {process, post, complete, reduce, NULL, coarse_solve, performed, proceed};
    SolveSetup setup = workload_solve_setup(&process->execution->job->workload);
    setup.region.rank = process->transport.rank;
    setup.region.hooks = &hooks;
    setup.detects_corruption = execution_detects_corruption(process->execution);
    setup.supervisor =
        (Supervisor){review, stand_by, report, before_cycle, roll_back, regroup, NULL};
    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    SolveState ignored;
    if (region || status == SOLVE_OUT_OF_SPARES)
        transport_tell_others(&process->transport,
                              &process->execution->fault_handler.takeover.layout->team,
                              &(Announcement){.over = true}, sizeof(Announcement));
    else
        stand_by(process, &ignored);
    execution_finish_rank(process->execution, status, region);
}

bool native_solve(const SolveRequest *request, ProgressListener listener, Outcome **outcome,
                  GError **error)
{
    g_autoptr(Execution) execution =
        execution_create(request, (Distance){0}, (NetworkPrices){0}, listener);
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size != execution->allocation.ranks)
        return FAIL(error,
                    "the launcher started an MPI job of %d processes where %d were asked for; "
                    "it must take '-n COUNT' and suit the MPI that exafault was built with",
                    size, execution->allocation.ranks);

    Process process = {execution, transport_on_processes(MPI_COMM_WORLD),
                       .timer.history = &execution->history};
    solve(&process);
    double memory_bytes = gather_histories(&process, &execution->history);
    *outcome = NULL;
    if (process.transport.rank != 0 && !execution->export_error)
        return true;
    *outcome = conclude(execution, error);
    if (*outcome)
        (*outcome)->usage.memory_bytes = memory_bytes;
    return *outcome != NULL;
}
