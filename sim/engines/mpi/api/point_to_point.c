/* The calls that begin sends, receives and probes. */
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/message.h"

/* A message as the program describes it. */
typedef struct {
    const void *address;
    int count;
    MPI_Datatype type;
    int peer, tag;
    MPI_Comm comm;
} Envelope;

static Request read_envelope(RequestKind kind, Envelope given)
{
    Request fields = {kind, argument_comm(given.comm), .peer = given.peer, .tag = given.tag};
    bool takes_any = kind != REQUEST_SEND;
    if (given.peer != MPI_PROC_NULL && !(takes_any && given.peer == MPI_ANY_SOURCE))
        fields.peer = comm_peer(
            fields.comm, argument_rank(given.peer, comm_remote(fields.comm)->size, MPI_ERR_RANK));
    if (!(takes_any && given.tag == MPI_ANY_TAG))
        argument_tag(given.tag);
    if (kind != REQUEST_PROBE)
        fields.buffer = argument_buffer(given.address,
                                        given.peer == MPI_PROC_NULL ? 0 : given.count, given.type);
    return fields;
}

static Request *start(const Request *fields)
{
    Request *request = request_create(fields);
    if (!request->is_persistent)
        message_post(request);
    return request;
}

static int begin_send(const char *function, Envelope given, SendMode mode, bool is_persistent,
                      MPI_Request *request)
{
    CALL_BEGIN(function);
    Request fields = read_envelope(REQUEST_SEND, given);
    size_t bytes = buffer_bytes(fields.buffer);
    if (mode == SEND_BUFFERED && !is_persistent && bytes > (size_t)call.mpi->attached_bytes)
        call_reject(MPI_ERR_BUFFER, "%zu bytes do not fit the %d of MPI_Buffer_attach", bytes,
                    call.mpi->attached_bytes);
    fields.mode = mode;
    fields.is_persistent = is_persistent;
    return call_end_with(start(&fields), request);
}

int PMPI_Isend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
               MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_STANDARD, false,
                      request);
}

int PMPI_Issend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_SYNCHRONOUS,
                      false, request);
}

int PMPI_Ibsend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_BUFFERED, false,
                      request);
}

int PMPI_Irsend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_STANDARD, false,
                      request);
}

int PMPI_Send_init(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                   MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_STANDARD, true,
                      request);
}

int PMPI_Ssend_init(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                    MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_SYNCHRONOUS,
                      true, request);
}

int PMPI_Bsend_init(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                    MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_BUFFERED, true,
                      request);
}

int PMPI_Rsend_init(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm,
                    MPI_Request *request)
{
    return begin_send(__func__, (Envelope){buf, count, type, dest, tag, comm}, SEND_STANDARD, true,
                      request);
}

int PMPI_Send(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm)
{
    return PMPI_Isend(buf, count, type, dest, tag, comm, call_blocking(__func__));
}

int PMPI_Ssend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm)
{
    return PMPI_Issend(buf, count, type, dest, tag, comm, call_blocking(__func__));
}

int PMPI_Bsend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm)
{
    return PMPI_Ibsend(buf, count, type, dest, tag, comm, call_blocking(__func__));
}

int PMPI_Rsend(const void *buf, int count, MPI_Datatype type, int dest, int tag, MPI_Comm comm)
{
    return PMPI_Irsend(buf, count, type, dest, tag, comm, call_blocking(__func__));
}

int PMPI_Recv(void *buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
              MPI_Status *status)
{
    CALL_BEGIN(__func__);
    Request fields =
        read_envelope(REQUEST_RECEIVE, (Envelope){buf, count, type, source, tag, comm});
    return call_end(progress_finish(start(&fields), status));
}

int PMPI_Irecv(void *buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
               MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Request fields =
        read_envelope(REQUEST_RECEIVE, (Envelope){buf, count, type, source, tag, comm});
    return call_end_with(start(&fields), request);
}

int PMPI_Recv_init(void *buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm,
                   MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Request fields =
        read_envelope(REQUEST_RECEIVE, (Envelope){buf, count, type, source, tag, comm});
    fields.is_persistent = true;
    return call_end_with(start(&fields), request);
}

static int start_persistent(const char *function, int count, const MPI_Request *handles)
{
    CALL_BEGIN(function);
    for (int i = 0; i < count; i++) {
        Request *request = argument_object(HANDLE_REQUEST, handles[i]);
        if (!request->is_persistent || request->is_active)
            call_reject(MPI_ERR_REQUEST, "it is active, or not persistent");
        message_post(request);
    }
    return call_end(MPI_SUCCESS);
}

int PMPI_Start(MPI_Request *request)
{
    return start_persistent(__func__, 1, request);
}

int PMPI_Startall(int count, MPI_Request requests[])
{
    return start_persistent(__func__, count, requests);
}

/* As in Open MPI, one half goes on though the other has failed. */
static int exchange(const char *function, Envelope outgoing, Envelope incoming, bool replaces,
                    MPI_Status *status)
{
    CALL_BEGIN(function);
    Request send = read_envelope(REQUEST_SEND, outgoing);
    Request receive = read_envelope(REQUEST_RECEIVE, incoming);
    void *copy = NULL;
    if (replaces) {
        Buffer original = send.buffer;
        send.buffer = buffer_allocate_like(original, &copy);
        buffer_copy(original, send.buffer);
    }
    Request *receiving = start(&receive);
    Request *sending = start(&send);
    int error = progress_finish(receiving, status);
    int send_error = progress_finish(sending, NULL);
    g_free(copy);
    return call_end(error != MPI_SUCCESS ? error : send_error);
}

int PMPI_Sendrecv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, int dest, int sendtag,
                  void *recvbuf, int recvcount, MPI_Datatype recvtype, int source, int recvtag,
                  MPI_Comm comm, MPI_Status *status)
{
    return exchange(__func__, (Envelope){sendbuf, sendcount, sendtype, dest, sendtag, comm},
                    (Envelope){recvbuf, recvcount, recvtype, source, recvtag, comm}, false, status);
}

int PMPI_Sendrecv_replace(void *buf, int count, MPI_Datatype type, int dest, int sendtag,
                          int source, int recvtag, MPI_Comm comm, MPI_Status *status)
{
    return exchange(__func__, (Envelope){buf, count, type, dest, sendtag, comm},
                    (Envelope){buf, count, type, source, recvtag, comm}, true, status);
}

/* It waits if `flag` is NULL, and takes the message unless `message` is. */
static int probe(const char *function, Envelope given, int *flag, MPI_Message *message,
                 MPI_Status *status)
{
    CALL_BEGIN(function);
    Request fields = read_envelope(REQUEST_PROBE, given);
    fields.is_blocking = true;
    Request *request = start(&fields);
    if (flag)
        progress_poll(&request, 1, UNTIL_ALL);
    else
        progress_wait(&request, 1, UNTIL_ALL);
    int error = request->status.MPI_ERROR;
    bool has_found = request->is_done && error == MPI_SUCCESS;
    if (flag)
        *flag = has_found;
    if (request->is_done)
        status_give(&request->status, status);
    if (message && has_found && given.peer != MPI_PROC_NULL) {
        message_claim(request);
        *message = handle_create(HANDLE_MESSAGE, request);
        return call_end(error);
    }
    if (message)
        *message = has_found ? MPI_MESSAGE_NO_PROC : MPI_MESSAGE_NULL;
    request_free(request);
    return call_end(error);
}

int PMPI_Probe(int source, int tag, MPI_Comm comm, MPI_Status *status)
{
    return probe(__func__, (Envelope){.peer = source, .tag = tag, .comm = comm}, NULL, NULL,
                 status);
}

int PMPI_Iprobe(int source, int tag, MPI_Comm comm, int *flag, MPI_Status *status)
{
    return probe(__func__, (Envelope){.peer = source, .tag = tag, .comm = comm}, flag, NULL,
                 status);
}

int PMPI_Mprobe(int source, int tag, MPI_Comm comm, MPI_Message *message, MPI_Status *status)
{
    return probe(__func__, (Envelope){.peer = source, .tag = tag, .comm = comm}, NULL, message,
                 status);
}

int PMPI_Improbe(int source, int tag, MPI_Comm comm, int *flag, MPI_Message *message,
                 MPI_Status *status)
{
    return probe(__func__, (Envelope){.peer = source, .tag = tag, .comm = comm}, flag, message,
                 status);
}

static Request *accept_probed(Buffer buffer, MPI_Message *message)
{
    Request *request = NULL;
    if (*message == MPI_MESSAGE_NO_PROC) {
        request =
            start(&(Request){REQUEST_RECEIVE, running_process->mpi->self, .peer = MPI_PROC_NULL});
    } else {
        request = argument_object(HANDLE_MESSAGE, *message);
        handle_drop(*message);
        message_accept(request, buffer);
    }
    *message = MPI_MESSAGE_NULL;
    call_concerns(request->comm);
    return request;
}

int PMPI_Mrecv(void *buf, int count, MPI_Datatype type, MPI_Message *message, MPI_Status *status)
{
    CALL_BEGIN(__func__);
    return call_end(
        progress_finish(accept_probed(argument_buffer(buf, count, type), message), status));
}

int PMPI_Imrecv(void *buf, int count, MPI_Datatype type, MPI_Message *message, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    return call_end_with(accept_probed(argument_buffer(buf, count, type), message), request);
}

int PMPI_Buffer_attach(void *buffer, int size)
{
    CALL_BEGIN(__func__);
    call.mpi->attached_bytes = (int)argument_count(size);
    call.mpi->attached = buffer;
    return call_end(MPI_SUCCESS);
}

int PMPI_Buffer_detach(void *pointer, int *size)
{
    CALL_BEGIN(__func__);
    *(void **)pointer = g_steal_pointer(&call.mpi->attached);
    *size = call.mpi->attached_bytes;
    call.mpi->attached_bytes = 0;
    return call_end(MPI_SUCCESS);
}
