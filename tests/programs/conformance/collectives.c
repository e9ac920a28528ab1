#include "collective_calls.h"

static int *in, *out;
static size_t room;
static int counts[MOST_RANKS], places[MOST_RANKS];

/* Blocks of several lengths, backwards and with gaps. */
static void lay_out(int count, int shift)
{
    for (int r = size - 1, place = 0; r >= 0; place += counts[r--] + 1) {
        counts[r] = count * ((r + shift) % 3) / 2;
        places[r] = place;
    }
}

static void check_rooted(int count, int root, MPI_Datatype spaced)
{
    MPI_Comm world = MPI_COMM_WORLD;
    lay_out(count, 1);
    BOTH(Bcast, bcast, out, count, rank % 2 ? spaced : MPI_INT, root, world);
    BOTH(Gather, gather, in, count, MPI_INT, out, count, spaced, root, world);
    BOTH(Scatter, scatter, in, count, spaced, out, count, MPI_INT, root, world);
    BOTH(Gatherv, gatherv, rank == root ? MPI_IN_PLACE : in, counts[rank], MPI_INT, out, counts,
         places, MPI_INT, root, world);
    BOTH(Scatterv, scatterv, in, counts, places, MPI_INT, out, counts[rank], MPI_INT, root, world);
    MPI_Gather(rank == root ? MPI_IN_PLACE : in, count, MPI_INT, out, count, MPI_INT, root, world);
    MPI_Scatter(out, count, MPI_INT, rank == root ? MPI_IN_PLACE : out, count, MPI_INT, root,
                world);
    show_bytes("in place", out, room * sizeof *out);
}

static void check_unrooted(int count, MPI_Datatype spaced)
{
    MPI_Comm world = MPI_COMM_WORLD;
    lay_out(count, 1);
    BOTH(Allgather, allgather, in, count, spaced, out, count, MPI_INT, world);
    BOTH(Allgatherv, allgatherv, MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, out, counts, places, spaced,
         world);
    BOTH(Alltoall, alltoall, in, count, MPI_INT, out, count, spaced, world);
    MPI_Alltoall(MPI_IN_PLACE, 0, MPI_INT, out, count, MPI_INT, world);
    show_bytes("in place", out, room * sizeof *out);
    lay_out(count, rank);
    BOTH(Alltoallv, alltoallv, in, counts, places, MPI_INT, out, counts, places, spaced, world);
    MPI_Datatype types[MOST_RANKS];
    for (int r = 0; r < size; r++) {
        types[r] = r % 2 ? MPI_INT : spaced;
        places[r] *= 2 * (int)sizeof(int);
    }
    BOTH(Alltoallw, alltoallw, in, counts, places, types, out, counts, places, types, world);
}

/* Several at once, which end in another order than they began. */
static void check_overlap(void)
{
    MPI_Request requests[3];
    int values[2] = {rank, rank};
    MPI_Ibarrier(MPI_COMM_WORLD, &requests[0]);
    MPI_Ibcast(&values[0], 1, MPI_INT, size - 1, MPI_COMM_WORLD, &requests[1]);
    MPI_Iallreduce(MPI_IN_PLACE, &values[1], 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD, &requests[2]);
    MPI_Barrier(MPI_COMM_WORLD);
    for (int i = 3; i-- > 0;)
        MPI_Wait(&requests[i], MPI_STATUS_IGNORE);
    show_ints("overlap", values, 2);
}

void check_collectives(void)
{
    MPI_Datatype spaced = MPI_DATATYPE_NULL;
    MPI_Type_create_resized(MPI_INT, 0, 2 * sizeof(int), &spaced);
    MPI_Type_commit(&spaced);
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        room = 2 * (size_t)size * (size_t)(COUNTS[kind] + 1);
        in = sample_ints(room + 2);
        out = sample_ints(room);
        check_rooted(COUNTS[kind], (size - 1 + kind) % size, spaced);
        check_unrooted(COUNTS[kind], spaced);
        free(in);
        free(out);
    }
    MPI_Type_free(&spaced);
    check_overlap();
}
