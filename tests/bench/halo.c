/* bench_halo CUBES ROUNDS: a bare halo exchange under SMPI, on the ranks, hosts and SimGrid options
 * of a job with that many cubes per side. Prints the wall time of one message. */
#include "sim/base/computer.h"
#include "sim/engines/actors/world.h"
#include "tests/unit/support.h"

#include <mpi.h>
#include <stdio.h>

enum { NEIGHBOURS = 6, VALUES = 128 };

typedef struct {
    int sides[3];
    int rounds;
} Grid;

static int neighbour(const Grid *grid, int rank, int direction)
{
    int stride = 1;
    for (int axis = 0; axis < direction / 2; axis++)
        stride *= grid->sides[axis];
    int side = grid->sides[direction / 2];
    int place = rank / stride % side;
    return rank + stride * ((place + (direction % 2 ? 1 : side - 1)) % side - place);
}

static void exchange(void *context, Rank rank)
{
    const Grid *grid = context;
    double values[2 * NEIGHBOURS][VALUES] = {{0}};
    for (int round = 0; round < grid->rounds; round++) {
        MPI_Request requests[2 * NEIGHBOURS];
        for (int i = 0; i < NEIGHBOURS; i++)
            MPI_Irecv(values[i], VALUES, MPI_DOUBLE, neighbour(grid, rank, i), i ^ 1,
                      MPI_COMM_WORLD, &requests[i]);
        for (int i = 0; i < NEIGHBOURS; i++)
            MPI_Isend(values[NEIGHBOURS + i], VALUES, MPI_DOUBLE, neighbour(grid, rank, i), i,
                      MPI_COMM_WORLD, &requests[NEIGHBOURS + i]);
        MPI_Waitall(2 * NEIGHBOURS, requests, MPI_STATUSES_IGNORE);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    int cubes = (int)g_ascii_strtoll(argv[1], NULL, 10);
    Grid grid = {{2 * cubes, 3 * cubes, cubes}, (int)g_ascii_strtoll(argv[2], NULL, 10)};
    g_autofree char *yaml =
        g_strdup_printf("{engine: smpi, mesh: {cubes: %d, refinements: 3}}", cubes);
    const Job *job = job_from_text(yaml, inputs_create(), NULL);
    int ranks = job->machine.placement->ranks;
    const Network *network = network_create(&job->machine, (Actors){.count = ranks}, NULL);
    double start_s = computer_clock_s();
    if (!world_run(network, job->machine.placement->host_of_rank, ranks, exchange, &grid, NULL))
        return 1;
    printf("%g\n", (computer_clock_s() - start_s) / ranks / grid.rounds / NEIGHBOURS);
    return 0;
}
