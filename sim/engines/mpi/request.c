#include "sim/engines/mpi/request.h"

const MPI_Status EMPTY_STATUS = {.MPI_SOURCE = MPI_ANY_SOURCE, .MPI_TAG = MPI_ANY_TAG};

Request *request_create(const Request *fields)
{
    context_ref(fields->comm->context);
    if (fields->buffer.type)
        datatype_ref(fields->buffer.type);
    return g_memdup2(fields, sizeof *fields);
}

void request_free(Request *request)
{
    MpiState *mpi = request->comm->process->mpi;
    if (mpi->waits_for == request)
        mpi->waits_for = NULL;
    if (request->buffer.type)
        datatype_unref(request->buffer.type);
    context_unref(request->comm->context);
    g_free(request);
}

void request_activate(Request *request)
{
    request->is_active = true;
    request->is_done = false;
    request->status = EMPTY_STATUS;
    request->partner = request->peer;
}

void request_complete(Request *request, int error)
{
    request->is_done = true;
    request->status.MPI_ERROR = error;
    if (request->countdown && (--*request->countdown == 0 || error != MPI_SUCCESS))
        fiber_wake(&request->comm->process->fiber);
    request->countdown = NULL;
    if (request->is_detached)
        request_free(request);
}
