/* One rank's part in a collective, as rounds of steps that an algorithm lists beforehand. As in
 * MPICH, it advances only while the rank is in some call of MPI. */
#pragma once

#include "sim/engines/mpi/operator.h"
#include "sim/engines/mpi/request.h"

typedef struct {
    Comm *comm;
    int rank, size; /* among all members */
    Operator op;
    const Comm *parent; /* whose revocation also ends it; may be NULL */

    Request *request;
    gint64 number;
    int tag;
    GArray *steps;
    guint next_step;
    GPtrArray *scratch, *posted;
    int unfinished; /* of those posted */
    int error;
    GList link;
} Collective;

/* Takes the communicator's next number. Ranks that give another `call` for it do not meet. */
Collective *collective_create(Comm *comm, const char *call);

/* Memory like a buffer's, which lives as long as the collective. */
Buffer collective_scratch(Collective *collective, Buffer like);

/* Messages travel together until the next wait; the other steps first wait for them. */
void collective_send(Collective *collective, int member, Buffer buffer);
void collective_receive(Collective *collective, int member, Buffer buffer);
void collective_wait(Collective *collective);
void collective_copy(Collective *collective, Buffer from, Buffer to);
void collective_combine(Collective *collective, Buffer in, Buffer inout);

/* A round of one message each way. */
void collective_exchange(Collective *collective, int to, Buffer outgoing, int from,
                         Buffer incoming);

/* Begins it. It frees itself as it completes the request, which the caller frees. */
Request *collective_start(Collective *collective);

/* Does what the running rank's open collectives can do now, and ends those that cannot succeed. */
void collective_advance_all(Process *self);

/* A send or receive that its request waits for, or NULL. */
const Request *collective_awaited(const Request *request);
