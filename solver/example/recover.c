/* Solves on three ranks, loses one of them after the fifth cycle, and recovers on two spares:
 *
 *     cc recover.c $(pkg-config --cflags --libs exafault) -lm -o recover
 *     mpiexec.mpich -n 5 ./recover
 */
#include <exafault.h>

#include <math.h>
#include <stdio.h>

/* Harmonic, and of a degree that these elements reproduce exactly at the nodes. */
static double exact(void *user, double x, double y, double z)
{
    (void)user;
    return x * x + y * y - 2 * z * z;
}

static int failed_rank(void *user, int cycle, double residual)
{
    (void)user, (void)residual;
    return cycle == 5 ? 1 : EXAFAULT_NO_FAULT;
}

static void track_error(void *user, double x, double y, double z, double value)
{
    double *largest = user;
    *largest = fmax(*largest, fabs(value - exact(NULL, x, y, z)));
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    double own_error = 0;
    ExafaultOptions options = exafault_default_options();
    options.spare_ranks = options.supermen = 2;
    options.user = &own_error;
    options.boundary = exact;
    options.failed_rank = failed_rank;
    options.visit = track_error;

    ExafaultMesh *mesh = exafault_mesh_of_cubes(2);
    ExafaultResult result = exafault_solve(MPI_COMM_WORLD, mesh, &options);
    exafault_mesh_destroy(mesh);

    int rank = 0;
    double error = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Reduce(&own_error, &error, 1, MPI_DOUBLE, MPI_MAX, 0, MPI_COMM_WORLD);
    if (rank == 0 && result.status == EXAFAULT_CONVERGED)
        printf("cycles: %d, recoveries: %d, largest error: %.1e\n", result.cycles,
               result.recoveries, error);
    else if (rank == 0)
        printf("the solve failed with status %d; start 5 processes\n", (int)result.status);
    MPI_Finalize();
    return result.status != EXAFAULT_CONVERGED;
}
