/* A program written against release 0.1 of the library, using all that it declares. It must build
 * and pass with every later release, so never change it to suit one. Run it on 5 processes. */
#include <exafault.h>

#include <math.h>
#include <stdio.h>

_Static_assert(EXAFAULT_DO_NOTHING == 0 && EXAFAULT_LOCAL == 1 &&
                   EXAFAULT_DIRICHLET_DIRICHLET == 2 && EXAFAULT_DIRICHLET_NEUMANN == 3 &&
                   EXAFAULT_NO_FAULT + 1 == 0,
               "strategies keep their numbers");
_Static_assert(EXAFAULT_CONVERGED == 0 && EXAFAULT_NOT_CONVERGED == 1 &&
                   EXAFAULT_OUT_OF_SPARES == 2 && EXAFAULT_BAD_ARGUMENT == 3,
               "statuses keep their numbers");

/* On Kuhn cells the elements reproduce it exactly at the nodes. */
static double exact(void *user, double x, double y, double z)
{
    (void)user;
    return 1 + x * x + y + z;
}

static double source(void *user, double x, double y, double z)
{
    (void)user, (void)x, (void)y, (void)z;
    return -2;
}

static int failed_rank(void *user, int cycle, double residual)
{
    (void)user;
    return cycle == 2 && residual < 1 ? 1 : EXAFAULT_NO_FAULT;
}

static void track_error(void *user, double x, double y, double z, double value)
{
    double *largest = user;
    *largest = fmax(*largest, fabs(value - exact(NULL, x, y, z)));
}

static int failures(const char *what, int holds)
{
    if (!holds)
        fprintf(stderr, "failed: %s\n", what);
    return !holds;
}

static ExafaultOptions options_with(ExafaultStrategy strategy)
{
    ExafaultOptions options = exafault_default_options();
    options.refinements = 3;
    options.tolerance = 1e-11;
    options.max_cycles = 40;
    options.spare_ranks = 2;
    options.strategy = strategy;
    options.healthy_cycles = 1;
    options.supermen = 2;
    options.boundary = exact;
    options.source = source;
    options.failed_rank = failed_rank;
    return options;
}

static int check_recovery(const ExafaultMesh *mesh, ExafaultStrategy strategy)
{
    double own_error = -1;
    ExafaultOptions options = options_with(strategy);
    options.user = &own_error;
    options.visit = track_error;
    ExafaultResult result = exafault_solve(MPI_COMM_WORLD, mesh, &options);
    double error = 0;
    MPI_Allreduce(&own_error, &error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return failures("it recovers", result.status == EXAFAULT_CONVERGED && result.recoveries == 1 &&
                                       result.cycles > 2 && result.residual <= 1e-11) +
           failures("it finds the solution", error >= 0 && error < 1e-9);
}

static int check_statuses(const ExafaultMesh *mesh)
{
    ExafaultOptions short_of_cycles = options_with(EXAFAULT_LOCAL);
    ExafaultOptions without_spares = short_of_cycles;
    ExafaultOptions too_coarse = short_of_cycles;
    short_of_cycles.max_cycles = 1;
    without_spares.spare_ranks = 0;
    too_coarse.refinements = 1;
    const ExafaultOptions *const cases[] = {[EXAFAULT_NOT_CONVERGED] = &short_of_cycles,
                                            [EXAFAULT_OUT_OF_SPARES] = &without_spares,
                                            [EXAFAULT_BAD_ARGUMENT] = &too_coarse};
    int failed = 0;
    for (unsigned status = EXAFAULT_NOT_CONVERGED; status <= EXAFAULT_BAD_ARGUMENT; status++)
        failed += failures("it names what went wrong",
                           exafault_solve(MPI_COMM_WORLD, mesh, cases[status]).status == status);
    return failed;
}

int main(int argc, char **argv)
{
    static const double CORNERS[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0,
                                     0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    static const int KUHN_CELLS[] = {0, 1, 3, 7, 0, 1, 5, 7, 0, 2, 3, 7,
                                     0, 2, 6, 7, 0, 4, 5, 7, 0, 4, 6, 7};
    MPI_Init(&argc, &argv);
    ExafaultMesh *built_in = exafault_mesh_of_cubes(2);
    ExafaultMesh *own = exafault_mesh_create(CORNERS, 8, KUHN_CELLS, 6);
    int failed =
        failures("bad meshes are refused",
                 !exafault_mesh_of_cubes(0) && !exafault_mesh_create(CORNERS, 7, KUHN_CELLS, 6));
    failed += check_recovery(built_in, EXAFAULT_DO_NOTHING);
    failed += check_recovery(built_in, EXAFAULT_LOCAL);
    failed += check_recovery(own, EXAFAULT_DIRICHLET_DIRICHLET);
    failed += check_recovery(own, EXAFAULT_DIRICHLET_NEUMANN);
    failed += check_statuses(built_in);
    exafault_mesh_destroy(built_in);
    exafault_mesh_destroy(own);
    MPI_Finalize();
    return failed > 0;
}
