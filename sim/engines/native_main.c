/* exafault-native: one MPICH process of the native engine. `exafault` starts it through mpiexec as
 *
 *     exafault-native ORDER-JSON SCENARIO-JSON...
 *
 * and reads the outcome from its output. It is a program of its own because MPICH and SMPI define
 * the same symbols. MPICH does not survive a killed process, so a victim poisons and frees its
 * data and then only listens, as the spares do. */
#include "sim/base/computer.h"
#include "sim/engines/outcome.h"
#include "solver/comm/transport.h"

#include <signal.h>
#include <stdio.h>

#include <sys/prctl.h>
#include <unistd.h>

enum { VAULT_TAG = TRANSPORT_FREE_TAG, RECORD_TAG };

/* What the first working rank tells the idle ones, so that their directors keep in step. */
typedef struct {
    bool over;
    SolveState state;
    double time_s;
} News;

typedef struct {
    Director *director;
    Transport transport;
    Meter meter;
    Vault *vault;
    double start_s;
    bool heard_the_end;
} Process;

static double now_s(const Process *process)
{
    return computer_clock_s() - process->start_s;
}

static Rank leader(const Process *process)
{
    return process->director->layout->team.ranks[0];
}

static void post(void *context, Exchange *exchange)
{
    Process *process = context;
    double start_s = now_s(process);
    transport_post(&process->transport, exchange);
    meter_posted(&process->meter, exchange);
    meter_waited(&process->meter, now_s(process) - start_s);
}

static void complete(void *context, Exchange *exchange)
{
    Process *process = context;
    double start_s = now_s(process);
    transport_complete(&process->transport, exchange);
    meter_waited(&process->meter, now_s(process) - start_s);
}

static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    Process *process = context;
    double start_s = now_s(process);
    transport_reduce(&process->transport, team, sums, count);
    meter_waited(&process->meter, now_s(process) - start_s);
}

static void coarse_solve(void *context, bool begins)
{
    Process *process = context;
    meter_coarse_solve(&process->meter, begins, now_s(process));
}

static void performed(void *context, const Operation *operation)
{
    meter_performed(&((Process *)context)->meter, operation);
}

static void wait_for_detection(const Process *process)
{
    g_usleep((gulong)(1e6 * director_pause_s(process->director)));
}

/* The victims' vaults stand for the partners' or the file system's, and pass to their heirs. */
static void pass_saved_cells(const Process *process, const Layout *before, const Incident *incident)
{
    int count = (int)lattice_size(CELL, 1 << process->director->job->scenario->mesh.refinements);
    for (int i = 0; process->director->keeps_checkpoints && i < incident->lost_count; i++) {
        CellId cell = incident->lost[i];
        if (before->rank_of[cell] == process->transport.rank) {
            GBytes *saved = g_hash_table_lookup(process->vault, GINT_TO_POINTER(cell));
            MPI_Send(saved ? g_bytes_get_data(saved, NULL) : NULL, saved ? count : 0, MPI_DOUBLE,
                     incident->after->rank_of[cell], VAULT_TAG, MPI_COMM_WORLD);
        } else if (incident->after->rank_of[cell] == process->transport.rank) {
            double *values = g_new0(double, (gsize)count);
            MPI_Recv(values, count, MPI_DOUBLE, before->rank_of[cell], VAULT_TAG, MPI_COMM_WORLD,
                     MPI_STATUS_IGNORE);
            g_hash_table_insert(process->vault, GINT_TO_POINTER(cell),
                                g_bytes_new_take(values, (gsize)count * sizeof *values));
        }
    }
}

static void before_cycle(void *context, const Region *region)
{
    Process *process = context;
    double seconds = meter_checkpoint(&process->meter, process->director, process->vault, region);
    if (seconds > 0)
        g_usleep((gulong)(1e6 * seconds));
}

static void roll_back(void *context, Region *region)
{
    vault_restore(((Process *)context)->vault, region);
}

/* Clocks differ between processes, so all go by the leader's. */
static double agreed_time_s(Process *process, const SolveState *state)
{
    const GArray *stages = process->meter.record->stages;
    Sum time = {0};
    if (process->transport.rank == leader(process))
        time.high = g_array_index(stages, Stage, state->stage - 1).end_s;
    reduce(process, &process->director->layout->team, &time, 1);
    return sum_value(time);
}

static FaultNotice review(void *context, const SolveState *state)
{
    Process *process = context;
    const Layout *before = process->director->layout;
    double time_s = job_has_faults(process->director->job) ? agreed_time_s(process, state) : 0;
    const Ruling *ruling = director_review(process->director, state, time_s);
    if (ruling)
        transport_tell_others(&process->transport, &before->team, &(News){false, *state, time_s},
                              sizeof(News));
    if (ruling && ruling->incident)
        pass_saved_cells(process, before, ruling->incident);
    if (ruling && ruling->incident &&
        team_find(&ruling->incident->healthy->team, process->transport.rank) >= 0)
        wait_for_detection(process);
    return ruling_verdict(ruling);
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Process *process = context;
    while (!process->heard_the_end) {
        const Layout *before = process->director->layout;
        News news;
        transport_hear(&process->transport, &before->team, &news, sizeof news);
        process->heard_the_end = news.over;
        const Ruling *ruling =
            news.over ? NULL : director_review(process->director, &news.state, news.time_s);
        if (!ruling || !ruling_calls_up(ruling, process->transport.rank))
            continue;
        *state = news.state;
        meter_resume(&process->meter, state);
        process->start_s = computer_clock_s() - news.time_s;
        pass_saved_cells(process, before, ruling->incident);
        wait_for_detection(process);
        return ruling->incident;
    }
    return NULL;
}

static void report(void *context, Event event, const SolveState *state)
{
    Process *process = context;
    if (state->stage == 1 && event == EVENT_CYCLE)
        process->start_s = computer_clock_s();
    meter_event(&process->meter, event, state,
                state->stage == 1 && event == EVENT_CYCLE ? 0 : now_s(process),
                process->transport.rank == leader(process));
}

static void pass_bytes(const Process *process, Rank peer, void *bytes, size_t count)
{
    MPI_Request request = MPI_REQUEST_NULL;
    if (process->transport.rank == 0)
        MPI_Irecv(bytes, (int)count, MPI_BYTE, peer, RECORD_TAG, MPI_COMM_WORLD, &request);
    else
        MPI_Isend(bytes, (int)count, MPI_BYTE, peer, RECORD_TAG, MPI_COMM_WORLD, &request);
    transport_wait(&process->transport, &request);
}

/* Merges every process's record into that of process 0, which gets their total memory. */
static double gather_records(const Process *process, Record *record)
{
    struct {
        Ending ending;
        guint stage_count;
        double memory_bytes;
    } head = {record->ending, record->stages->len, computer_peak_bytes()};
    double memory_bytes = head.memory_bytes;
    if (process->transport.rank != 0) {
        pass_bytes(process, 0, &head, sizeof head);
        pass_bytes(process, 0, record->stages->data, head.stage_count * sizeof(Stage));
        return memory_bytes;
    }
    for (Rank rank = 1; rank < director_world_size(process->director); rank++) {
        pass_bytes(process, rank, &head, sizeof head);
        g_autofree Stage *stages = g_new0(Stage, head.stage_count + 1);
        pass_bytes(process, rank, stages, head.stage_count * sizeof(Stage));
        for (guint i = 0; i < head.stage_count; i++)
            record_merge_stage(record, (int)i, &stages[i]);
        record_merge_ending(record, &head.ending);
        memory_bytes += head.memory_bytes;
    }
    return memory_bytes;
}

static void solve(Process *process, Record *record)
{
    Hooks hooks = {process, post, complete, reduce, NULL, coarse_solve, performed};
    SolveSetup setup = job_solve_setup(process->director->job);
    setup.region.rank = process->transport.rank;
    setup.region.hooks = &hooks;
    setup.supervisor = (Supervisor){review, stand_by, report, before_cycle, roll_back};
    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    SolveState ignored;
    if (region)
        transport_tell_others(&process->transport, &process->director->layout->team,
                              &(News){.over = true}, sizeof(News));
    else
        stand_by(process, &ignored);
    record_finish(record, process->director, status, region);
}

static bool run(const Channel *channel, const json_t *order, const char *scenario_json,
                GError **error)
{
    double start_s = computer_clock_s();
    g_autoptr(Inputs) inputs = inputs_create();
    Scenario *scenario = scenario_parse(scenario_json, "scenario", error);
    g_autoptr(Job) job = scenario ? job_create(scenario, inputs, true, error) : NULL;
    if (!job)
        return false;
    g_autofree char *vtk_path =
        g_uri_unescape_string(json_string_value(json_object_get(order, "vtk")), NULL);
    job->extras = (Extras){json_is_true(json_object_get(order, "details")), NULL, vtk_path};
    g_autoptr(Director) director =
        director_create(job, json_is_true(json_object_get(order, "faulty")), (Distance){0}, 0);
    g_autoptr(GHashTable) vault = vault_create();
    int size = 0;
    Rank rank = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (size != director_world_size(director))
        return FAIL(error,
                    "the launcher started an MPI job of %d processes where %d were asked for; "
                    "it must take '-n COUNT' and suit MPICH",
                    size, director_world_size(director));

    Record record = record_create(channel);
    Process process = {director, transport_on_processes(MPI_COMM_WORLD), .meter.record = &record,
                       .vault = vault};
    solve(&process, &record);
    double memory_bytes = gather_records(&process, &record);
    json_t *outcome = rank == 0 ? outcome_create(director, &record, error) : NULL;
    record_clear(&record);
    if (!outcome)
        return rank != 0;
    json_object_set_new(outcome, "memory_bytes", json_plain(memory_bytes));
    json_object_set_new(outcome, "wall_time", json_real(computer_clock_s() - start_s));
    channel_send(channel, "outcome", outcome);
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("exafault-native is started by 'exafault run SCENARIO --set engine=native'\n",
              stderr);
        return EXIT_BAD_INPUT;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    g_autoptr(json_t) order = json_loads(argv[1], 0, NULL);
    Channel channel = {STDOUT_FILENO, -1, (int)json_integer_value(json_object_get(order, "task"))};
    g_autofree char *scenario_json = g_strjoinv("", argv + 2);
    MPI_Init(&argc, &argv);
    g_autoptr(GError) error = NULL;
    if (!run(&channel, order, scenario_json, &error)) {
        channel_send_error(&channel, error);
        return error->code;
    }
    MPI_Finalize();
    return EXIT_DONE;
}
