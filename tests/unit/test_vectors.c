/* Every instruction set that this processor has must give the scalar kernels' bits. */
#include "solver/kernels/kernels.h"
#include "tests/unit/support.h"

static const Point SHAPES[2][4] = {
    {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {1, 1, 1}},
    {{0.1, 0, 0}, {1, 0.2, -0.1}, {0.8, 1.1, 0.1}, {1.2, 0.9, 1}},
};

typedef struct {
    double *u, *f, *coarse, *face;
    double squares;
} Arrays;

static Arrays after_all_kernels(const Kernels *kernels, const Stencil *stencil, int n, bool has_f)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)n);
    Arrays arrays = {0};
    arrays.u = random_array(lattice_size(CELL, n), random);
    arrays.f = random_array(lattice_size(CELL, n), random);
    arrays.coarse = random_array(lattice_size(CELL, n / 2), random);
    arrays.face = random_array(lattice_size(FACE, n), random);
    const double *f = has_f ? arrays.f : NULL;
    double omega = n % 4 ? 1.2 : 1;
    kernels->relax(stencil, omega, n, arrays.u, f, arrays.f);
    kernels->restrict_residual(stencil, n, arrays.u, f, arrays.coarse);
    kernels->prolong(n, arrays.coarse, arrays.u);
    kernels->face_relax(&(ContainerStencil){7, -1.1, -0.9, -0.3}, omega, n, arrays.face, arrays.f);
    arrays.squares = kernels->residual_squared(stencil, n, arrays.u, f);
    return arrays;
}

static void arrays_clear(Arrays *arrays)
{
    free(arrays->u);
    free(arrays->f);
    free(arrays->coarse);
    free(arrays->face);
}

static void assert_same(const double *a, const double *b, size_t count)
{
    assert_memory_equal(a, b, (count + KERNEL_PADDING) * sizeof *a);
}

static void compare_with_scalar(const Kernels *kernels)
{
    const Kernels *sets[MOST_KERNEL_SETS];
    bool available = false;
    for (int i = kernels_available(sets) - 1; i >= 0; i--)
        available |= sets[i] == kernels;
    if (!available)
        skip();
    for (int n = 2; n <= 40; n += 2)
        for (int variant = 0; variant < 4; variant++) {
            Stencil stencil = stencil_of_part(SHAPES[variant / 2], PART_CELL);
            assert_int_equal(stencil_has_seven_points(&stencil), variant < 2);
            Arrays expected = after_all_kernels(&KERNELS_SCALAR, &stencil, n, variant % 2);
            Arrays actual = after_all_kernels(kernels, &stencil, n, variant % 2);
            assert_same(actual.u, expected.u, lattice_size(CELL, n));
            assert_same(actual.coarse, expected.coarse, lattice_size(CELL, n / 2));
            assert_same(actual.face, expected.face, lattice_size(FACE, n));
            assert_near(actual.squares, expected.squares, 0);
            arrays_clear(&expected);
            arrays_clear(&actual);
        }
}

TEST(baseline_gives_the_scalar_bits)
{
    compare_with_scalar(&KERNELS_BASELINE);
}

#ifdef __x86_64__
TEST(avx2_gives_the_scalar_bits)
{
    compare_with_scalar(&KERNELS_AVX2);
}

TEST(avx512_gives_the_scalar_bits)
{
    compare_with_scalar(&KERNELS_AVX512);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(baseline_gives_the_scalar_bits),
#ifdef __x86_64__
        cmocka_unit_test(avx2_gives_the_scalar_bits),
        cmocka_unit_test(avx512_gives_the_scalar_bits),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
