/* What the members of a communicator bring to a call that makes new ones, or to an agreement. All
 * ranks are in one process, so one of them works out the result for all. */
#pragma once

#include "sim/engines/mpi/request.h"

typedef struct {
    bool has_come;
    int colour, key; /* as in MPI_Comm_split */
    Comm *made;
    Request *request; /* this and the rest belong to an agreement */
    int *flag;
    MPI_Comm *handle;
} Contribution;

typedef struct {
    Context *context;
    bool is_agreement;
    gint64 number;
    const char *call;
    int come, present;
    bool is_decided, is_closed;
    bool shrinks; /* this and the next belong to an agreement */
    int flag, least_acknowledged, error;
    Contribution members[];
} Meeting;

/* The meeting of the communicator's next agreement, or of its next collective. It closes by itself
 * when all have come, and is freed when all have left a closed one. */
Meeting *meeting_join(Comm *comm, bool is_agreement, const char *call);
void meeting_close(Meeting *meeting);
void meeting_leave(Meeting *meeting);

/* Gives each member its `made` by the colours and keys. Those of an intercommunicator keep their
 * sides, unless it `merges` them. */
void meeting_split(Meeting *meeting, bool merges);
