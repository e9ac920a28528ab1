#include "sim/engines/native/native.h"

#include "sim/base/computer.h"
#include "sim/engines/conclusion.h"
#include "solver/comm/transport.h"

enum { CHECKPOINT_TAG = TRANSPORT_FREE_TAG, HISTORY_TAG };

/* What the first working rank tells the idle ones, so that their executions keep in step. */
typedef struct {
    bool over;
    SolveState state;
    double time_s;
} Announcement;

typedef struct {
    Execution *execution;
    Transport transport;
    RankTimer timer;
    double start_s;
    bool heard_the_end;
} Process;

static double now_s(const Process *process)
{
    return computer_clock_s() - process->start_s;
}

static Rank leader(const Process *process)
{
    return process->execution->fault_handler.layout->team.ranks[0];
}

static void post(void *context, Exchange *exchange)
{
    Process *process = context;
    double start_s = now_s(process);
    transport_post(&process->transport, exchange);
    rank_timer_posted(&process->timer, exchange);
    rank_timer_waited(&process->timer, now_s(process) - start_s);
}

static void complete(void *context, Exchange *exchange)
{
    Process *process = context;
    double start_s = now_s(process);
    transport_complete(&process->transport, exchange);
    rank_timer_waited(&process->timer, now_s(process) - start_s);
}

static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    Process *process = context;
    double start_s = now_s(process);
    transport_reduce(&process->transport, team, sums, count);
    rank_timer_waited(&process->timer, now_s(process) - start_s);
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

static void wait_for_detection(const Process *process)
{
    g_usleep((gulong)(1e6 * process->execution->pause_s));
}

static void pass_saved_cell(const Process *process, int number, CellId cell, Rank victim, Rank heir)
{
    int count = (int)lattice_size(CELL, 1 << process->execution->job->workload.size.refinements);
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

static void before_cycle(void *context, const Region *region)
{
    Process *process = context;
    double seconds = execution_checkpoint(process->execution, &process->timer, region);
    if (seconds > 0)
        g_usleep((gulong)(1e6 * seconds));
}

static void roll_back(void *context, Region *region)
{
    execution_restore(((Process *)context)->execution, region);
}

/* Clocks differ between processes, so all go by the leader's. */
static double agreed_time_s(Process *process, const SolveState *state)
{
    Sum time = {0};
    if (process->transport.rank == leader(process))
        time.high = history_stage(process->timer.history, state->stage - 1)->end_s;
    reduce(process, &process->execution->fault_handler.layout->team, &time, 1);
    return sum_value(time);
}

static FaultNotice review(void *context, const SolveState *state)
{
    Process *process = context;
    const Layout *before = process->execution->fault_handler.layout;
    double time_s = job_has_faults(process->execution->job) ? agreed_time_s(process, state) : 0;
    const FaultResponse *response = execution_review(process->execution, state, time_s);
    if (response || process->execution->checkpoint_timer.is_running)
        transport_tell_others(&process->transport, &before->team,
                              &(Announcement){false, *state, time_s}, sizeof(Announcement));
    if (response && response->incident)
        pass_saved_cells(process, before, response->incident);
    if (response && response->incident &&
        team_find(&response->incident->healthy->team, process->transport.rank) >= 0)
        wait_for_detection(process);
    return fault_response_notice(response);
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Process *process = context;
    while (!process->heard_the_end) {
        const Layout *before = process->execution->fault_handler.layout;
        Announcement announcement;
        transport_hear(&process->transport, &before->team, &announcement, sizeof announcement);
        process->heard_the_end = announcement.over;
        const FaultResponse *response =
            announcement.over
                ? NULL
                : execution_review(process->execution, &announcement.state, announcement.time_s);
        if (!response || !fault_response_calls_up(response, process->transport.rank))
            continue;
        *state = announcement.state;
        rank_timer_resume(&process->timer, state);
        process->start_s = computer_clock_s() - announcement.time_s;
        pass_saved_cells(process, before, response->incident);
        wait_for_detection(process);
        return response->incident;
    }
    return NULL;
}

static void report(void *context, Event event, const SolveState *state)
{
    Process *process = context;
    if (state->stage == 1 && event == EVENT_CYCLE)
        process->start_s = computer_clock_s();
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
    Hooks hooks = {process, post, complete, reduce, NULL, coarse_solve, performed};
    SolveSetup setup = workload_solve_setup(&process->execution->job->workload);
    setup.region.rank = process->transport.rank;
    setup.region.hooks = &hooks;
    setup.supervisor = (Supervisor){review, stand_by, report, before_cycle, roll_back};
    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    SolveState ignored;
    if (region)
        transport_tell_others(&process->transport, &process->execution->fault_handler.layout->team,
                              &(Announcement){.over = true}, sizeof(Announcement));
    else
        stand_by(process, &ignored);
    execution_finish_rank(process->execution, status, region);
}

bool native_solve(const SolveRequest *request, ProgressListener listener, Outcome **outcome,
                  GError **error)
{
    g_autoptr(Execution) execution = execution_create(request, (Distance){0}, 0, listener);
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size != execution->allocation.ranks)
        return FAIL(error,
                    "the launcher started an MPI job of %d processes where %d were asked for; "
                    "it must take '-n COUNT' and suit MPICH",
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
