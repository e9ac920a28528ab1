#include "sim/runner/launcher.h"

#include "sim/base/files.h"
#include "sim/machine/allocation.h"
#include "sim/runner/order.h"

#include <errno.h>
#include <unistd.h>

/* MPICH by its own name, since installing Open MPI redirects "mpiexec". */
static const char LOCAL_LAUNCHER[] =
    "mpiexec.mpich -launcher fork -hosts localhost -localhost 127.0.0.1";

void launcher_exec(const char *program, int count, const GPtrArray *arguments, const char *launcher,
                   const Channel *channel, GError **error)
{
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(launcher ? launcher : LOCAL_LAUNCHER, NULL, &words, NULL)) {
        error_set(error, EXIT_BAD_INPUT, "--launcher '%s' is not a command", launcher);
        return;
    }
    if (!launcher)
        g_setenv("UCX_TLS", "self,sm", true); /* messages go through shared memory only */
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (char **word = words; *word; word++)
        g_strv_builder_add(builder, *word);
    g_autofree char *count_text = g_strdup_printf("%d", count);
    g_autofree char *relative = g_build_filename("libexec", program, NULL);
    g_autofree char *path = file_installed(relative);
    g_strv_builder_add_many(builder, "-n", count_text, path, NULL);
    for (guint i = 0; i < arguments->len; i++)
        g_strv_builder_add(builder, arguments->pdata[i]);
    g_auto(GStrv) command = g_strv_builder_end(builder);

    dup2(channel->pipe, STDOUT_FILENO);
    execvp(command[0], command);
    error_set(error, EXIT_BAD_INPUT, "cannot start '%s': %s; %s", command[0], g_strerror(errno),
              launcher ? "check --launcher" : "install the package mpich");
}

void launcher_exec_solve(const SolveRequest *request, const char *launcher, const Channel *channel,
                         GError **error)
{
    Allocation allocation =
        allocation_create(&request->job->machine, request->with_faults, (Distance){0});
    g_autoptr(GPtrArray) arguments = order_to_arguments(request, channel->task);
    launcher_exec("exafault-native", allocation.ranks, arguments, launcher, channel, error);
    allocation_clear(&allocation);
}
