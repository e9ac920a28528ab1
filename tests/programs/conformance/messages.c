/* Each rank sends to the next one. */
#include "conformance.h"

#include <stdlib.h>

typedef int Send(const void *, int, MPI_Datatype, int, int, MPI_Comm);
typedef int Isend(const void *, int, MPI_Datatype, int, int, MPI_Comm, MPI_Request *);

enum { SHORT = 3, LONG = 40000 };

static int next, previous;
static int *outgoing, incoming[LONG + 1];

static void check_modes(int count)
{
    static Send *const BLOCKING[] = {MPI_Send, MPI_Ssend, MPI_Bsend, MPI_Rsend};
    static Isend *const STARTED[] = {MPI_Isend, MPI_Issend, MPI_Ibsend, MPI_Irsend};
    static Isend *const PERSISTENT[] = {MPI_Send_init, MPI_Ssend_init, MPI_Bsend_init,
                                        MPI_Rsend_init};
    for (int mode = 0; mode < 4; mode++) {
        static int received[3][LONG + 1];
        MPI_Request requests[5];
        MPI_Status statuses[5];
        MPI_Irecv(received[0], LONG + 1, MPI_INT, previous, MPI_ANY_TAG, MPI_COMM_WORLD,
                  &requests[0]);
        MPI_Irecv(received[1], LONG + 1, MPI_INT, MPI_ANY_SOURCE, 2, MPI_COMM_WORLD, &requests[1]);
        MPI_Recv_init(received[2], LONG + 1, MPI_INT, previous, 3, MPI_COMM_WORLD, &requests[2]);
        MPI_Start(&requests[2]);
        MPI_Barrier(MPI_COMM_WORLD);
        BLOCKING[mode](outgoing, count, MPI_INT, next, 1, MPI_COMM_WORLD);
        STARTED[mode](outgoing + 1, count - 1, MPI_INT, next, 2, MPI_COMM_WORLD, &requests[3]);
        PERSISTENT[mode](outgoing + 2, count - 2, MPI_INT, next, 3, MPI_COMM_WORLD, &requests[4]);
        MPI_Startall(1, &requests[4]);
        MPI_Waitall(5, requests, statuses);
        for (int i = 0; i < 3; i++)
            show_status("mode", &statuses[i]);
        show_bytes("mode", received, sizeof received);
        SHOW("requests", requests[0] == MPI_REQUEST_NULL, requests[2] == MPI_REQUEST_NULL,
             MPI_Wait(&requests[2], statuses), statuses->MPI_TAG == MPI_ANY_TAG);
        MPI_Request_free(&requests[2]);
        MPI_Request_free(&requests[4]);
    }
}

static void check_exchanges(int count)
{
    MPI_Status status;
    MPI_Sendrecv(outgoing, count, MPI_INT, next, 4, incoming, LONG, MPI_INT, previous, 4,
                 MPI_COMM_WORLD, &status);
    show_status("sendrecv", &status);
    MPI_Sendrecv_replace(incoming, count, MPI_INT, next, 5, previous, 5, MPI_COMM_WORLD, &status);
    show_bytes("replace", incoming, sizeof incoming);
    MPI_Sendrecv(outgoing, count, MPI_INT, MPI_PROC_NULL, 4, incoming, LONG, MPI_INT, MPI_PROC_NULL,
                 4, MPI_COMM_WORLD, &status);
    SHOW("nobody", status.MPI_SOURCE == MPI_PROC_NULL, status.MPI_TAG == MPI_ANY_TAG);
}

static void check_probes(int count)
{
    MPI_Request sends[4];
    for (int tag = 0; tag < 4; tag++)
        MPI_Isend(outgoing + tag, count - tag % 3, MPI_INT, next, tag, MPI_COMM_WORLD, &sends[tag]);
    MPI_Status status;
    MPI_Message messages[2];
    MPI_Probe(previous, 3, MPI_COMM_WORLD, &status);
    show_status("probe", &status);
    MPI_Mprobe(previous, MPI_ANY_TAG, MPI_COMM_WORLD, &messages[0], &status);
    show_status("mprobe", &status);
    for (int found = 0; !found;)
        MPI_Improbe(previous, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &messages[1], &status);
    show_status("improbe", &status);
    for (int found = 0; !found;)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    show_status("iprobe", &status);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Imrecv(incoming, LONG, MPI_INT, &messages[1], &request);
    MPI_Wait(&request, &status);
    show_bytes("imrecv", incoming, sizeof incoming);
    MPI_Mrecv(incoming, LONG, MPI_INT, &messages[0], &status);
    show_bytes("mrecv", incoming, sizeof incoming);
    for (int i = 0; i < 2; i++) {
        MPI_Recv(incoming, LONG, MPI_INT, previous, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
        show_status("rest", &status);
    }
    MPI_Waitall(4, sends, MPI_STATUSES_IGNORE);
    MPI_Barrier(MPI_COMM_WORLD);
}

/* More than may be in flight, and of both protocols. */
static void check_order(void)
{
    enum { MANY = 200 };
    static MPI_Request sends[MANY];
    for (int i = 0; i < MANY; i++)
        MPI_Isend(outgoing + i, i % 50 == 7 ? LONG / 2 : 1 + i % 9, MPI_INT, next, 6,
                  MPI_COMM_WORLD, &sends[i]);
    int firsts[MANY];
    for (int i = 0; i < MANY; i++) {
        MPI_Recv(incoming, LONG, MPI_INT, previous, 6, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        firsts[i] = incoming[0];
    }
    show_ints("order", firsts, MANY);
    MPI_Waitall(MANY, sends, MPI_STATUSES_IGNORE);
}

/* Gives how many of three requests one call completes. */
static int complete_in_way(int way, MPI_Request *requests)
{
    int index = 0;
    int flag = 1;
    int count = 1;
    int indices[3];
    MPI_Status statuses[3];
    if (way == 0)
        MPI_Waitany(3, requests, &index, statuses);
    else if (way == 1)
        MPI_Testany(3, requests, &index, &flag, statuses);
    else if (way == 2)
        MPI_Waitsome(3, requests, &count, indices, statuses);
    else
        MPI_Testsome(3, requests, &count, indices, statuses);
    return !flag ? 0 : index == MPI_UNDEFINED ? MPI_UNDEFINED : count;
}

/* Of three receives only the middle one is ever sent to. */
static void check_completion(int way)
{
    MPI_Request requests[3] = {MPI_REQUEST_NULL};
    MPI_Request send = MPI_REQUEST_NULL;
    MPI_Status status;
    int flags[4] = {0};
    MPI_Irecv(incoming, 1, MPI_INT, previous, 7, MPI_COMM_WORLD, &requests[1]);
    MPI_Irecv(incoming + 1, 1, MPI_INT, previous, 8, MPI_COMM_WORLD, &requests[2]);
    MPI_Isend(outgoing + way, 1, MPI_INT, next, 7, MPI_COMM_WORLD, &send);
    MPI_Request_free(&send);
    while (complete_in_way(way, requests) == 0)
        continue;
    MPI_Test(&requests[2], &flags[0], &status);
    MPI_Testall(3, requests, &flags[1], (MPI_Status[3]){{0}});
    MPI_Request_get_status(requests[2], &flags[2], &status);
    MPI_Cancel(&requests[2]);
    MPI_Wait(&requests[2], &status);
    MPI_Test_cancelled(&status, &flags[3]);
    SHOW("completion", incoming[0], flags[0], flags[1], flags[2], flags[3],
         complete_in_way(way, requests));
}

void check_messages(void)
{
    static char attached[4 * sizeof incoming];
    next = (rank + 1) % size;
    previous = (rank + size - 1) % size;
    outgoing = sample_ints(LONG + 4);
    MPI_Buffer_attach(attached, sizeof attached);
    for (int count = SHORT; count <= LONG; count += LONG - SHORT) {
        check_modes(count);
        check_exchanges(count);
        MPI_Barrier(MPI_COMM_WORLD);
        check_probes(count);
    }
    check_order();
    for (int way = 0; way < 4; way++)
        check_completion(way);
    void *buffer = NULL;
    int bytes = 0;
    MPI_Buffer_detach(&buffer, &bytes);
    SHOW("detached", buffer == attached, bytes);
    MPI_Barrier(MPI_COMM_WORLD);
    free(outgoing);
}
