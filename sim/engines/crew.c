#include "sim/engines/crew.h"

#include "sim/base/computer.h"
#include "sim/base/text.h"
#include "sim/engines/child.h"
#include "sim/engines/folded/folded.h"
#include "sim/engines/native.h"
#include "sim/engines/smpi.h"

#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

static json_t *simulate(Site *site, const Task *task, const Channel *channel, GError **error)
{
    double start_s = computer_clock_s();
    const Scenario *scenario = task->job->scenario;
    g_autoptr(json_t) network = traffic_describe(site->traffic, 1 << scenario->mesh.refinements);
    if (task->only_inspects)
        return json_pack("{s:O}", "network", network);
    double partner_copy_s = site->partner_copy_s[scenario->mesh.refinements];
    json_object_set_new(network, "partner_copy_time", json_real(partner_copy_s));
    g_autoptr(Director) director =
        director_create(task->job, task->faulty, network_distance(site->network), partner_copy_s);
    json_t *outcome = scenario->engine == ENGINE_FOLDED
                          ? folded_solve(site, director, task->faulty, channel, error)
                          : smpi_solve(site->network, director, channel, error);
    if (outcome && !network_check_routes(site->network, error))
        return NULL;
    json_object_set(outcome, "network", network);
    json_object_set_new(outcome, "wall_time", json_real(computer_clock_s() - start_s));
    return outcome;
}

static _Noreturn void work(const Crew *crew, Site *site, const Channel *channel)
{
    const Task *task = &crew->tasks[channel->task];
    GError *error = NULL;
    json_t *outcome = NULL;
    if (task->job->scenario->engine == ENGINE_NATIVE)
        native_exec(task->job, task->faulty, crew->launcher, channel, &error);
    else
        outcome = simulate(site, task, channel, &error);
    if (outcome)
        channel_send(channel, "outcome", outcome);
    else
        channel_send_error(channel, error);
    _exit(EXIT_DONE);
}

static const Job *member_job(const Crew *crew, guint member)
{
    return crew->tasks[g_array_index(crew->members, int, member)].job;
}

/* Routing all traffic also finds, before any solve starts, a route that the platform lacks. */
static bool load_site(const Crew *crew, Site *site, GError **error)
{
    const Job *job = member_job(crew, 0);
    Network *network = network_load(job, error);
    if (!network)
        return false;
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < crew->members->len; i++) {
        const Job *member = member_job(crew, i);
        if (g_hash_table_add(tried, inputs_signature(member->scenario, WORDS("spares"))) &&
            !network_try_routes(network, member, error))
            return false;
    }
    *site = site_create(network, job);
    if (!network_check_routes(network, error))
        return false;
    /* Routing in a worker would make it copy most of the platform's memory. */
    for (guint i = 0; i < crew->members->len; i++) {
        const Job *member = member_job(crew, i);
        if (crew->tasks[g_array_index(crew->members, int, i)].only_inspects)
            continue;
        double *copy_s = &site->partner_copy_s[member->scenario->mesh.refinements];
        if (*copy_s == 0)
            *copy_s = network_partner_copy_s(network, member);
        if (member->scenario->engine == ENGINE_FOLDED)
            folded_prepare(site, member);
    }
    return true;
}

static bool await_worker(const Job *job, GError **error)
{
    int status = 0;
    wait(&status);
    g_autofree char *failure = child_describe_failure(status);
    if (!failure)
        return true;
    g_autofree char *line = child_telling_line(STDERR_FILENO);
    return FAIL_INTERNAL(error, "the %s engine %s%s%s",
                         scenario_word("engine", job->scenario->engine), failure, line ? ": " : "",
                         line ? line : "");
}

static bool run_members(const Crew *crew, Channel channel, GError **error)
{
    const Job *job = member_job(crew, 0);
    Site site = {0};
    Groundwork *groundwork = groundwork_begin(crew->tasks, crew->members);
    if (job->scenario->engine != ENGINE_NATIVE && !load_site(crew, &site, error))
        return false;
    groundwork_finish(groundwork);
    site.groundwork = groundwork;
    channel_send(&channel, "loaded", json_true());

    int running = 0;
    for (guint next = 0; next < crew->members->len || running > 0;) {
        if (next == crew->members->len || running == crew->workers) {
            if (!await_worker(job, error))
                return false;
            running--;
            continue;
        }
        channel.task = g_array_index(crew->members, int, next++);
        pid_t pid = child_fork();
        if (pid < 0)
            return FAIL_INTERNAL(error, "cannot start an engine: %s", g_strerror(errno));
        if (pid == 0)
            work(crew, &site, &channel);
        running++;
        if (next == crew->members->len)
            groundwork_release(groundwork);
    }
    return true;
}

void crew_run(void *crew, Channel channel)
{
    g_autoptr(GError) error = NULL;
    if (!run_members(crew, channel, &error))
        channel_send_error(&channel, error);
}
