/* The calls that wait for requests, test or cancel them, and read their statuses. */
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/message.h"

/* The program's requests, with NULL for those that are not active. */
typedef struct {
    MPI_Request *handles;
    Request **items;
    int count, active;
    bool is_met;
    int error; /* the first */
} Requests;

/* It polls if `polls`, and otherwise waits. The caller frees the items. */
static Requests await(int count, MPI_Request *handles, Goal goal, bool polls)
{
    for (size_t i = 0; i < argument_count(count); i++)
        if (handles[i] != MPI_REQUEST_NULL)
            argument_object(HANDLE_REQUEST, handles[i]);
    Requests all = {handles, g_new0(Request *, (gsize)count + 1), count, .is_met = true};
    for (int i = 0; i < count; i++) {
        Request *request = handle_find(HANDLE_REQUEST, handles[i]);
        all.items[i] = request && request->is_active ? request : NULL;
        all.active += all.items[i] != NULL;
    }
    if (polls)
        all.is_met = progress_poll(all.items, count, goal);
    else
        progress_wait(all.items, count, goal);
    return all;
}

static bool has_result(const Requests *all, int index)
{
    return all->items[index] && request_has_result(all->items[index]);
}

/* Gives a request's status and error, and lets go of it if it is done. */
static int collect(Requests *all, int index, MPI_Status *status)
{
    Request *request = all->items[index];
    int error = request->status.MPI_ERROR;
    status_give(&request->status, status);
    if (error != MPI_SUCCESS && all->error == MPI_SUCCESS) {
        all->error = error;
        call_concerns(request->comm);
    }
    request->is_active = !request->is_done;
    if (request->is_done && !request->is_persistent) {
        handle_drop(all->handles[index]);
        all->handles[index] = MPI_REQUEST_NULL;
        request_free(request);
    }
    return error;
}

/* As in Open MPI, the handler gets the first request's own error. */
static int end_for_several(Requests *all)
{
    g_free(all->items);
    return call_end(all->error) == MPI_SUCCESS ? MPI_SUCCESS : MPI_ERR_IN_STATUS;
}

/* In all three `flag` is NULL, or `polls` false, for the form that waits. */
static int complete_any(const char *function, int count, MPI_Request *handles, int *index,
                        int *flag, MPI_Status *status)
{
    CALL_BEGIN(function);
    Requests all = await(count, handles, UNTIL_ANY, flag);
    int found = MPI_UNDEFINED;
    for (int i = count; i-- > 0;)
        if (has_result(&all, i) &&
            (found < 0 || all.items[i]->is_done || !all.items[found]->is_done))
            found = i;
    *index = found;
    if (flag)
        *flag = found >= 0 ? all.items[found]->is_done : all.active == 0;
    if (found >= 0)
        collect(&all, found, status);
    else if (all.active == 0)
        status_give(&EMPTY_STATUS, status);
    g_free(all.items);
    return call_end(all.error);
}

static int complete_all(const char *function, int count, MPI_Request *handles, int *flag,
                        MPI_Status *statuses)
{
    CALL_BEGIN(function);
    Requests all = await(count, handles, UNTIL_ALL, flag);
    bool are_done = all.is_met;
    for (int i = 0; i < count && all.is_met; i++) {
        MPI_Status status = EMPTY_STATUS;
        are_done &= !all.items[i] || all.items[i]->is_done;
        if (all.items[i])
            status.MPI_ERROR = has_result(&all, i) ? collect(&all, i, &status) : MPI_ERR_PENDING;
        if (statuses)
            statuses[i] = status;
    }
    if (flag)
        *flag = are_done;
    return end_for_several(&all);
}

static int complete_some(const char *function, int count, MPI_Request *handles, bool polls,
                         int *done, int *indices, MPI_Status *statuses)
{
    CALL_BEGIN(function);
    Requests all = await(count, handles, UNTIL_ANY, polls);
    *done = all.active > 0 ? 0 : MPI_UNDEFINED;
    for (int i = 0; i < count; i++) {
        if (!has_result(&all, i))
            continue;
        MPI_Status status = EMPTY_STATUS;
        status.MPI_ERROR = collect(&all, i, &status);
        if (statuses)
            statuses[*done] = status;
        indices[(*done)++] = i;
    }
    return end_for_several(&all);
}

int PMPI_Wait(MPI_Request *request, MPI_Status *status)
{
    return complete_any(__func__, 1, request, &(int){0}, NULL, status);
}

int PMPI_Test(MPI_Request *request, int *flag, MPI_Status *status)
{
    return complete_any(__func__, 1, request, &(int){0}, flag, status);
}

int PMPI_Waitany(int count, MPI_Request requests[], int *index, MPI_Status *status)
{
    return complete_any(__func__, count, requests, index, NULL, status);
}

int PMPI_Testany(int count, MPI_Request requests[], int *index, int *flag, MPI_Status *status)
{
    return complete_any(__func__, count, requests, index, flag, status);
}

int PMPI_Waitall(int count, MPI_Request requests[], MPI_Status *statuses)
{
    return complete_all(__func__, count, requests, NULL, statuses);
}

int PMPI_Testall(int count, MPI_Request requests[], int *flag, MPI_Status *statuses)
{
    return complete_all(__func__, count, requests, flag, statuses);
}

int PMPI_Waitsome(int count, MPI_Request requests[], int *done, int indices[], MPI_Status *statuses)
{
    return complete_some(__func__, count, requests, false, done, indices, statuses);
}

int PMPI_Testsome(int count, MPI_Request requests[], int *done, int indices[], MPI_Status *statuses)
{
    return complete_some(__func__, count, requests, true, done, indices, statuses);
}

int PMPI_Request_get_status(MPI_Request request, int *flag, MPI_Status *status)
{
    CALL_BEGIN(__func__);
    Requests all = await(1, &request, UNTIL_ANY, true);
    const Request *own = all.items[0];
    *flag = !own || own->is_done;
    if (*flag)
        status_give(own ? &own->status : &EMPTY_STATUS, status);
    g_free(all.items);
    return call_end(MPI_SUCCESS);
}

static Request *argument_message_request(MPI_Request handle)
{
    Request *request = argument_object(HANDLE_REQUEST, handle);
    call_concerns(request->comm);
    if (request->kind >= REQUEST_COLLECTIVE)
        call_reject(MPI_ERR_REQUEST, "that of a collective can only be completed");
    return request;
}

int PMPI_Request_free(MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Request *own = argument_message_request(*request);
    handle_drop(*request);
    *request = MPI_REQUEST_NULL;
    own->is_detached = own->is_active && !own->is_done;
    if (!own->is_detached)
        request_free(own);
    return call_end(MPI_SUCCESS);
}

int PMPI_Cancel(MPI_Request *request)
{
    CALL_BEGIN(__func__);
    message_cancel(argument_message_request(*request));
    return call_end(MPI_SUCCESS);
}

int PMPI_Test_cancelled(const MPI_Status *status, int *flag)
{
    *flag = status->is_cancelled;
    return MPI_SUCCESS;
}

int PMPI_Get_count(const MPI_Status *status, MPI_Datatype type, int *count)
{
    CALL_BEGIN(__func__);
    size_t size = MAX(argument_type(type)->size, 1);
    *count = status->bytes % size == 0 && status->bytes / size <= G_MAXINT
                 ? (int)(status->bytes / size)
                 : MPI_UNDEFINED;
    return call_end(MPI_SUCCESS);
}

int PMPI_Get_elements(const MPI_Status *status, MPI_Datatype type, int *count)
{
    CALL_BEGIN(__func__);
    *count = datatype_elements(argument_type(type), status->bytes);
    return call_end(MPI_SUCCESS);
}
