/* What MPI keeps for one process, and the handles by which the program names it. */
#pragma once

#include "sim/engines/mpi/communicator.h"

/* As mpi.h numbers them. */
typedef enum {
    HANDLE_COMM = 1,
    HANDLE_GROUP,
    HANDLE_DATATYPE,
    HANDLE_OP,
    HANDLE_ERRHANDLER,
    HANDLE_INFO,
    HANDLE_REQUEST,
    HANDLE_MESSAGE,
    HANDLE_KEYVAL
} HandleKind;

typedef struct MpiState {
    GHashTable *objects; /* by handle */
    int last_handle;
    Comm *world, *self, *parent;
    struct Call *call;
    const char *blocking_call;
    int thread_level;
    void *attached;
    int attached_bytes;

    GQueue outgoing; /* its messages that are not yet received */
    size_t buffered_bytes;
    GQueue collectives; /* that are open */

    int awaited;               /* completions until it is woken */
    struct Request *waits_for; /* while it waits or polls */
    bool wants_any_message;    /* to wake it */
    struct {
        int count;
        double first_s, last_s;
        int64_t blocks;
    } polls;            /* that have found nothing, one right after the other */
    int recovery_calls; /* that are still taken for part of a recovery */
} MpiState;

/* Gives processes that have just been started their state and their MPI_COMM_WORLD. */
void state_create_world(Group *processes);

/* Makes an intercommunicator that of a new process with its parents. */
void state_set_parent(Comm *comm);

/* All for the running rank. Finding gives NULL unless the handle is in use for this kind. */
int handle_create(HandleKind kind, void *object);
void handle_define(int handle, void *object);
void *handle_find(HandleKind kind, int handle);
void handle_drop(int handle);

/* Gives a member its handle, and the error handler of the communicator that it comes from.
 * MPI_COMM_NULL for NULL. */
MPI_Comm handle_publish(Comm *comm, const Comm *origin);

/* Offers the rank's present moment to `explore`. */
void state_note_instant(Process *self);

/* Its next calls are those of a recovery. */
void state_begin_recovery(Process *self);
