#include "solver/mesh/cube.h"
#include "solver/recovery/recover.h"
#include "tests/unit/support.h"
#include "tests/unit/threads.h"

#include <math.h>

enum { MOST_LOST = 48, MOST_SUPERMEN = 5 };

static TrialResult lose(Trial trial, Strategy strategy, const CellId *lost, int lost_count,
                        int supermen)
{
    Incident *incident = trial_incident(trial.layout, strategy, lost, lost_count, supermen);
    trial.incident = incident;
    TrialResult result = trial_run(&trial);
    incident_destroy(incident);
    assert_int_equal(result.status, SOLVE_CONVERGED);
    return result;
}

TEST(lost_data_is_never_read)
{
    Mesh *mesh = cube_mesh_create(2);
    Layout *layout = layout_blocks(mesh, 4);
    const CellId lost[] = {10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23};
    for (Strategy strategy = STRATEGY_NONE; strategy <= STRATEGY_DN; strategy++) {
        Trial trial = {layout, 3, .recovery = {.healthy_cycles = 2, .eta = 2}, .fault_cycle = 4};
        TrialResult plain = lose(trial, strategy, lost, G_N_ELEMENTS(lost), 2);
        trial.garbage = nan("");
        TrialResult poisoned = lose(trial, strategy, lost, G_N_ELEMENTS(lost), 2);
        assert_memory_equal(poisoned.residuals, plain.residuals, sizeof plain.residuals);
        if (strategy == STRATEGY_NONE) /* and it was really gone */
            assert_true(plain.residual_after_recovery > 1e3 * plain.residuals[4]);
    }
    layout_destroy(layout);
    mesh_destroy(mesh);
}

/* A converged solution is a fixed point of each half of a recovery, so a wrong flux, a wrong
 * source or a misplaced copy would show as a large residual afterwards. */
TEST(a_thorough_recovery_restores_a_converged_solution)
{
    Mesh *mesh = shuffled_mesh(2, 0.2, 1);
    Layout *layout = layout_blocks(mesh, 3);
    const CellId lost[] = {0, 1, 20};
    Trial trial = {layout, 4, SOLUTION_SINES, .recovery = {.healthy_cycles = 2, .eta = 10}};
    trial.fault_cycle = trial_run(&trial).cycles;
    const int supermen[] = {[STRATEGY_LR] = 1, [STRATEGY_DD] = 5, [STRATEGY_DN] = 4};
    for (Strategy strategy = STRATEGY_LR; strategy <= STRATEGY_DN; strategy++)
        assert_near(lose(trial, strategy, lost, 3, supermen[strategy]).residual_after_recovery, 0,
                    2e-13);
    layout_destroy(layout);
    mesh_destroy(mesh);
}

TEST(random_losses_end_in_the_fault_free_solution)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    Mesh *mesh = shuffled_mesh(2, 0.15, 2);
    for (int round = 0; round < 24; round++) {
        Layout *layout = random_layout(mesh, g_rand_int_range(random, 1, 5), random);
        CellId lost[MOST_LOST] = {0};
        int count = 0;
        double share = round % 6 == 0 ? 1 : pow(g_rand_double(random), 2);
        for (CellId cell = 0; cell < mesh->cell_count; cell++)
            if (g_rand_double(random) < share)
                lost[count++] = cell;
        Trial trial = {layout, 2 + round % 2, SOLUTION_LINEAR, .garbage = nan("")};
        trial.fault_cycle = g_rand_int_range(random, 0, 4);
        trial.recovery.healthy_cycles = g_rand_int_range(random, 1, 4);
        trial.recovery.eta = g_rand_double_range(random, 1, 3);
        trial.recovery.local = (Method)g_rand_int_range(random, METHOD_V, METHOD_CG + 1);
        int supermen = g_rand_int_range(random, 1, MOST_SUPERMEN + 1);
        assert_near(
            lose(trial, (Strategy)(round / 2 % 4), lost, MAX(count, 1), supermen).error.largest, 0,
            1e-10);
        layout_destroy(layout);
    }
    mesh_destroy(mesh);
}

TEST(local_cycles_follow_the_papers_rule)
{
    assert_int_equal(recover_faulty_cycles(&(RecoverySettings){.healthy_cycles = 3, .eta = 2}, 3),
                     6);
    assert_int_equal(recover_faulty_cycles(&(RecoverySettings){.healthy_cycles = 3, .eta = 1.5}, 3),
                     5);
    assert_int_equal(
        recover_faulty_cycles(&(RecoverySettings){.healthy_cycles = 10, .eta = 1.1}, 10), 11);
    assert_int_equal(
        recover_faulty_cycles(&(RecoverySettings){.healthy_cycles = 3, .faulty_cycles = 7}, 3), 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lost_data_is_never_read),
        cmocka_unit_test(a_thorough_recovery_restores_a_converged_solution),
        cmocka_unit_test(random_losses_end_in_the_fault_free_solution),
        cmocka_unit_test(local_cycles_follow_the_papers_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
