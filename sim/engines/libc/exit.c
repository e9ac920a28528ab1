/* An exit ends the rank alone. */
#include "sim/engines/libc/replace.h"
#include "sim/engines/ranks/process.h"

#include <errno.h>

REPLACE(void, exit, (int code))
{
    if (running_process)
        process_exit(running_process, code, true);
    ORIGINAL(exit)(code);
}

REPLACE(void, _exit, (int code))
{
    if (running_process)
        process_exit(running_process, code, false);
    ORIGINAL(_exit)(code);
}

REPLACE(void, _Exit, (int code))
{
    own__exit(code);
}

REPLACE(void, quick_exit, (int code))
{
    own__exit(code);
}

REPLACE(void, abort, (void))
{
    if (running_process)
        process_abort(running_process, "called abort");
    ORIGINAL(abort)();
}

REPLACE(void, __assert_fail,
        (const char *condition, const char *file, unsigned line, const char *function))
{
    if (!running_process)
        ORIGINAL(__assert_fail)(condition, file, line, function);
    fprintf(stderr, "%s:%u: %s: Assertion `%s' failed.\n", file, line, function, condition);
    g_autofree char *name = g_filename_display_basename(file);
    process_abort(running_process, g_strdup_printf("failed an assertion (%s:%u)", name, line));
}

/* Both atexit and the destructors of C++ come here. */
REPLACE(int, __cxa_atexit, (void (*run)(void *), void *argument, void *library))
{
    if (!running_process)
        return ORIGINAL(__cxa_atexit)(run, argument, library);
    g_array_append_vals(running_process->libc.exit_handlers, &(ExitHandler){run, argument, library},
                        1);
    return 0;
}

/* These would put another program in the place of all ranks. The child of a fork is no rank. */
static int refuse(void)
{
    errno = ENOSYS;
    return -1;
}

REPLACE(int, execve, (const char *path, char *const *arguments, char *const *environment))
{
    return running_process ? refuse() : ORIGINAL(execve)(path, arguments, environment);
}

REPLACE(int, execv, (const char *path, char *const *arguments))
{
    return running_process ? refuse() : ORIGINAL(execv)(path, arguments);
}

REPLACE(int, execvp, (const char *file, char *const *arguments))
{
    return running_process ? refuse() : ORIGINAL(execvp)(file, arguments);
}
