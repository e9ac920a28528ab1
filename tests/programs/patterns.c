#include "patterns.h"

#include <math.h>
#include <mpi.h>
#include <stdlib.h>
#include <string.h>

enum { NEIGHBOURS = 6 };

typedef struct {
    int rank, size, bytes;
    char *buffers; /* one for each message of a round */
} Pattern;

static char *buffer_of(const Pattern *pattern, int index)
{
    return pattern->buffers + (size_t)index * (size_t)pattern->bytes;
}

/* Each rank with the one that is half the job away. */
static void ping_pong(const Pattern *pattern)
{
    int peer = (pattern->rank + pattern->size / 2) % pattern->size;
    for (int turn = 0; turn < 2; turn++)
        if (turn == (pattern->rank > peer))
            MPI_Send(pattern->buffers, pattern->bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD);
        else
            MPI_Recv(pattern->buffers, pattern->bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD,
                     MPI_STATUS_IGNORE);
}

/* All send to the first rank, which takes them in turn. */
static void funnel(const Pattern *pattern)
{
    if (pattern->rank > 0)
        MPI_Ssend(pattern->buffers, pattern->bytes, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
    for (int peer = 1; pattern->rank == 0 && peer < pattern->size; peer++)
        MPI_Recv(pattern->buffers, pattern->bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
}

/* In a periodic grid of 2c x 3c x c ranks. */
static int neighbour(const Pattern *pattern, int direction)
{
    int cubes = (int)lround(cbrt(pattern->size / 6.0));
    const int sides[] = {2 * cubes, 3 * cubes, cubes};
    int stride = 1;
    for (int axis = 0; axis < direction / 2; axis++)
        stride *= sides[axis];
    int side = sides[direction / 2];
    int place = pattern->rank / stride % side;
    return pattern->rank + stride * ((place + (direction % 2 ? 1 : side - 1)) % side - place);
}

static void halo(const Pattern *pattern)
{
    MPI_Request requests[2 * NEIGHBOURS];
    for (int i = 0; i < NEIGHBOURS; i++)
        MPI_Irecv(buffer_of(pattern, i), pattern->bytes, MPI_BYTE, neighbour(pattern, i), i ^ 1,
                  MPI_COMM_WORLD, &requests[i]);
    for (int i = 0; i < NEIGHBOURS; i++)
        MPI_Isend(buffer_of(pattern, NEIGHBOURS + i), pattern->bytes, MPI_BYTE,
                  neighbour(pattern, i), i, MPI_COMM_WORLD, &requests[NEIGHBOURS + i]);
    MPI_Waitall(2 * NEIGHBOURS, requests, MPI_STATUSES_IGNORE);
}

void pattern_run(const char *name, int bytes, int rounds)
{
    Pattern pattern = {.bytes = bytes, .buffers = calloc(2 * NEIGHBOURS, (size_t)bytes + 1)};
    MPI_Comm_rank(MPI_COMM_WORLD, &pattern.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &pattern.size);
    void (*round)(const Pattern *) = strcmp(name, "halo") == 0     ? halo
                                     : strcmp(name, "funnel") == 0 ? funnel
                                                                   : ping_pong;
    for (int i = 0; i < rounds; i++)
        round(&pattern);
    free(pattern.buffers);
}
