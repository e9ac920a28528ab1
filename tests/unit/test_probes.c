#include "sim/cost/extrapolation.h"
#include "sim/engines/probe/probe.h"
#include "sim/workload/proxy.h"
#include "solver/mesh/cube.h"
#include "tests/unit/support.h"

#include <math.h>

enum { CYCLES = 12 };

/* The residual is 10^-cycles, but a recovery after cycle `fault` sets it back to 1. */
static Trajectory tenfold(QuietPoint *points, int fault)
{
    int count = 0;
    for (int cycle = 0; cycle <= CYCLES; cycle++) {
        points[count++] =
            (QuietPoint){cycle, .residual = pow(10, (cycle > fault ? fault : 0) - cycle)};
        if (cycle == fault)
            points[count++] = (QuietPoint){cycle, true, 1};
    }
    return (Trajectory){1, points, count};
}

TEST(a_geometric_trajectory_is_followed_exactly_also_beyond_its_end)
{
    QuietPoint points[CYCLES + 2];
    Trajectory trajectory = tenfold(points, 4);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 100; i++) {
        double cycles = g_rand_double_range(random, 2, 2 * CYCLES);
        assert_near(log10(trajectory_residual_at(&trajectory, cycles)), 4 - cycles, 1e-9);
        assert_near(trajectory_cycles_at(&trajectory, pow(10, 4 - cycles)), cycles, 1e-9);
    }
}

TEST(a_fault_strikes_in_the_last_cycle_but_not_after_it)
{
    QuietPoint points[CYCLES + 2];
    Trajectory trajectory = tenfold(points, 4);
    TrajectoryEnd before = trajectory_end(&trajectory, pow(10, -2.5), NULL);
    TrajectoryEnd struck = trajectory_end(&trajectory, pow(10, -3.5), NULL);
    assert_int_equal(before.recoveries, 0);
    assert_near(before.cycles, 2.5, 1e-9);
    assert_int_equal(struck.recoveries, 1);
    assert_near(struck.cycles, 7.5, 1e-9);
    TrajectoryEnd spared = trajectory_end(&trajectory, pow(10, -3.5), (bool[]){true});
    assert_int_equal(spared.recoveries, 0);
    assert_near(spared.cycles, 3.5, 1e-9);
}

TEST(a_trend_that_fades_at_any_plausible_rate_stays_within_its_error)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int i = 0; i < 1000; i++) {
        double step = g_rand_double_range(random, -2, 2);
        double limit = g_rand_double_range(random, -1, 1);
        double rate = g_rand_double_range(random, 0.5, 0.9);
        int steps = g_rand_int_range(random, 0, 5);
        double sum_of_rates = 0;
        for (int k = 1; k <= steps; k++)
            sum_of_rates += pow(rate, k);
        Approximation fading = extrapolate_fading(step, steps);
        Approximation towards = extrapolate_towards(step, limit, steps);
        assert_near(fading.value, step * sum_of_rates, fading.error);
        assert_near(towards.value, limit * steps + (step - limit) * sum_of_rates, towards.error);
    }
}

static bool touches_boundary(int cubes, CellId cell, int axis)
{
    int at = cube_place(cubes, cell).cube[axis];
    return at == 0 || at == cubes - 1;
}

static int distance(int cubes, CellId a, CellId b, int axis)
{
    return cube_place(cubes, a).cube[axis] - cube_place(cubes, b).cube[axis];
}

TEST(losses_keep_their_order_gaps_and_boundaries_on_the_proxy)
{
    enum { CUBES = 12, LOSSES = 3 };
    g_autoptr(Inputs) inputs = inputs_create();
    Job *job = job_from_text("{engine: folded, mesh: {cubes: 12}, job: {ranks: 8}}", inputs, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int trial = 0; trial < 100; trial++) {
        CellId real[LOSSES];
        CellId placed[LOSSES];
        for (int i = 0; i < LOSSES; i++)
            real[i] = g_rand_int_range(random, 0, job->workload.mesh->cell_count);
        g_autoptr(GArray) all =
            g_array_append_vals(g_array_new(false, false, sizeof(CellId)), real, LOSSES);
        int cubes = proxy_cubes_for(&job->workload, all);
        Proxy proxy = proxy_create(&job->workload, (MeshSize){cubes, 4});
        for (int i = 0; i < LOSSES; i++) {
            ProxyLoss loss = proxy_map_loss(&proxy, all, &real[i], 1);
            assert_false(loss.crowded || loss.squeezed);
            placed[i] = loss.cells[0];
            g_free(loss.cells);
        }
        for (int axis = 0; axis < 3; axis++)
            for (int i = 0, j = LOSSES - 1; i < LOSSES; j = i++) {
                assert_int_equal(touches_boundary(cubes, placed[i], axis),
                                 touches_boundary(CUBES, real[i], axis));
                assert_int_equal(CLAMP(distance(cubes, placed[i], placed[j], axis), -2, 2),
                                 CLAMP(distance(CUBES, real[i], real[j], axis), -2, 2));
            }
        proxy_clear(&proxy);
    }
    job_free(job);
}

static void ignore_progress(const void *context, int cycles, double residual)
{
    (void)context, (void)cycles, (void)residual;
}

static double residual_after_loss(const Job *job, Strategy strategy, double scale)
{
    ProbeLoss loss = {0, strategy,      strategy != STRATEGY_NONE, 0, (CellId[]){10, 11},
                      2, .scale = scale};
    Probe probe = {{2, 3}, 1e-6, true, job->workload.recovery, &loss, 1, START_ZERO};
    Trajectory *trajectory =
        probe_run(&probe, job, NULL, (ProgressListener){.notify = ignore_progress});
    double residual = trajectory_residual_at(trajectory, 3);
    trajectory_free(trajectory);
    return residual;
}

/* The whole estimate rests on this. */
TEST(the_residual_of_a_loss_is_proportional_to_the_lost_values)
{
    g_autoptr(Inputs) inputs = inputs_create();
    Job *job =
        job_from_text("{engine: folded, mesh: {cubes: 2}, recovery: {eta: 1}}", inputs, NULL);
    for (Strategy strategy = STRATEGY_NONE; strategy <= STRATEGY_DN; strategy++)
        assert_near(residual_after_loss(job, strategy, 8) / residual_after_loss(job, strategy, 1),
                    8, 1e-6);
    job_free(job);
}

TEST(a_shared_start_changes_no_residual)
{
    g_autoptr(Inputs) inputs = inputs_create();
    Job *job = job_from_text("{engine: folded, mesh: {cubes: 2}}", inputs, NULL);
    ProgressListener listener = {.notify = ignore_progress};
    for (Start start = START_ZERO; start <= START_FMG; start++) {
        ProbeLoss loss = {1, STRATEGY_DN, true, 0, (CellId[]){10, 11}, 2, .scale = 3};
        Probe probe = {{2, 3}, 1e-6, false, job->workload.recovery, &loss, 1, start};
        ProbeStart shared = {0};
        probe_start_advance(&shared, &probe, job);
        loss.after_cycle = 3;
        probe_start_advance(&shared, &probe, job);
        assert_int_equal(shared.head.cycles, 3);
        Trajectory *own = probe_run(&probe, job, NULL, listener);
        Trajectory *other = probe_run(&probe, job, &shared, listener);
        assert_int_equal(other->count, own->count);
        for (int i = 0; i < own->count; i++)
            assert_near(other->points[i].residual, own->points[i].residual, 0);
        trajectory_free(own);
        trajectory_free(other);
        shared.head.region = NULL; /* used up */
        solve_clear_head_start(&shared.head);
        proxy_clear(&shared.proxy);
    }
    job_free(job);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_geometric_trajectory_is_followed_exactly_also_beyond_its_end),
        cmocka_unit_test(a_fault_strikes_in_the_last_cycle_but_not_after_it),
        cmocka_unit_test(a_trend_that_fades_at_any_plausible_rate_stays_within_its_error),
        cmocka_unit_test(losses_keep_their_order_gaps_and_boundaries_on_the_proxy),
        cmocka_unit_test(the_residual_of_a_loss_is_proportional_to_the_lost_values),
        cmocka_unit_test(a_shared_start_changes_no_residual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
