#include "sim/engines/mpi/api/construction.h"

#include "sim/engines/mpi/algorithms/algorithms.h"
#include "sim/engines/mpi/meeting.h"
#include "sim/engines/mpi/progress.h"

/* MPICH reduces a mask of the numbers that are free. */
enum { NUMBER_MASK_BYTES = 256 };

Collective *construction_plan(Comm *comm)
{
    Collective *collective = collective_create(comm, comm->process->call);
    plan_allreduce(collective, buffer_of_padding(NUMBER_MASK_BYTES),
                   buffer_of_padding(NUMBER_MASK_BYTES));
    return collective;
}

int construction_split(Comm *comm, Split split, MPI_Comm *made)
{
    Meeting *meeting = meeting_join(comm, false, comm->process->call);
    Contribution *own = &meeting->members[comm->member];
    own->colour = split.colour;
    own->key = split.key;
    Collective *collective = construction_plan(comm);
    Blocks colours = {.first = buffer_of_padding(2 * sizeof(int))};
    if (split.gathers)
        plan_allgather(collective, colours.first, &colours);
    int error = progress_finish(collective_start(collective), NULL);
    if (error == MPI_SUCCESS && !meeting->is_decided)
        meeting_split(meeting, split.merges);
    *made = handle_publish(error == MPI_SUCCESS ? own->made : NULL, comm);
    meeting_leave(meeting);
    return error;
}

int construction_share(Comm *comm, int root, Made made, MPI_Comm *handle)
{
    Collective *collective = collective_create(comm, comm->process->call);
    plan_broadcast(collective, buffer_of_bytes(&made, sizeof made), root);
    int error = progress_finish(collective_start(collective), NULL);
    error = error != MPI_SUCCESS ? error : made.error;
    *handle = handle_publish(
        error == MPI_SUCCESS ? context_find(made.context, comm->process->rank) : NULL, comm);
    return error;
}
