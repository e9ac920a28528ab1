#include "sim/engines/crew.h"

#include "sim/engines/child.h"
#include "sim/engines/native.h"
#include "sim/engines/smpi.h"

#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void work(const Crew *crew, Network *network, const Channel *channel)
{
    const Task *task = &crew->tasks[channel->task];
    GError *error = NULL;
    json_t *outcome = NULL;
    if (task->job->scenario->engine == ENGINE_NATIVE)
        native_exec(task->job, task->faulty, crew->launcher, channel, &error);
    else
        outcome = smpi_solve(network, task->job, task->faulty, channel, &error);
    if (outcome)
        channel_send(channel, "outcome", outcome);
    else
        channel_send_error(channel, error);
    _exit(EXIT_DONE);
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
    const Job *job = crew->tasks[g_array_index(crew->members, int, 0)].job;
    Network *network = NULL;
    if (job->scenario->engine != ENGINE_NATIVE) {
        network = network_load(job, error);
        if (!network)
            return false;
    }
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
            work(crew, network, &channel);
        running++;
    }
    return true;
}

void crew_run(void *crew, Channel channel)
{
    g_autoptr(GError) error = NULL;
    if (!run_members(crew, channel, &error))
        channel_send_error(&channel, error);
}
