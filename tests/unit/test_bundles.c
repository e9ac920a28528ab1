/* A region whose cells are in bundles must give the bits of one that keeps each cell apart. */
#include "solver/equations/solutions.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"
#include "tests/unit/support.h"

#include <math.h>

enum { REFINEMENTS = 4 };

typedef struct {
    const Layout *layout;
    Solution solution;
    double omega;
} Case;

typedef struct {
    Equation equation;
    Problem problem;
    Hooks hooks;
    Region *region;
    double norm;
} Solved;

static void solve(Solved *solved, const Case *about, const Kernels *kernels, bool in_bundles)
{
    static const Method METHODS[] = {METHOD_FMG, METHOD_W, METHOD_GS, METHOD_CG};
    solved->problem = problem_with_solution(EQUATION_POISSON, about->solution, NULL);
    solved->equation = *solved->problem.equation;
    solved->equation.on_several_cells = in_bundles ? solved->equation.on_several_cells : NULL;
    solved->problem.equation = &solved->equation;
    solved->hooks = hooks_serial();
    RegionSetup setup = {
        about->layout, 0, COARSEST_REFINEMENT, REFINEMENTS, DEFAULT_CYCLE, &solved->problem,
        &solved->hooks};
    setup.cycle.omega = about->omega;
    solved->region = region_create(&setup, NULL);
    solved->region->kernels = *kernels;
    assert_int_equal(solved->region->stride, in_bundles ? BUNDLE_LANES : 1);
    data_impose_boundary(solved->region);
    for (size_t i = 0; i < G_N_ELEMENTS(METHODS); i++)
        multigrid_iterate(solved->region, METHODS[i], 1);
    solved->norm = multigrid_residual_norm(solved->region).whole;
}

static void assert_same_cells(const Region *a, const Region *b)
{
    size_t count = lattice_size(CELL, 1 << REFINEMENTS);
    g_autofree double *values = g_new(double, 2 * count);
    for (int i = 0; i < b->plan.cell_count; i++) {
        region_read(a, b->plan.cells[i].id, values);
        region_read(b, b->plan.cells[i].id, values + count);
        assert_memory_equal(values, values + count, count * sizeof *values);
    }
}

static void compare_with_single_cells(const Case *about)
{
    const Kernels *sets[MOST_KERNEL_SETS];
    Solved expected;
    solve(&expected, about, &KERNELS_SCALAR, false);
    assert_true(expected.norm > 0 && isfinite(expected.norm));
    for (int i = kernels_available(sets) - 1; i > 0; i--) {
        Solved actual;
        solve(&actual, about, sets[i], true);
        assert_near(actual.norm, expected.norm, 0);
        assert_same_cells(actual.region, expected.region);
        region_destroy(actual.region);
    }
    region_destroy(expected.region);
}

/* The last bundle is then not full, and the cut is open. */
static Layout *layout_without(const Mesh *mesh, int left_out)
{
    Rank *rank_of = g_new0(Rank, (gsize)mesh->cell_count);
    for (int i = 0; i < left_out; i++)
        rank_of[7 * i + 1] = NO_RANK;
    return layout_create(mesh, rank_of, CUT_NEUMANN);
}

TEST(bundles_give_the_bits_of_single_cells)
{
    Mesh *meshes[] = {cube_mesh_create(2), shuffled_mesh(2, 0, 1), shuffled_mesh(2, 0.2, 2)};
    for (int i = 0; i < 6; i++) {
        Layout *layout = layout_without(meshes[i / 2], i % 4);
        compare_with_single_cells(
            &(Case){layout, i % 2 ? SOLUTION_SINES : SOLUTION_SINH, i % 3 ? 1 : 1.2});
        layout_destroy(layout);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(meshes); i++)
        mesh_destroy(meshes[i]);
}

TEST(cells_keep_their_values_when_they_change_lanes)
{
    Mesh *mesh = cube_mesh_create(2);
    Layout *whole = layout_without(mesh, 0);
    Layout *rest = layout_without(mesh, 3);
    Solved solved[2];
    for (int i = 0; i < 2; i++)
        solve(&solved[i], &(Case){whole, SOLUTION_SINES, 1}, &KERNELS_BASELINE, true);
    RegionSetup setup = solved[1].region->setup;
    setup.layout = rest;
    Region *moved = region_create(&setup, solved[1].region);
    assert_same_cells(solved[0].region, moved);
    region_destroy(moved);
    region_destroy(solved[0].region);
    layout_destroy(whole);
    layout_destroy(rest);
    mesh_destroy(mesh);
}

TEST(a_lost_cell_is_poisoned_and_its_bundle_is_not)
{
    Mesh *mesh = cube_mesh_create(2);
    Layout *layout = layout_without(mesh, 0);
    Solved solved;
    solve(&solved, &(Case){layout, SOLUTION_SINH, 1}, &KERNELS_BASELINE, true);
    const double *bundle = region_values(solved.region, 4);
    region_lose(solved.region, 6);
    assert_null(region_values(solved.region, 6));
    for (size_t i = 0; i < region_array_values(solved.region, 1 << REFINEMENTS); i++)
        assert_int_equal(isnan(bundle[i]) != 0, i % BUNDLE_LANES == 2);
    region_destroy(solved.region);
    layout_destroy(layout);
    mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bundles_give_the_bits_of_single_cells),
        cmocka_unit_test(cells_keep_their_values_when_they_change_lanes),
        cmocka_unit_test(a_lost_cell_is_poisoned_and_its_bundle_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
