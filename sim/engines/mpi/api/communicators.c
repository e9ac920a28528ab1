/* The calls that ask about communicators, make them from one other, and free them. */
#include "sim/engines/mpi/algorithms/algorithms.h"
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/api/attributes.h"
#include "sim/engines/mpi/api/construction.h"
#include "sim/engines/mpi/meeting.h"

int PMPI_Comm_rank(MPI_Comm comm, int *rank)
{
    CALL_BEGIN(__func__);
    *rank = argument_comm(comm)->rank;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_size(MPI_Comm comm, int *size)
{
    CALL_BEGIN(__func__);
    *size = comm_local(argument_comm(comm))->size;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_group(MPI_Comm comm, MPI_Group *group)
{
    CALL_BEGIN(__func__);
    *group = result_group(group_ref(comm_local(argument_comm(comm))));
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_compare(MPI_Comm first, MPI_Comm second, int *result)
{
    CALL_BEGIN(__func__);
    const Comm *a = argument_comm(first);
    const Comm *b = argument_comm(second);
    int groups = MAX(group_compare(comm_local(a), comm_local(b)),
                     group_compare(comm_remote(a), comm_remote(b)));
    *result = a == b ? MPI_IDENT : MAX(groups, MPI_CONGRUENT);
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_set_name(MPI_Comm comm, const char *name)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    g_free(own->name);
    own->name = g_strdup(name);
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_get_name(MPI_Comm comm, char *name, int *length)
{
    CALL_BEGIN(__func__);
    const Comm *own = argument_comm(comm);
    result_text(own->name ? own->name : "", name, MPI_MAX_OBJECT_NAME, length);
    return call_end(MPI_SUCCESS);
}

/* The first rank to come makes the copy, since it needs nothing from the others. */
static Comm *duplicate(Comm *comm)
{
    Meeting *meeting = meeting_join(comm, false, comm->process->call);
    if (!meeting->is_decided)
        meeting_split(meeting, false);
    Comm *copy = meeting->members[comm->member].made;
    meeting_leave(meeting);
    return copy;
}

static int adopt(const Comm *comm, Comm *copy, MPI_Comm *made)
{
    *made = handle_publish(copy, comm);
    if (!copy)
        return MPI_SUCCESS;
    copy->axes = comm->axes ? g_array_ref(comm->axes) : NULL;
    return attributes_copy_all(comm, copy);
}

static int duplicate_now(const char *function, MPI_Comm handle, MPI_Comm *made)
{
    CALL_BEGIN(function);
    Comm *comm = argument_comm(handle);
    Comm *copy = duplicate(comm);
    *made = MPI_COMM_NULL;
    int error = progress_finish(collective_start(construction_plan(comm)), NULL);
    return call_end(error != MPI_SUCCESS ? error : adopt(comm, copy, made));
}

int PMPI_Comm_dup(MPI_Comm comm, MPI_Comm *made)
{
    return duplicate_now(__func__, comm, made);
}

int PMPI_Comm_dup_with_info(MPI_Comm comm, MPI_Info info, MPI_Comm *made)
{
    (void)info;
    return duplicate_now(__func__, comm, made);
}

int PMPI_Comm_idup(MPI_Comm comm, MPI_Comm *made, MPI_Request *request)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    int error = adopt(own, duplicate(own), made);
    return error != MPI_SUCCESS ? call_end(error)
                                : call_end_with(collective_start(construction_plan(own)), request);
}

int PMPI_Comm_split(MPI_Comm comm, int colour, int key, MPI_Comm *made)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    if (colour < 0 && colour != MPI_UNDEFINED)
        call_reject(MPI_ERR_ARG, "the colour is %d", colour);
    return call_end(construction_split(own, (Split){colour, key, .gathers = true}, made));
}

int PMPI_Comm_split_type(MPI_Comm comm, int kind, int key, MPI_Info info, MPI_Comm *made)
{
    (void)info;
    CALL_BEGIN(__func__);
    int colour = kind == MPI_COMM_TYPE_SHARED ? call.self->host : MPI_UNDEFINED;
    return call_end(
        construction_split(argument_comm(comm), (Split){colour, key, .gathers = true}, made));
}

static Group *argument_subgroup(const Comm *comm, MPI_Group handle)
{
    Group *group = argument_group(handle);
    for (int i = 0; i < group->size; i++)
        if (group_find(comm_local(comm), group->processes[i]) == MPI_UNDEFINED)
            call_reject(MPI_ERR_GROUP, "its rank %d is not in the communicator", i);
    return group;
}

int PMPI_Comm_create(MPI_Comm comm, MPI_Group group, MPI_Comm *made)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    Group *members = argument_subgroup(own, group);
    int rank = group_find(members, call.self->rank);
    int colour = rank == MPI_UNDEFINED    ? MPI_UNDEFINED
                 : own->context->is_inter ? 0
                                          : members->processes[0];
    return call_end(construction_split(own, (Split){colour, .key = rank}, made));
}

/* A context of MPI_Comm_create_group that not all its members have come to. */
typedef struct {
    Context *context;
    int tag, come;
} Subgroup;

static Comm *join_subgroup(Context *parent, Group *group, int rank, int tag)
{
    Subgroup *found = NULL;
    for (const GSList *link = parent->subgroups; link && !found; link = link->next) {
        Subgroup *open = link->data;
        if (open->tag == tag && group_compare(group, open->context->sides[0]) == MPI_IDENT &&
            open->context->members[rank].collectives == 0)
            found = open;
    }
    if (!found) {
        found = g_memdup2(&(Subgroup){context_create(group, NULL, running_process->call), tag, 0},
                          sizeof *found);
        parent->subgroups = g_slist_append(parent->subgroups, found);
    }
    Comm *own = &found->context->members[rank];
    if (++found->come == group->size) {
        parent->subgroups = g_slist_remove(parent->subgroups, found);
        g_free(found);
    }
    return own;
}

int PMPI_Comm_create_group(MPI_Comm comm, MPI_Group group, int tag, MPI_Comm *made)
{
    CALL_BEGIN(__func__);
    Comm *parent = argument_intracomm(comm);
    Group *members = argument_subgroup(parent, group);
    int rank = group_find(members, call.self->rank);
    *made = MPI_COMM_NULL;
    if (rank == MPI_UNDEFINED)
        return call_end(MPI_SUCCESS);
    Comm *own = join_subgroup(parent->context, members, rank, argument_tag(tag));
    Collective *collective = construction_plan(own);
    collective->parent = parent;
    int error = progress_finish(collective_start(collective), NULL);
    *made = handle_publish(error == MPI_SUCCESS ? own : NULL, parent);
    return call_end(error);
}

/* Freeing is local, so it works whatever has failed. A disconnection first waits for all. */
static int release(const char *function, MPI_Comm *handle, bool waits)
{
    CALL_BEGIN(function);
    Comm *comm = argument_comm(*handle);
    if (comm == call.mpi->world || comm == call.mpi->self)
        call_reject(MPI_ERR_COMM, "it cannot be freed");
    if (waits) {
        Collective *collective = collective_create(comm, call.name);
        plan_barrier(collective);
        progress_finish(collective_start(collective), NULL);
    }
    int error = attributes_delete_all(comm);
    if (comm == call.mpi->parent)
        call.mpi->parent = NULL;
    handle_drop(*handle);
    *handle = MPI_COMM_NULL;
    context_unref(comm->context);
    return call_end(error);
}

int PMPI_Comm_free(MPI_Comm *comm)
{
    return release(__func__, comm, false);
}

int PMPI_Comm_disconnect(MPI_Comm *comm)
{
    return release(__func__, comm, true);
}
