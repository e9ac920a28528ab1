/* Stokes flow on three ranks, which loses one after the fifth cycle and recovers on two spares:
 *
 *     cc flow.c $(pkg-config --cflags --libs exafault) -lm -o flow
 *     mpiexec.mpich -n 5 ./flow
 */
#include <exafault.h>

#include <math.h>
#include <stdio.h>

/* Flow between two plates, driven by a force. These elements reproduce it exactly at the nodes. */
static void exact(void *user, double x, double y, double z, double velocity[3])
{
    (void)user, (void)x, (void)y;
    velocity[0] = z * (1 - z);
    velocity[1] = velocity[2] = 0;
}

static void force(void *user, double x, double y, double z, double values[3])
{
    (void)user, (void)x, (void)y, (void)z;
    values[0] = 2;
    values[1] = values[2] = 0;
}

static int failed_rank(void *user, int cycle, double residual)
{
    (void)user, (void)residual;
    return cycle == 5 ? 1 : EXAFAULT_NO_FAULT;
}

static void track_error(void *user, double x, double y, double z, const double velocity[3],
                        double pressure)
{
    double *largest = user;
    double expected[3];
    exact(NULL, x, y, z, expected);
    for (int axis = 0; axis < 3; axis++)
        *largest = fmax(*largest, fabs(velocity[axis] - expected[axis]));
    *largest = fmax(*largest, fabs(pressure));
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    double own_error = 0;
    ExafaultOptions options = exafault_default_options();
    options.refinements = 3;
    options.spare_ranks = options.supermen = 2;
    options.user = &own_error;
    options.failed_rank = failed_rank;
    ExafaultStokes stokes = exafault_default_stokes();
    stokes.boundary = exact;
    stokes.force = force;
    stokes.visit = track_error;

    ExafaultMesh *mesh = exafault_mesh_of_cubes(2);
    ExafaultResult result = exafault_solve_stokes(MPI_COMM_WORLD, mesh, &options, &stokes);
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
