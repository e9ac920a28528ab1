#include "sim/engines/mpi/api/errors.h"

#include "sim/base/text.h"
#include "sim/engines/ranks/clock.h"
#include "sim/engines/ranks/process.h"

#define TEXT(code, meaning) [code] = #code ": " meaning

static const char *const TEXTS[] = {
    TEXT(MPI_SUCCESS, "no error"),
    TEXT(MPI_ERR_BUFFER, "invalid buffer"),
    TEXT(MPI_ERR_COUNT, "invalid count"),
    TEXT(MPI_ERR_TYPE, "invalid datatype"),
    TEXT(MPI_ERR_TAG, "invalid tag"),
    TEXT(MPI_ERR_COMM, "invalid communicator"),
    TEXT(MPI_ERR_RANK, "invalid rank"),
    TEXT(MPI_ERR_ROOT, "invalid root"),
    TEXT(MPI_ERR_GROUP, "invalid group"),
    TEXT(MPI_ERR_OP, "invalid operator"),
    TEXT(MPI_ERR_TOPOLOGY, "invalid topology"),
    TEXT(MPI_ERR_DIMS, "invalid dimensions"),
    TEXT(MPI_ERR_ARG, "invalid argument"),
    TEXT(MPI_ERR_UNKNOWN, "unknown error"),
    TEXT(MPI_ERR_TRUNCATE, "the message is longer than its receive"),
    TEXT(MPI_ERR_OTHER, "other error"),
    TEXT(MPI_ERR_INTERN, "internal error"),
    TEXT(MPI_ERR_IN_STATUS, "the error is in the status"),
    TEXT(MPI_ERR_PENDING, "the request is pending"),
    TEXT(MPI_ERR_REQUEST, "invalid request"),
    TEXT(MPI_ERR_KEYVAL, "invalid attribute key"),
    TEXT(MPI_ERR_NO_MEM, "out of memory"),
    TEXT(MPI_ERR_INFO, "invalid info object"),
    TEXT(MPI_ERR_INFO_KEY, "invalid info key"),
    TEXT(MPI_ERR_INFO_VALUE, "invalid info value"),
    TEXT(MPI_ERR_INFO_NOKEY, "no such info key"),
    TEXT(MPI_ERR_SPAWN, "the processes could not be spawned"),
    TEXT(MPI_ERR_UNSUPPORTED_OPERATION, "unsupported operation"),
    TEXT(MPI_ERR_PROC_FAILED, "a process has failed"),
    TEXT(MPI_ERR_PROC_FAILED_PENDING, "a process that might send has failed"),
    TEXT(MPI_ERR_REVOKED, "the communicator is revoked"),
};

const char *error_text(int code)
{
    return code >= 0 && code <= MPI_ERR_LASTCODE ? TEXTS[code] : NULL;
}

void error_abort(const Comm *comm, int exit_code, const char *how)
{
    Process *self = running_process;
    clock_synchronise(self);
    const Group *group = comm ? comm_local(comm) : NULL;
    int victims = 0;
    for (int i = 0; group && i < group->size; i++)
        victims += runtime_process(group->processes[i])->state == PROCESS_RUNNING;
    if (!group || victims == runtime.living || !runtime.handles_errors) {
        runtime_note_exit_code(exit_code & 0xff);
        runtime_stop(PROGRAM_ABORTED, "rank %d %s", self->rank, how);
    }
    g_autofree char *cause = g_strdup_printf("was aborted by rank %d", self->rank);
    for (int i = 0; i < group->size; i++) {
        Process *process = runtime_process(group->processes[i]);
        if (process != self && process->state == PROCESS_RUNNING)
            process_kill(process, cause);
    }
    process_die(self, how);
}

static _Noreturn void abort_for_error(const Comm *comm, const char *call, int code,
                                      const char *cause)
{
    GString *how = g_string_new(NULL);
    g_string_printf(how, "had a fatal error in %s on %s: %s", call, comm_describe(comm),
                    error_text(code) ? error_text(code) : "an unknown code");
    if (cause)
        g_string_append_printf(how, " (%s)", cause);
    if (code >= MPI_ERR_PROC_FAILED && runtime.figures.death_count > 0) {
        const Death *first = &runtime.figures.deaths[0];
        g_string_append_printf(how, "; rank %d %s at %s", first->rank, first->cause,
                               text_duration(first->time_s).text);
    }
    error_abort(comm->error_handler == MPI_ERRORS_ABORT ? comm : NULL, code, how->str);
}

void error_raise(Comm *comm, const char *call, int code, const char *cause)
{
    MPI_Errhandler handler = comm->error_handler;
    if (handler == MPI_ERRORS_ARE_FATAL || handler == MPI_ERRORS_ABORT)
        abort_for_error(comm, call, code, cause);
    MPI_Comm_errhandler_function **function = handle_find(HANDLE_ERRHANDLER, handler);
    if (function)
        (*function)(&(MPI_Comm){comm->handle}, &code);
}
