#include "sim/runner/worker_group.h"

#include "sim/base/computer.h"
#include "sim/engines/actors/slow_links.h"
#include "sim/engines/folded/folded.h"
#include "sim/engines/smpi/smpi.h"
#include "sim/machine/network_prices.h"
#include "sim/resilience/partner_copy.h"
#include "sim/result/outcome_format.h"
#include "sim/runner/child.h"
#include "sim/runner/launcher.h"
#include "sim/runner/program_host.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* What is worked out before the workers are forked, and so only once. */
typedef struct {
    Network *network;
    Traffic *traffic; /* of the fault-free layout */
    SharedNumerics *numerics;
    ProbeStart probe_start;
    double partner_copy_s[MOST_REFINEMENTS + 1][DOMAIN_COUNT]; /* 0 until it is needed */
} SharedState;

static double software_reduce_s(Network *network, const Job *job)
{
    if (!job->workload.communicator_time.is_automatic)
        return 0;
    Allocation allocation = allocation_create(&job->machine, false, (Distance){0});
    double seconds = network_software_reduce_s(network, &allocation, &job->workload.layout->team);
    allocation_clear(&allocation);
    return seconds;
}

static bool simulate(const SharedState *shared, const Task *task, const Channel *channel,
                     GError **error)
{
    double start_s = computer_clock_s();
    const Job *job = task->request.job;
    int refinements = job->workload.size.refinements;
    NetworkFigures network = traffic_figures(
        shared->traffic,
        (Payload){1 << refinements, equation_components(job->workload.problem.equation)});
    if (task->kind == TASK_ROUTING) {
        channel_send(channel, &(ChannelMessage){MESSAGE_NETWORK, .network = network});
        return true;
    }
    const double *copies_s = shared->partner_copy_s[refinements];
    double copy_s = copies_s[task->request.with_faults ? job->machine.covered_domain : DOMAIN_NODE];
    NetworkPrices prices = {copy_s, software_reduce_s(shared->network, job)};
    g_autoptr(Execution) execution = execution_create(
        &task->request, network_distance(shared->network), prices, channel_listener(channel));
    Outcome *outcome =
        job->engine == ENGINE_FOLDED
            ? folded_solve(shared->network, shared->traffic, shared->numerics, execution, error)
            : smpi_solve(shared->network, execution, error);
    if (!outcome || !network_check_routes(shared->network, error))
        return false;
    outcome->solve.has_network = true;
    outcome->solve.network = network;
    outcome->solve.partner_copy_s = copy_s;
    memcpy(outcome->partner_copies_s, copies_s, sizeof outcome->partner_copies_s);
    outcome->usage.wall_s = computer_clock_s() - start_s;
    channel_send(channel, &(ChannelMessage){MESSAGE_OUTCOME, .outcome = *outcome});
    outcome_free(outcome);
    return true;
}

static void probe(const SharedState *shared, const Task *task, const Channel *channel)
{
    Trajectory *trajectory =
        probe_run(task->probe, task->request.job, &shared->probe_start, channel_listener(channel));
    channel_send(channel, &(ChannelMessage){MESSAGE_TRAJECTORY, .trajectory = *trajectory});
    trajectory_free(trajectory);
}

static _Noreturn void work(const WorkerGroup *group, const SharedState *shared,
                           const Channel *channel)
{
    const Task *task = &group->tasks[channel->task];
    GError *error = NULL;
    if (task->kind == TASK_PROBE)
        probe(shared, task, channel);
    else if (job_is_program(task->request.job) && task->kind == TASK_ROUTING)
        channel_send(channel, &(ChannelMessage){MESSAGE_NETWORK, .network.mean_hops = nan("")});
    else if (job_is_program(task->request.job))
        program_host_run(&task->request, channel, &error);
    else if (task->request.job->engine == ENGINE_NATIVE)
        launcher_exec_solve(&task->request, group->launcher, channel, &error);
    else
        simulate(shared, task, channel, &error);
    if (error)
        channel_send_error(channel, error);
    child_exit();
}

static bool try_routes(const WorkerGroup *group, Network *network, GError **error)
{
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < group->members->len; i++) {
        const Job *job = worker_group_task(group, i)->request.job;
        if (!slow_links_check(network, job->faults.slowdowns, error))
            return false;
        if (g_hash_table_add(tried, job_spares_signature(job)) &&
            !network_try_routes(network, &job->machine, error))
            return false;
    }
    return true;
}

/* Routing in a worker would make it copy most of the platform's memory. */
static void route_ahead(SharedState *shared, const Job *job)
{
    double *copies_s = shared->partner_copy_s[job->workload.size.refinements];
    if (copies_s[DOMAIN_NODE] == 0) {
        g_autofree double *bytes = workload_node_bytes(&job->workload, &job->machine);
        for (FailureDomain domain = DOMAIN_NODE; domain < DOMAIN_COUNT; domain++)
            copies_s[domain] = partner_copy_s(shared->network, &job->machine, domain, bytes);
        copies_s[DOMAIN_RANK] = copies_s[DOMAIN_NODE];
    }
    if (job->engine == ENGINE_FOLDED)
        folded_prepare(shared->traffic, job);
}

static bool needs_only_routes(const WorkerGroup *group)
{
    bool only_routes = true;
    for (guint i = 0; i < group->members->len; i++)
        only_routes &= job_needs_only_routes(worker_group_task(group, i)->request.job);
    return only_routes;
}

/* Routing all traffic also finds, before any solve starts, a route that the platform lacks. */
static bool prepare_machine(const WorkerGroup *group, SharedState *shared, GError **error)
{
    const Job *job = worker_group_task(group, 0)->request.job;
    Actors actors = {.count = job->engine == ENGINE_SMPI ? job->machine.placement->ranks : 0,
                     .may_merge_events = true};
    shared->network = needs_only_routes(group) ? network_create_for_routes(&job->machine, error)
                                               : network_create(&job->machine, actors, error);
    if (!shared->network || !try_routes(group, shared->network, error))
        return false;
    if (job_is_program(job))
        return true;
    shared->traffic = folded_route(shared->network, job);
    if (!network_check_routes(shared->network, error))
        return false;
    for (guint i = 0; i < group->members->len; i++)
        if (worker_group_task(group, i)->kind == TASK_SOLVE)
            route_ahead(shared, worker_group_task(group, i)->request.job);
    return true;
}

static GArray *folded_requests(const WorkerGroup *group)
{
    GArray *requests = g_array_new(false, false, sizeof(SolveRequest));
    for (guint i = 0; i < group->members->len; i++) {
        const Task *task = worker_group_task(group, i);
        if (task->request.job->engine == ENGINE_FOLDED && task->kind == TASK_SOLVE)
            g_array_append_vals(requests, &task->request, 1);
    }
    return requests;
}

static bool await_worker(Engine engine, GError **error)
{
    int status = 0;
    wait(&status);
    g_autofree char *failure = child_describe_failure(status);
    if (!failure)
        return true;
    g_autofree char *line = child_telling_line(STDERR_FILENO);
    return FAIL_INTERNAL(error, "the %s engine %s%s%s", ENGINE_WORDS[engine], failure,
                         line ? ": " : "", line ? line : "");
}

static bool run_members(const WorkerGroup *group, Channel channel, GError **error)
{
    Engine engine = worker_group_task(group, 0)->request.job->engine;
    SharedState shared = {.numerics = shared_numerics_start(folded_requests(group))};
    bool is_simulated = engine != ENGINE_NATIVE && worker_group_task(group, 0)->kind != TASK_PROBE;
    if (is_simulated && !prepare_machine(group, &shared, error))
        return false;
    shared_numerics_wait(shared.numerics);
    channel_send(&channel, &(ChannelMessage){.kind = MESSAGE_READY});

    int running = 0;
    for (guint next = 0; next < group->members->len || running > 0;) {
        if (next == group->members->len || running == group->workers) {
            if (!await_worker(engine, error))
                return false;
            running--;
            continue;
        }
        channel.task = g_array_index(group->members, int, next++);
        const Task *task = &group->tasks[channel.task];
        if (task->probe && group->members->len > 1)
            probe_start_advance(&shared.probe_start, task->probe, task->request.job);
        pid_t pid = child_fork();
        if (pid < 0)
            return FAIL_INTERNAL(error, "cannot start an engine: %s", g_strerror(errno));
        if (pid == 0)
            work(group, &shared, &channel);
        running++;
        if (next == group->members->len) {
            probe_start_clear(&shared.probe_start);
            shared_numerics_release(shared.numerics);
        }
    }
    return true;
}

void worker_group_run(void *group, Channel channel)
{
    g_autoptr(GError) error = NULL;
    if (!run_members(group, channel, &error))
        channel_send_error(&channel, error);
}
