/* Starting and ending, clocks, memory and error handlers. */
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/api/attributes.h"
#include "sim/engines/mpi/api/errors.h"
#include "sim/engines/ranks/clock.h"

#include <math.h>
#include <simgrid/host.h>
#include <stdio.h>

static int join(const char *function, int required, int *provided)
{
    CALL_BEGIN_AT_ANY_TIME(function);
    if (call.self->has_joined)
        call_reject(MPI_ERR_OTHER, "MPI was initialised before");
    call.self->has_joined = true;
    *provided = call.mpi->thread_level = MIN(required, MPI_THREAD_FUNNELED);
    return call_end(MPI_SUCCESS);
}

int PMPI_Init(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    return join(__func__, MPI_THREAD_SINGLE, &(int){0});
}

int PMPI_Init_thread(int *argc, char ***argv, int required, int *provided)
{
    (void)argc, (void)argv;
    return join(__func__, required, provided);
}

/* It waits for nobody, so it cannot fail. */
int PMPI_Finalize(void)
{
    CALL_BEGIN(__func__);
    attributes_delete_all(call.mpi->self);
    attributes_delete_all(call.mpi->world);
    call.self->has_left = true;
    return call_end(MPI_SUCCESS);
}

int PMPI_Initialized(int *flag)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    *flag = call.self->has_joined;
    return call_end(MPI_SUCCESS);
}

int PMPI_Finalized(int *flag)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    *flag = call.self->has_left;
    return call_end(MPI_SUCCESS);
}

int PMPI_Abort(MPI_Comm comm, int code)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    char how[64];
    snprintf(how, sizeof how, "called MPI_Abort with code %d", code);
    error_abort(handle_find(HANDLE_COMM, comm), code, how);
}

int PMPI_Query_thread(int *provided)
{
    CALL_BEGIN(__func__);
    *provided = call.mpi->thread_level;
    return call_end(MPI_SUCCESS);
}

int PMPI_Is_thread_main(int *flag)
{
    *flag = running_process != NULL;
    return MPI_SUCCESS;
}

int PMPI_Get_processor_name(char *name, int *length)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    result_text(sg_host_get_name(runtime.network->hosts[call.self->host]), name,
                MPI_MAX_PROCESSOR_NAME, length);
    return call_end(MPI_SUCCESS);
}

int PMPI_Get_version(int *version, int *subversion)
{
    *version = MPI_VERSION;
    *subversion = MPI_SUBVERSION;
    return MPI_SUCCESS;
}

int PMPI_Get_library_version(char *version, int *length)
{
    result_text("exafault " EXAFAULT_VERSION ", simulated", version, MPI_MAX_LIBRARY_VERSION_STRING,
                length);
    return MPI_SUCCESS;
}

double PMPI_Wtime(void)
{
    return clock_read_s();
}

double PMPI_Wtick(void)
{
    return 1e-9;
}

void exafault_compute(double flop)
{
    Process *self = running_process;
    if (!self || !(flop > 0))
        return;
    clock_now_s(self);
    clock_add_flop(self, fmin(flop, 1e100));
    clock_now_s(self);
    clock_resume(self);
}

int PMPI_Alloc_mem(MPI_Aint size, MPI_Info info, void *pointer)
{
    (void)info;
    CALL_BEGIN(__func__);
    void *memory = *(void **)pointer = size >= 0 ? malloc((size_t)size + 1) : NULL;
    return call_end(memory ? MPI_SUCCESS : MPI_ERR_NO_MEM);
}

int PMPI_Free_mem(void *memory)
{
    free(memory);
    return MPI_SUCCESS;
}

int PMPI_Pcontrol(int level, ...)
{
    (void)level;
    return MPI_SUCCESS;
}

int PMPI_Comm_create_errhandler(MPI_Comm_errhandler_function *function, MPI_Errhandler *handler)
{
    CALL_BEGIN(__func__);
    *handler = handle_create(HANDLE_ERRHANDLER, g_memdup2(&function, sizeof function));
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_set_errhandler(MPI_Comm comm, MPI_Errhandler handler)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    if (handler < MPI_ERRORS_ARE_FATAL || handler > MPI_ERRORS_ABORT)
        argument_object(HANDLE_ERRHANDLER, handler);
    own->error_handler = handler;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_get_errhandler(MPI_Comm comm, MPI_Errhandler *handler)
{
    CALL_BEGIN(__func__);
    *handler = argument_comm(comm)->error_handler;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_call_errhandler(MPI_Comm comm, int code)
{
    CALL_BEGIN(__func__);
    argument_comm(comm);
    call_end(code);
    return MPI_SUCCESS;
}

/* A communicator may still use the handler, so it stays. */
int PMPI_Errhandler_free(MPI_Errhandler *handler)
{
    *handler = MPI_ERRHANDLER_NULL;
    return MPI_SUCCESS;
}

int PMPI_Error_class(int code, int *error_class)
{
    *error_class = error_text(code) ? code : MPI_ERR_UNKNOWN;
    return MPI_SUCCESS;
}

int PMPI_Error_string(int code, char *text, int *length)
{
    result_text(error_text(error_text(code) ? code : MPI_ERR_UNKNOWN), text, MPI_MAX_ERROR_STRING,
                length);
    return MPI_SUCCESS;
}
