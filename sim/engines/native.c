#include "sim/engines/native.h"

#include "sim/base/files.h"
#include "sim/faults/pool.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Linux and launchers limit the length of one argument. */
enum { ARGUMENT_BYTES = 8000 };

/* MPICH by its own name, since installing Open MPI redirects "mpiexec". */
static const char LOCAL_LAUNCHER[] =
    "mpiexec.mpich -launcher fork -hosts localhost -localhost 127.0.0.1";

void native_exec_program(const char *program, int count, const GPtrArray *arguments,
                         const char *launcher, const Channel *channel, GError **error)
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

void native_exec(const Job *job, bool faulty, const char *launcher, const Channel *channel,
                 GError **error)
{
    SparePool pool = pool_create(job, faulty ? job->scenario->spares.nodes : 0, (Distance){0});
    int count = job->scenario->job.ranks + pool.spare_count;
    pool_clear(&pool);

    g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *vtk =
        job->extras.vtk_path ? g_uri_escape_string(job->extras.vtk_path, "/", false) : NULL;
    g_autoptr(json_t) order = json_pack("{s:i, s:b, s:b, s:s*}", "task", channel->task, "faulty",
                                        faulty, "details", job->extras.details, "vtk", vtk);
    g_ptr_array_add(arguments, json_exact(order));
    g_autoptr(json_t) scenario = scenario_to_json(job->scenario);
    g_autofree char *text = json_exact(scenario);
    for (size_t done = 0, length = strlen(text); done < length; done += ARGUMENT_BYTES)
        g_ptr_array_add(arguments, g_strndup(text + done, ARGUMENT_BYTES));
    native_exec_program("exafault-native", count, arguments, launcher, channel, error);
}
