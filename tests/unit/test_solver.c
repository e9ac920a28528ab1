#include "solver/mesh/cube.h"
#include "tests/unit/support.h"
#include "tests/unit/threads.h"

#include <math.h>

static TrialResult solve_alone(const Mesh *mesh, int refinements, Solution solution, Method cycle)
{
    Layout *layout = layout_blocks(mesh, 1);
    TrialResult result = trial_run(&(Trial){layout, refinements, solution, .cycle = cycle});
    layout_destroy(layout);
    assert_int_equal(result.status, SOLVE_CONVERGED);
    return result;
}

TEST(linear_solutions_are_exact_on_a_distorted_mesh)
{
    Mesh *mesh = shuffled_mesh(3, 0.25, 1);
    assert_near(solve_alone(mesh, 3, SOLUTION_LINEAR, METHOD_V).error.largest, 0, 1e-11);
    mesh_destroy(mesh);
}

TEST(sines_converge_at_second_order)
{
    for (int distorted = 0; distorted <= 1; distorted++) {
        Mesh *mesh = shuffled_mesh(2, 0.2 * distorted, 2);
        TrialResult coarse = solve_alone(mesh, 4, SOLUTION_SINES, METHOD_V);
        TrialResult fine = solve_alone(mesh, 5, SOLUTION_SINES, METHOD_V);
        assert_near(log2(coarse.error.squared_integral / fine.error.squared_integral) / 2, 2, 0.1);
        /* At a vertex where unlike lattices meet, linear elements have an error of h^2 log h. */
        assert_true(log2(coarse.error.largest / fine.error.largest) > (distorted ? 1.6 : 1.98));
        mesh_destroy(mesh);
    }
}

TEST(shuffled_numbers_leave_the_solution_and_the_rate_alone)
{
    Mesh *plain = cube_mesh_create(2);
    Mesh *shuffled = shuffled_mesh(2, 0, 3);
    TrialResult expected = solve_alone(plain, 4, SOLUTION_SINH, METHOD_V);
    TrialResult actual = solve_alone(shuffled, 4, SOLUTION_SINH, METHOD_V);
    assert_near(actual.centre_value, expected.centre_value, 1e-10);
    assert_near(actual.cycles, expected.cycles, 1);
    mesh_destroy(plain);
    mesh_destroy(shuffled);
}

TEST(w_and_f_cycles_reach_the_same_solution_sooner)
{
    Mesh *mesh = cube_mesh_create(1);
    TrialResult v = solve_alone(mesh, 5, SOLUTION_SINH, METHOD_V);
    for (Method cycle = METHOD_W; cycle <= METHOD_F; cycle++) {
        TrialResult other = solve_alone(mesh, 5, SOLUTION_SINH, cycle);
        assert_near(other.centre_value, v.centre_value, 1e-10);
        assert_true(other.cycles < v.cycles);
    }
    mesh_destroy(mesh);
}

TEST(any_partition_gives_the_same_bits)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    Mesh *mesh = shuffled_mesh(2, 0.2, 4);
    TrialResult alone = solve_alone(mesh, 3, SOLUTION_SINES, METHOD_V);
    for (int ranks = 2; ranks <= 11; ranks += 3) {
        Layout *layout = random_layout(mesh, ranks, random);
        TrialResult shared = trial_run(&(Trial){layout, 3, .solution = SOLUTION_SINES});
        assert_memory_equal(shared.residuals, alone.residuals, sizeof alone.residuals);
        layout_destroy(layout);
    }
    mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_solutions_are_exact_on_a_distorted_mesh),
        cmocka_unit_test(sines_converge_at_second_order),
        cmocka_unit_test(shuffled_numbers_leave_the_solution_and_the_rate_alone),
        cmocka_unit_test(w_and_f_cycles_reach_the_same_solution_sooner),
        cmocka_unit_test(any_partition_gives_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
