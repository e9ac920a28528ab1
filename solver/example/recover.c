/* Solves on three ranks, declares one of them lost after the fifth cycle, and recovers on the
 * spares:
 *
 *     cc recover.c $(pkg-config --cflags --libs exafault) -lm -o recover
 *     mpiexec.mpich -n 5 ./recover
 *
 * On an MPI with ULFM, such as exafault's own, it also survives real deaths at any instant:
 *
 *     exafault-cc recover.c -lexafault -lm -o recover
 *     exafault explore -n 7 --faults 3 ./recover
 */
#include <exafault.h>
#ifdef OPEN_MPI
#include <mpi-ext.h>
#endif

#include <math.h>
#include <stdio.h>

enum { WORKING_RANKS = 3, CUBES = 2, REFINEMENTS = 4, INTERVALS = 1 << REFINEMENTS };

/* Each of a cube's six tetrahedra is visited whole. */
enum { NODES = CUBES * CUBES * CUBES * (INTERVALS + 1) * (INTERVALS + 2) * (INTERVALS + 3) };

typedef struct {
    double largest_error, nodes;
} Tally;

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
    Tally *tally = user;
    tally->largest_error = fmax(tally->largest_error, fabs(value - exact(NULL, x, y, z)));
    tally->nodes++;
}

static ExafaultResult solve(MPI_Comm comm, Tally *own)
{
    int size = 0;
    MPI_Comm_size(comm, &size);
    ExafaultOptions options = exafault_default_options();
    options.refinements = REFINEMENTS;
    options.spare_ranks = size > WORKING_RANKS ? size - WORKING_RANKS : 0;
    options.supermen = 2;
    options.user = own;
    options.boundary = exact;
    options.failed_rank = failed_rank;
    options.visit = track_error;

    ExafaultMesh *mesh = exafault_mesh_of_cubes(CUBES);
    ExafaultResult result = exafault_solve(comm, mesh, &options);
    exafault_mesh_destroy(mesh);
    return result;
}

/* Leaves the living ranks in `comm`. False, on all of them, if one died meanwhile. */
static int add_up(MPI_Comm *comm, const Tally *own, Tally *all)
{
#ifdef MPIX_FT
    MPIX_Comm_shrink(*comm, comm);
    MPI_Comm_set_errhandler(*comm, MPI_ERRORS_RETURN);
#endif
    int has_all =
        MPI_Allreduce(&own->nodes, &all->nodes, 1, MPI_DOUBLE, MPI_SUM, *comm) == MPI_SUCCESS &&
        MPI_Allreduce(&own->largest_error, &all->largest_error, 1, MPI_DOUBLE, MPI_MAX, *comm) ==
            MPI_SUCCESS;
#ifdef MPIX_FT
    if (!has_all)
        MPIX_Comm_revoke(*comm);
    MPIX_Comm_agree(*comm, &has_all);
#endif
    return has_all;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    MPI_Comm comm = MPI_COMM_WORLD;
    ExafaultResult result;
    Tally all = {0, 0};
    do { /* again, if a rank dies with its nodes just after the solve */
        Tally own = {0, 0};
        result = solve(comm, &own);
        while (!add_up(&comm, &own, &all))
            continue;
    } while (result.status == EXAFAULT_CONVERGED && all.nodes < NODES);

    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    if (rank == 0 && result.status == EXAFAULT_CONVERGED)
        printf("cycles: %d, recoveries: %d, largest error: %.1e\n", result.cycles,
               result.recoveries, all.largest_error);
    else if (rank == 0 && result.status == EXAFAULT_OUT_OF_SPARES)
        printf("out of spares; start 5 processes or more\n");
    else if (rank == 0)
        printf("the solve failed with status %d\n", (int)result.status);
    MPI_Finalize();
    return result.status != EXAFAULT_CONVERGED || all.largest_error > 1e-10;
}
