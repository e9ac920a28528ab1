#include "sim/runner/program_host.h"

#include "sim/base/files.h"
#include "sim/runner/child.h"
#include "sim/runner/order.h"
#include "sim/runner/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static void prepend_to_variable(const char *name, const char *value)
{
    const char *given = g_getenv(name);
    g_autofree char *both = g_strconcat(value, given ? ":" : NULL, given, NULL);
    g_setenv(name, both, true);
}

/* No rank's memory is freed when it ends, and each has its own copy of every global variable. */
static void set_environment(const Program *program)
{
    g_setenv("OMP_NUM_THREADS", "1", false);
    if (!program->sanitizer)
        return;
    prepend_to_variable("ASAN_OPTIONS",
                        "detect_leaks=0:detect_odr_violation=0:allow_user_segv_handler=0");
    prepend_to_variable("LD_PRELOAD", program->sanitizer);
}

static void exec_host(char **prefix, const SolveRequest *request, const Channel *channel,
                      GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (char **word = prefix; word && *word; word++)
        g_strv_builder_add(builder, *word);
    g_autofree char *host = file_installed("libexec/exafault-ranks");
    g_autofree char *pipe = g_strdup_printf("%d", channel->pipe);
    g_autofree char *lock = g_strdup_printf("%d", channel->lock);
    g_strv_builder_add_many(builder, host, pipe, lock, NULL);
    g_autoptr(GPtrArray) order = order_to_arguments(request, channel->task);
    for (guint i = 0; i < order->len; i++)
        g_strv_builder_add(builder, order->pdata[i]);
    g_auto(GStrv) command = g_strv_builder_end(builder);
    set_environment(&request->job->program);
    personality(ADDR_NO_RANDOMIZE); /* so that a program that orders things by address repeats */
    execvp(command[0], command);
    error_set(error, prefix ? EXIT_BAD_INPUT : EXIT_INTERNAL, "cannot start '%s': %s", command[0],
              g_strerror(errno));
}

void program_host_debug(const SolveRequest *request, const char *debugger, GError **error)
{
    g_auto(GStrv) words = NULL;
    if (g_shell_parse_argv(debugger, NULL, &words, NULL))
        exec_host(words, request, &(Channel){-1, -1, 0}, error);
    else
        error_set(error, EXIT_BAD_INPUT, "--debug '%s' is not a command", debugger);
}

static _Noreturn void become_host(const SolveRequest *request, const Channel *channel,
                                  const char *folder)
{
    const Streams *streams = &request->exports.streams;
    for (int stream = 0; streams->are_shown && stream < 3; stream++)
        dup2(streams->descriptors[stream], stream);
    fcntl(channel->pipe, F_SETFD, 0);
    fcntl(channel->lock, F_SETFD, 0);
    GError *error = NULL;
    if (folder && chdir(folder) != 0)
        error_set(&error, EXIT_INTERNAL, "cannot enter %s: %s", folder, g_strerror(errno));
    else
        exec_host(NULL, request, channel, &error);
    channel_send_error(channel, error);
    _exit(EXIT_DONE);
}

static volatile sig_atomic_t host_pid;

static void stop_host(int number)
{
    (void)number;
    if (host_pid > 0)
        kill(host_pid, SIGKILL);
}

/* The worker outlasts its parent and a request to stop, so as to remove the folder. */
bool program_host_run(const SolveRequest *request, const Channel *channel, GError **error)
{
    g_autofree char *folder = NULL;
    if (!request->exports.streams.are_shown && !(folder = scratch_create(error)))
        return false;
    pid_t pid = child_fork();
    if (pid == 0)
        become_host(request, channel, folder);
    host_pid = pid;
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = stop_host, .sa_flags = SA_RESTART}, NULL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    int status = 0;
    bool has_run = pid > 0 && waitpid(pid, &status, 0) == pid;
    host_pid = 0;
    int problem = errno;
    if (folder)
        scratch_remove(folder);
    if (!has_run)
        return FAIL_INTERNAL(error, "cannot start the program: %s", g_strerror(problem));
    g_autofree char *failure = child_describe_failure(status);
    return !failure || FAIL_INTERNAL(error, "the process of %s's ranks %s",
                                     request->job->program.keys.path, failure);
}
