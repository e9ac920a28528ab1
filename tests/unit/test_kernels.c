#include "solver/kernels/cell.h"
#include "tests/unit/support.h"

#include <math.h>

static const Point KUHN[4] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {1, 1, 1}};
static const Point SKEWED[4] = {{0.1, 0, 0}, {1, 0.2, -0.1}, {0.8, 1.1, 0.1}, {1.2, 0.9, 1}};

static double *random_cell(int n, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    double *values = g_new0(double, lattice_size(CELL, n));
    for (size_t i = 0; i < lattice_size(CELL, n); i++)
        values[i] = g_rand_double_range(random, -1, 1);
    return values;
}

static double dot(int n, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < lattice_size(CELL, n); i++)
        sum += a[i] * b[i];
    return sum;
}

/* The row of a node, applied by looking up each neighbour. */
static double apply_row(const Stencil *stencil, int n, Node node, const double *u)
{
    double sum = 0;
    for (int direction = 0; direction < DIRECTION_COUNT; direction++)
        if (stencil->weight[direction] != 0)
            sum += stencil->weight[direction] * u[lattice_index(n, lattice_step(node, direction))];
    return sum;
}

static double *apply_cell(const Point corners[4], int n, const double *u)
{
    double *image = g_new0(double, lattice_size(CELL, n));
    for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w)) {
        Stencil stencil = stencil_of_part(corners, lattice_part(n, w.node));
        image[lattice_index(n, w.node)] = apply_row(&stencil, n, w.node, u);
    }
    return image;
}

TEST(walks_visit_each_node_in_storage_order)
{
    for (int n = 1; n <= 9; n++)
        for (int dimension = VERTEX; dimension <= CELL; dimension++) {
            size_t all = 0;
            size_t inner = 0;
            for (Walk w = lattice_walk(dimension, n, false); w.more; lattice_advance(&w))
                assert_int_equal(lattice_index(n, w.node), all++);
            for (Walk w = lattice_walk(dimension, n, true); w.more; lattice_advance(&w), inner++)
                assert_int_equal(lattice_part(n, w.node), (2U << dimension) - 1);
            assert_int_equal(all, lattice_size(dimension, n));
            assert_int_equal(inner, lattice_inner_size(dimension, n));
        }
}

TEST(a_kuhn_cell_has_the_seven_point_laplacian)
{
    Stencil stencil = stencil_of_part(KUHN, PART_CELL);
    assert_true(stencil_has_seven_points(&stencil));
    assert_near(stencil.weight[CENTRE], 6, 1e-14);
    for (int axis = DX; axis <= DZ; axis++) {
        assert_near(stencil.weight[axis], -1, 1e-14);
        assert_near(stencil.weight[axis + FORWARD_COUNT], -1, 1e-14);
    }
    Stencil skewed = stencil_of_part(SKEWED, PART_CELL);
    assert_false(stencil_has_seven_points(&skewed));
}

TEST(a_cells_matrix_gives_the_energy_of_a_linear_function)
{
    enum { N = 8 };
    Point gradient = {1, -2, 3};
    g_autofree double *u = g_new0(double, lattice_size(CELL, N));
    double mass = 0;
    for (Walk w = lattice_walk(CELL, N, false); w.more; lattice_advance(&w)) {
        for (int i = 0; i < 4; i++)
            u[lattice_index(N, w.node)] +=
                point_dot(gradient, SKEWED[i]) * lattice_barycentric(N, w.node).of[i] / N;
        mass += stencil_mass_fraction(lattice_part(N, w.node));
    }
    g_autofree double *image = apply_cell(SKEWED, N, u);
    assert_near(dot(N, u, image) / N, 14 * fabs(point_determinant(SKEWED)) / 6, 1e-12);
    assert_near(mass, N * N * N / 6.0, 1e-10);
}

TEST(the_coarse_matrix_is_the_galerkin_product)
{
    enum { N = 8 };
    g_autofree double *coarse = random_cell(N / 2, 1);
    g_autofree double *fine = g_new0(double, lattice_size(CELL, N));
    g_autofree double *product = g_new0(double, lattice_size(CELL, N / 2));
    cell_prolong(N, coarse, fine);
    g_autofree double *image = apply_cell(SKEWED, N, fine);
    cell_restrict(N, 1, image, product);
    g_autofree double *direct = apply_cell(SKEWED, N / 2, coarse);
    for (size_t i = 0; i < lattice_size(CELL, N / 2); i++)
        assert_near(product[i], direct[i], 1e-13);
}

TEST(the_residual_kernels_apply_the_stencil)
{
    for (int n = 4; n <= 32; n *= 2) {
        Stencil stencil = stencil_of_part(n == 16 ? KUHN : SKEWED, PART_CELL);
        g_autofree double *u = random_cell(n, 2);
        g_autofree double *f = random_cell(n, 3);
        g_autofree double *residual = g_new0(double, lattice_size(CELL, n));
        cell_residual(&stencil, n, u, f, residual);
        for (Walk w = lattice_walk(CELL, n, true); w.more; lattice_advance(&w)) {
            ptrdiff_t i = lattice_index(n, w.node);
            assert_near(residual[i], f[i] - apply_row(&stencil, n, w.node, u), 1e-13);
        }
        assert_near(cell_residual_squared(&stencil, n, u, f) / dot(n, residual, residual), 1,
                    1e-13);
        g_autofree double *fused = g_new0(double, lattice_size(CELL, n / 2));
        g_autofree double *in_two_steps = g_new0(double, lattice_size(CELL, n / 2));
        cell_restrict_residual(&stencil, n, u, f, fused);
        cell_restrict(n, 1, residual, in_two_steps);
        for (size_t i = 0; i < lattice_size(CELL, n / 2); i++)
            assert_near(fused[i], in_two_steps[i], 1e-13);
    }
}

TEST(relaxation_solves_the_interior_and_keeps_the_ghosts)
{
    enum { N = 8 };
    Stencil stencil = stencil_of_part(SKEWED, PART_CELL);
    g_autofree double *before = random_cell(N, 4);
    g_autofree double *u = random_cell(N, 4);
    g_autofree double *f = random_cell(N, 5);
    for (int sweep = 0; sweep < 100; sweep++)
        cell_relax(&stencil, 1.3, N, u, f);
    assert_near(cell_residual_squared(&stencil, N, u, f), 0, 1e-26);
    for (Walk w = lattice_walk(CELL, N, false); w.more; lattice_advance(&w))
        if (lattice_part(N, w.node) != PART_CELL)
            assert_near(u[lattice_index(N, w.node)], before[lattice_index(N, w.node)], 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walks_visit_each_node_in_storage_order),
        cmocka_unit_test(a_kuhn_cell_has_the_seven_point_laplacian),
        cmocka_unit_test(a_cells_matrix_gives_the_energy_of_a_linear_function),
        cmocka_unit_test(the_coarse_matrix_is_the_galerkin_product),
        cmocka_unit_test(the_residual_kernels_apply_the_stencil),
        cmocka_unit_test(relaxation_solves_the_interior_and_keeps_the_ghosts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
