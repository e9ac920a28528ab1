#include "sim/runner/launcher.h"

#include "sim/base/files.h"
#include "sim/machine/allocation.h"
#include "sim/runner/order.h"

#include <errno.h>
#include <unistd.h>

/* By EXAFAULT_MPI_FAMILY: what keeps the processes on this computer, and their messages in shared
 * memory. Open MPI must also be let to start more of them than there are cores. */
static const char *const LOCAL_OPTIONS[] = {
    "", "-launcher fork -hosts localhost -localhost 127.0.0.1",
    ("--host localhost --oversubscribe --bind-to none --mca pml ob1 --mca btl ^tcp,openib,ofi,uct "
     "--mca oob_tcp_if_include lo --mca plm_rsh_agent false")};

void launcher_exec(const char *program, int count, const GPtrArray *arguments, const char *launcher,
                   const Channel *channel, GError **error)
{
    g_auto(GStrv) words = NULL;
    g_autofree char *mpiexec = g_shell_quote(EXAFAULT_MPIEXEC);
    g_autofree char *local = g_strjoin(" ", mpiexec, LOCAL_OPTIONS[EXAFAULT_MPI_FAMILY], NULL);
    if (!g_shell_parse_argv(launcher ? launcher : local, NULL, &words, NULL)) {
        error_set(error, EXIT_BAD_INPUT, "--launcher '%s' is not a command", launcher);
        return;
    }
    if (!launcher)
        g_setenv("UCX_TLS", "self,sm", true);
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
              launcher ? "check --launcher"
                       : "install the MPI that exafault was built with, or give --launcher");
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
