#include "sim/engines/native/calibration.h"

#include "sim/base/computer.h"
#include "solver/comm/transport.h"
#include "solver/equations/solutions.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"

#include <glib.h>
#include <gsl/gsl_multifit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

typedef struct {
    int cubes, refinements;
} Size;

/* From cells that are mostly surface to cells that are mostly interior. */
static const Size SIZES[] = {{4, 3}, {4, 4}, {4, 5}, {2, 6}, {2, 7}};
static const Size LOADED_SIZE = {2, 6};

enum { SIZE_COUNT = G_N_ELEMENTS(SIZES), REPEATS = 7 };

typedef struct {
    Work work;
    double seconds, coarse_s;
} Timing;

static void charge(void *context, Work per_cell, int cells)
{
    Timing *timing = context;
    for (int cell = 0; cell < cells; cell++)
        timing->work = work_sum(timing->work, per_cell);
}

static void coarse_solve(void *context, bool begins)
{
    ((Timing *)context)->coarse_s += begins ? -computer_clock_s() : computer_clock_s();
}

/* A cycle with its norm: the fastest of several, which other programs disturbed least. */
static Timing time_cycle(Size size)
{
    Mesh *mesh = cube_mesh_create(size.cubes);
    Layout *layout = layout_blocks(mesh, 1);
    Problem problem = problem_with_solution(EQUATION_POISSON, SOLUTION_SINH, NULL);
    Timing timing;
    Hooks hooks = hooks_serial();
    hooks.context = &timing;
    hooks.charge = charge;
    hooks.coarse_solve = coarse_solve;
    Region *region = region_create(&(RegionSetup){layout, 0, COARSEST_REFINEMENT, size.refinements,
                                                  DEFAULT_CYCLE, &problem, &hooks},
                                   NULL);
    data_impose_boundary(region);
    double fine_s[REPEATS];
    double coarse_s_per_flop[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
        timing = (Timing){.seconds = -computer_clock_s()};
        multigrid_iterate(region, METHOD_V, 1);
        multigrid_residual_norm(region);
        fine_s[i] = timing.seconds + computer_clock_s() - timing.coarse_s;
        coarse_s_per_flop[i] = timing.coarse_s / timing.work.coarse_flop;
    }
    region_destroy(region);
    layout_destroy(layout);
    mesh_destroy(mesh);
    return (Timing){timing.work, gsl_stats_min(fine_s, 1, REPEATS),
                    timing.work.coarse_flop * gsl_stats_min(coarse_s_per_flop, 1, REPEATS)};
}

/* Least squares in the relative error: seconds for an interior flop, a surface flop and a visit. */
static void measure_rates(Calibration *calibration)
{
    double work[SIZE_COUNT][3];
    double ones[SIZE_COUNT];
    double coarse_s = 0;
    double coarse_flop = 0;
    for (int i = 0; i < SIZE_COUNT; i++) {
        Timing timing = time_cycle(SIZES[i]);
        work[i][0] = timing.work.interior_flop / timing.seconds;
        work[i][1] = timing.work.surface_flop / timing.seconds;
        work[i][2] = timing.work.visits / timing.seconds;
        ones[i] = 1;
        coarse_s += timing.coarse_s;
        coarse_flop += timing.work.coarse_flop;
    }
    double costs_s[3] = {0};
    double covariance[3 * 3];
    double misfit = 0;
    gsl_matrix_view work_view = gsl_matrix_view_array(&work[0][0], SIZE_COUNT, 3);
    gsl_vector_view ones_view = gsl_vector_view_array(ones, SIZE_COUNT);
    gsl_vector_view costs_view = gsl_vector_view_array(costs_s, 3);
    gsl_matrix_view covariance_view = gsl_matrix_view_array(covariance, 3, 3);
    gsl_multifit_linear_workspace *workspace = gsl_multifit_linear_alloc(SIZE_COUNT, 3);
    gsl_multifit_linear(&work_view.matrix, &ones_view.vector, &costs_view.vector,
                        &covariance_view.matrix, &misfit, workspace);
    gsl_multifit_linear_free(workspace);
    calibration->flop_per_s = 1 / costs_s[0];
    calibration->surface_cost = fmax(0, costs_s[1] / costs_s[0]);
    calibration->visit_cost = fmax(0, costs_s[2] / costs_s[0]);
    calibration->coarse_cost = coarse_s / coarse_flop / costs_s[0];
    calibration->misfit = sqrt(misfit / SIZE_COUNT);
}

/* A barrier at which the waiting processes leave their cores idle. */
static void rest_until_all_arrive(void)
{
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; g_usleep(1000))
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
}

/* One way, between ranks 0 and 1. */
static double message_s(const Transport *transport, size_t values)
{
    enum { ROUNDS = 201 };
    g_autofree double *buffer = g_new0(double, values);
    double seconds[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double start_s = computer_clock_s();
        for (Rank sender = 0; sender <= 1; sender++) {
            Exchange exchange = {.messages = &(Message){1 - transport->rank,
                                                        transport->rank == sender, buffer, values},
                                 .count = 1};
            transport_post(transport, &exchange);
            transport_complete(transport, &exchange);
        }
        seconds[round] = (computer_clock_s() - start_s) / 2;
    }
    return gsl_stats_median(seconds, 1, ROUNDS);
}

bool calibration_measure(Calibration *calibration)
{
    enum { LARGE_VALUES = 1 << 16 };
    Transport transport = transport_on_processes(MPI_COMM_WORLD);
    bool leads = transport.rank == 0;
    if (leads)
        measure_rates(calibration);
    double alone_s = leads ? time_cycle(LOADED_SIZE).seconds : 0;
    rest_until_all_arrive();

    double own_s = time_cycle(LOADED_SIZE).seconds;
    double together_s = 0;
    MPI_Reduce(&own_s, &together_s, 1, MPI_DOUBLE, MPI_MAX, 0, MPI_COMM_WORLD);
    double latency_s = transport.rank < 2 ? message_s(&transport, 1) : 0;
    double large_s = transport.rank < 2 ? message_s(&transport, LARGE_VALUES) : 0;
    rest_until_all_arrive();
    if (!leads)
        return false;
    calibration->loaded_speed = fmin(1, alone_s / together_s);
    calibration->latency_s = latency_s;
    calibration->bytes_per_s =
        LARGE_VALUES * sizeof(double) / fmax(large_s - latency_s, large_s / 2);
    return true;
}
