/* The Stokes solver and its recovery, on meshes that no reference solver has seen. */
#include "solver/mesh/cube.h"
#include "tests/unit/support.h"
#include "tests/unit/threads.h"

#include <math.h>

enum { CELLS = 48, MOST_SUPERMEN = 4 };

static Layout *fitted(Layout *layout)
{
    return region_fit_layout(layout, equation_of_kind(EQUATION_STOKES));
}

static TrialResult solve(Trial trial)
{
    trial.equation = EQUATION_STOKES;
    TrialResult result = trial_run(&trial);
    assert_int_equal(result.status, SOLVE_CONVERGED);
    return result;
}

static TrialResult lose(Trial trial, Strategy strategy, const CellId *lost, int count, int supermen)
{
    Incident *incident = trial_incident(trial.layout, strategy, lost, count, supermen);
    trial.incident = incident;
    TrialResult result = solve(trial);
    incident_destroy(incident);
    return result;
}

static void assert_exact(TrialResult result)
{
    assert_near(result.error.largest, 0, 1e-9);
    assert_near(deviation_largest_of_multiplier(&result.error), 0, 1e-7);
}

TEST(a_linear_flow_is_exact_on_a_distorted_mesh_with_the_same_bits_on_any_partition)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Mesh *mesh = shuffled_mesh(2, 0.2, 1);
    Layout *whole = fitted(layout_blocks(mesh, 1));
    Layout *scattered = fitted(random_layout(mesh, 4, random));
    TrialResult alone = solve((Trial){whole, 3, .solution = SOLUTION_LINEAR});
    TrialResult shared = solve((Trial){scattered, 3, .solution = SOLUTION_LINEAR});
    assert_exact(alone);
    assert_memory_equal(shared.residuals, alone.residuals, sizeof alone.residuals);
    layout_destroy(whole);
    layout_destroy(scattered);
    mesh_destroy(mesh);
}

/* A converged solution is a fixed point of each half of a recovery, so a wrong flux or a wrong
 * level of the pressure would show as a large residual afterwards. */
TEST(a_thorough_recovery_restores_a_converged_solution)
{
    Mesh *mesh = shuffled_mesh(1, 0, 1);
    Layout *layout = fitted(layout_blocks(mesh, 1));
    const CellId lost[] = {2};
    Trial trial = {layout, 3, SOLUTION_SINES, .recovery = {.healthy_cycles = 2, .eta = 20}};
    trial.fault_cycle = solve(trial).cycles;
    const int supermen[] = {[STRATEGY_LR] = 1, [STRATEGY_DD] = 2, [STRATEGY_DN] = 1};
    for (Strategy strategy = STRATEGY_LR; strategy <= STRATEGY_DN; strategy++)
        assert_near(lose(trial, strategy, lost, 1, supermen[strategy]).residual_after_recovery, 0,
                    1e-10);
    layout_destroy(layout);
    mesh_destroy(mesh);
}

TEST(random_losses_of_poisoned_cells_end_in_the_fault_free_solution)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    Mesh *mesh = shuffled_mesh(2, 0.15, 2);
    for (int round = 0; round < 8; round++) {
        Layout *layout = fitted(random_layout(mesh, g_rand_int_range(random, 1, 3), random));
        CellId lost[CELLS] = {0};
        int count = 0;
        double share = round == 5 ? 1 : pow(g_rand_double(random), 2);
        for (CellId cell = 0; cell < CELLS; cell++)
            if (g_rand_double(random) < share)
                lost[count++] = cell;
        Trial trial = {layout, 2 + round / 6, SOLUTION_LINEAR, .garbage = nan("")};
        trial.fault_cycle = g_rand_int_range(random, 0, 4);
        trial.recovery.healthy_cycles = g_rand_int_range(random, 1, 3);
        trial.recovery.eta = g_rand_double_range(random, 1, 3);
        trial.recovery.local = (Method)g_rand_int_range(random, METHOD_V, METHOD_CG + 1);
        assert_exact(lose(trial, (Strategy)(round % 4), lost, MAX(count, 1),
                          g_rand_int_range(random, 1, MOST_SUPERMEN + 1)));
        layout_destroy(layout);
    }
    mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            a_linear_flow_is_exact_on_a_distorted_mesh_with_the_same_bits_on_any_partition),
        cmocka_unit_test(a_thorough_recovery_restores_a_converged_solution),
        cmocka_unit_test(random_losses_of_poisoned_cells_end_in_the_fault_free_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
