/* A communicator is a Context, which its members share, and one Comm for each of them.
 *
 * Members are numbered through both groups of an intercommunicator; otherwise they are its ranks.
 */
#pragma once

#include "sim/engines/mpi/group.h"
#include "sim/engines/ranks/runtime.h"

typedef struct Context Context;

/* The program's own messages, and those of collectives, never meet. */
enum { TRAFFIC_POINT_TO_POINT, TRAFFIC_COLLECTIVE, TRAFFIC_KINDS };

typedef struct {
    int size;
    bool is_periodic;
} Axis;

typedef struct {
    Context *context;
    Process *process;
    int member, side, rank;

    MPI_Comm handle;
    MPI_Errhandler error_handler;
    char *name;         /* NULL unless the program, or MPI, has given one */
    GArray *attributes; /* may be NULL */
    GArray *axes;       /* of Axis; NULL unless it is Cartesian */

    GQueue receives[TRAFFIC_KINDS], messages[TRAFFIC_KINDS]; /* that are not matched yet */
    gint64 collectives, agreements;                          /* that it has begun */
    gint64 collectives_ended; /* it has done its part in all below this */
    int open_collectives;
    bool is_revoked;
    int acknowledged; /* of the context's failures */
} Comm;

struct Context {
    int references;
    int number;         /* in the order of creation */
    const char *origin; /* the call that made it */
    Group *sides[2];    /* the same, unless it is an intercommunicator */
    bool is_inter;
    int size;
    bool is_revoked; /* by any member; the others learn of it later */
    GSList *meetings, *subgroups;

    /* context_review_failures keeps these. */
    guint deaths_seen;
    GArray *failures;    /* of int: members, as they became known; may be NULL */
    gint64 first_doomed; /* the first collective in which a failed member has not done its part */

    Comm members[];
};

/* `second` is NULL unless it is an intercommunicator, and `origin` for one that will have a name.
 * Each member has one reference to it. */
Context *context_create(Group *first, Group *second, const char *origin);
Context *context_ref(Context *context);
void context_unref(Context *context);

/* NULL if the process is no member. */
Comm *context_find(Context *context, Rank process);

/* Learns of the deaths that have been detected, and says how many members have failed. */
int context_review_failures(Context *context);

static inline Group *comm_local(const Comm *comm)
{
    return comm->context->sides[comm->side];
}

static inline Group *comm_remote(const Comm *comm)
{
    return comm->context->sides[1 - comm->side];
}

/* The member that a rank of the remote group is. */
static inline int comm_peer(const Comm *comm, int rank)
{
    return comm->context->is_inter && comm->side == 0 ? comm_local(comm)->size + rank : rank;
}

/* Its name, or else where it comes from. The caller frees it. */
char *comm_describe(const Comm *comm);
