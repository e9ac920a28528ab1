#include "sim/engines/mpi/state.h"

#include "sim/engines/ranks/sample.h"

/* The numbers below the first are those of mpi.h. */
enum { FIRST_NUMBER = 64, NUMBERS = EXAFAULT_HANDLE(1, 0) };

static Comm *define_comm(MpiState *mpi, Comm *comm, MPI_Comm handle, const char *name)
{
    comm->handle = handle;
    comm->name = g_strdup(name);
    g_hash_table_insert(mpi->objects, GINT_TO_POINTER(handle), comm);
    return comm;
}

void state_create_world(Group *processes)
{
    Context *world = context_create(processes, NULL, NULL);
    Group *empty = group_of_range(0, 0);
    for (int rank = 0; rank < processes->size; rank++) {
        MpiState *mpi = world->members[rank].process->mpi = g_new0(MpiState, 1);
        Group *alone = group_of_range(processes->processes[rank], 1);
        mpi->objects = g_hash_table_new(NULL, NULL);
        mpi->world = define_comm(mpi, &world->members[rank], MPI_COMM_WORLD, "MPI_COMM_WORLD");
        mpi->self = define_comm(mpi, context_create(alone, NULL, NULL)->members, MPI_COMM_SELF,
                                "MPI_COMM_SELF");
        g_hash_table_insert(mpi->objects, GINT_TO_POINTER(MPI_GROUP_EMPTY), empty);
        group_unref(alone);
    }
}

void state_set_parent(Comm *comm)
{
    MpiState *mpi = comm->process->mpi;
    mpi->parent = define_comm(mpi, comm, MPI_COMM_SELF + 1, "MPI_COMM_PARENT");
}

void handle_define(int handle, void *object)
{
    g_hash_table_insert(running_process->mpi->objects, GINT_TO_POINTER(handle), object);
}

/* A number comes round again only after 67 million others, so a stale handle is noticed. */
int handle_create(HandleKind kind, void *object)
{
    MpiState *mpi = running_process->mpi;
    int handle = 0;
    do {
        mpi->last_handle = MAX((mpi->last_handle + 1) % NUMBERS, FIRST_NUMBER);
        handle = EXAFAULT_HANDLE((int)kind, mpi->last_handle);
    } while (handle_find(kind, handle));
    handle_define(handle, object);
    return handle;
}

void *handle_find(HandleKind kind, int handle)
{
    return handle / NUMBERS == (int)kind
               ? g_hash_table_lookup(running_process->mpi->objects, GINT_TO_POINTER(handle))
               : NULL;
}

void handle_drop(int handle)
{
    g_hash_table_remove(running_process->mpi->objects, GINT_TO_POINTER(handle));
}

MPI_Comm handle_publish(Comm *comm, const Comm *origin)
{
    if (!comm)
        return MPI_COMM_NULL;
    comm->error_handler = origin->error_handler;
    comm->handle = handle_create(HANDLE_COMM, comm);
    return comm->handle;
}

void state_note_instant(Process *self)
{
    sample_offer((CallInstant){self->rank, self->clock_s, self->mpi->recovery_calls > 0});
}

void state_begin_recovery(Process *self)
{
    enum { RECOVERY_CALLS = 8 };
    self->mpi->recovery_calls = RECOVERY_CALLS;
}
