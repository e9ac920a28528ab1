/* Intercommunicators, and the spawn that makes one. */
#include "sim/engines/mpi/algorithms/algorithms.h"
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/api/construction.h"
#include "sim/engines/mpi/message.h"
#include "sim/engines/ranks/clock.h"
#include "sim/engines/ranks/spawn.h"

int PMPI_Comm_test_inter(MPI_Comm comm, int *flag)
{
    CALL_BEGIN(__func__);
    *flag = argument_comm(comm)->context->is_inter;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_remote_size(MPI_Comm comm, int *size)
{
    CALL_BEGIN(__func__);
    *size = comm_remote(argument_intercomm(comm))->size;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_remote_group(MPI_Comm comm, MPI_Group *group)
{
    CALL_BEGIN(__func__);
    *group = result_group(group_ref(comm_remote(argument_intercomm(comm))));
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_get_parent(MPI_Comm *parent)
{
    CALL_BEGIN(__func__);
    *parent = call.mpi->parent ? call.mpi->parent->handle : MPI_COMM_NULL;
    return call_end(MPI_SUCCESS);
}

/* What a leader sends the other. It is never freed, since that one may read it at any later time.
 */
typedef struct {
    Group *group;
    Context *context;
} Offer;

static Made meet_remote_leader(Comm *comm, Comm *bridge, int leader, int tag)
{
    Offer *own = g_memdup2(&(Offer){.group = group_ref(comm_local(comm))}, sizeof(Offer));
    Offer *other = NULL;
    Request *receive = request_create(&(Request){
        REQUEST_RECEIVE, bridge, buffer_of_bytes(&other, sizeof other), leader, .tag = tag});
    Request *send = request_create(
        &(Request){REQUEST_SEND, bridge, buffer_of_bytes(&own, sizeof own), leader, .tag = tag});
    message_post(receive);
    message_post(send);
    MPI_Status status = EMPTY_STATUS;
    int error = progress_finish(receive, &status);
    progress_finish(send, NULL);
    if (error != MPI_SUCCESS || status.bytes != sizeof other || !other)
        return (Made){.error = error != MPI_SUCCESS ? error : MPI_ERR_TAG};
    if (!own->context)
        own->context = other->context =
            context_create(own->group, other->group, comm->process->call);
    return (Made){.context = own->context};
}

int PMPI_Intercomm_create(MPI_Comm comm, int leader, MPI_Comm bridge, int remote_leader, int tag,
                          MPI_Comm *made)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_intracomm(comm);
    bool leads = argument_rank(leader, own->context->size, MPI_ERR_RANK) == own->rank;
    Comm *peers = leads ? argument_comm(bridge) : NULL;
    int remote =
        leads
            ? comm_peer(peers, argument_rank(remote_leader, comm_remote(peers)->size, MPI_ERR_RANK))
            : 0;
    argument_tag(tag);
    Made result = leads ? meet_remote_leader(own, peers, remote, tag) : (Made){0};
    return call_end(construction_share(own, leader, result, made));
}

int PMPI_Intercomm_merge(MPI_Comm comm, int high, MPI_Comm *made)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_intercomm(comm);
    return call_end(construction_split(own, (Split){.key = high != 0, .merges = true}, made));
}

static Made spawn(Comm *comm, const char *command, char *const *arguments, int count)
{
    Call *call = comm->process->mpi->call;
    clock_sleep(comm->process, runtime.job->program.keys.spawn_s, ACTIVITY_REPAIR);
    clock_synchronise(comm->process);
    Rank first = (Rank)runtime.processes->len;
    g_autoptr(GError) error = NULL;
    if (!spawn_processes(command, arguments, count, &error)) {
        notes_add(runtime.notes, "MPI_Comm_spawn failed: %s.", error->message);
        call->cause = g_strdup(error->message);
        return (Made){.error = MPI_ERR_SPAWN};
    }
    Group *children = group_of_range(first, count);
    state_create_world(children);
    Context *context = context_create(comm_local(comm), children, call->name);
    for (Comm *child = context->members + comm->context->size;
         child < context->members + context->size; child++)
        state_set_parent(child);
    group_unref(children);
    return (Made){.context = context};
}

int PMPI_Comm_spawn(const char *command, char *argv[], int count, MPI_Info info, int root,
                    MPI_Comm comm, MPI_Comm *made, int codes[])
{
    (void)info;
    CALL_BEGIN(__func__);
    Comm *own = argument_intracomm(comm);
    bool is_root = argument_root(own, root) == ROLE_ROOT;
    if (is_root && (count < 1 || !command))
        call_reject(MPI_ERR_ARG, "it needs a command, and one process or more");
    Made result = {.error = progress_finish(collective_start(construction_plan(own)), NULL)};
    if (is_root && result.error == MPI_SUCCESS)
        result = spawn(own, command, argv, count);
    int error = construction_share(own, root, result, made);
    if (error == MPI_SUCCESS)
        count = comm_remote(handle_find(HANDLE_COMM, *made))->size;
    for (int i = 0; codes && (is_root || error == MPI_SUCCESS) && i < count; i++)
        codes[i] = error;
    return call_end(error);
}
