/* The communication hooks on plain MPI. It is compiled once for each MPI that the solver runs on.
 *
 * It uses point-to-point messages only, posts receives first and never relies on buffering. Teams
 * are lists of ranks, not communicators, so survivors regroup without a collective call. */
#pragma once

#include "solver/comm/hooks.h"

#include <mpi.h>
#ifdef OPEN_MPI
#include <mpi-ext.h> /* defines MPIX_FT if it has ULFM */
#endif

typedef struct {
    MPI_Comm comm;
    Rank rank;
    bool yields; /* give the core away while waiting, for more ranks than cores */
    const int
        *ranks_in_comm; /* by rank, with MPI_UNDEFINED for a dead one; NULL if they are the same */
} Transport;

/* Tags from here on are free for the caller. */
enum { TRANSPORT_FREE_TAG = EXCHANGE_KIND_COUNT + 2 };

/* The Hooks of the same names. They fail only if the communicator returns errors, and then revoke
 * it. */
void transport_post(const Transport *transport, Exchange *exchange);
bool transport_complete(const Transport *transport, Exchange *exchange);
bool transport_reduce(const Transport *transport, const Team *team, Sum *sums, int count);

/* MPI_Wait, yielding if the transport does. */
bool transport_wait(const Transport *transport, MPI_Request *request);

/* For real processes: yields if more of them share this computer than it has cores. */
Transport transport_on_processes(MPI_Comm comm);

/* The team's first rank sends some bytes to every rank outside the team; its others do nothing. */
void transport_tell_others(const Transport *transport, const Team *team, const void *bytes,
                           int count);

/* The other end of that. It sleeps between looks, since a blocking receive would take a core. */
void transport_hear(const Transport *transport, const Team *team, void *bytes, int count);
