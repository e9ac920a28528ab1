#include "sim/engines/mpi/api/call.h"

#include "sim/engines/mpi/api/errors.h"
#include "sim/engines/ranks/clock.h"

/* A call that fails takes this long, so that a loop that repeats one meets the time limit. */
static const double ERROR_S = 1e-7;

static MPI_Request blocking_request;

static Process *calling_rank(const char *function)
{
    if (!running_process)
        runtime_stop(
            PROGRAM_ABORTED,
            "a thread of the program called %s; only a rank's first thread can be simulated",
            function + 1);
    return running_process;
}

void call_begin(Call *call, const char *function)
{
    Process *self = calling_rank(function);
    MpiState *mpi = self->mpi;
    clock_now_s(self);
    call->outer = mpi->call;
    call->name = 1 + (mpi->blocking_call ? g_steal_pointer(&mpi->blocking_call) : function);
    call->self = self;
    call->mpi = mpi;
    call->comm = NULL;
    call->cause = NULL;
    mpi->call = call;
    self->call = call->name;
}

void call_check_order(const Call *call)
{
    const Process *self = call->self;
    if (!self->has_joined || self->has_left)
        runtime_stop(PROGRAM_ABORTED, "rank %d called %s %s", self->rank, call->name,
                     self->has_left ? "after MPI_Finalize" : "before MPI_Init");
}

void call_concerns(Comm *comm)
{
    Call *call = running_process->mpi->call;
    if (!call->comm) {
        context_ref(comm->context);
        call->comm = comm;
    }
}

int call_end(int error)
{
    Process *self = running_process;
    MpiState *mpi = self->mpi;
    const Call *call = mpi->call;
    mpi->call = call->outer;
    mpi->waits_for = NULL;
    self->call = call->outer ? call->outer->name : NULL;
    if (error != MPI_SUCCESS)
        clock_spend(self, ERROR_S, ACTIVITY_COMMUNICATION);
    if (error >= MPI_ERR_PROC_FAILED)
        state_begin_recovery(self);
    clock_resume(self);
    if (error != MPI_SUCCESS)
        error_raise(call->comm ? call->comm : mpi->world, call->name, error, call->cause);
    g_free(call->cause);
    if (call->comm)
        context_unref(call->comm->context);
    return error;
}

void call_reject(int error, const char *format, ...)
{
    Call *call = running_process->mpi->call;
    va_list arguments;
    va_start(arguments, format);
    call->cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    call->error = error;
    _longjmp(call->rejection, 1);
}

MPI_Request *call_blocking(const char *function)
{
    calling_rank(function)->mpi->blocking_call = function;
    return &blocking_request;
}

int call_end_with(Request *request, MPI_Request *handle)
{
    if (handle == &blocking_request)
        return call_end(progress_finish(request, NULL));
    *handle = handle_create(HANDLE_REQUEST, request);
    return call_end(MPI_SUCCESS);
}
