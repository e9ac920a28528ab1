/* An operation that a rank has begun and may wait for. */
#pragma once

#include "sim/engines/mpi/datatype.h"
#include "sim/engines/mpi/state.h"

typedef enum {
    REQUEST_SEND,
    REQUEST_RECEIVE,
    REQUEST_PROBE,
    REQUEST_COLLECTIVE,
    REQUEST_AGREEMENT
} RequestKind;

typedef enum { SEND_STANDARD, SEND_SYNCHRONOUS, SEND_BUFFERED } SendMode;

typedef struct Request {
    RequestKind kind;
    Comm *comm;
    Buffer buffer;
    int peer; /* a member, MPI_ANY_SOURCE or MPI_PROC_NULL */
    int tag;
    gint64 collective; /* to which a message belongs, counted from 1; or 0 */
    SendMode mode;
    bool is_blocking, is_persistent;

    bool is_active, is_done;
    bool is_detached; /* the program has freed it, so it goes when it is done */
    MPI_Status status;
    int *countdown; /* at 0 its rank is woken; may be NULL */

    double posted_s;
    int partner;                /* `peer`, or else the sender of the message that it has matched */
    bool is_matched_early;      /* by MPI_Mprobe, so it has no buffer yet */
    struct MpiMessage *message; /* NULL if there is none yet, or none any more */
    GList link;                 /* in its communicator's queue; `data` is NULL outside it */
    void *operation;            /* of a collective or an agreement */
} Request;

/* Copies the fields down to `is_persistent`, and holds on to the communicator and the type. */
Request *request_create(const Request *fields);
void request_free(Request *request);

/* Makes it active, with an empty status. */
void request_activate(Request *request);

/* Frees it if it is detached. */
void request_complete(Request *request, int error);

extern const MPI_Status EMPTY_STATUS;
