/* The Stokes kernels against the scalar ones of the Laplacian and a plain sum over the neighbours,
 * and each instruction set against the first. */
#include "solver/kernels/cell.h"
#include "solver/kernels/kernels.h"
#include "tests/unit/support.h"

#include <math.h>

enum { QUAD = STOKES_COMPONENTS };

static const Point SHAPES[2][4] = {
    {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {1, 1, 1}},
    {{0.1, 0, 0}, {1, 0.2, -0.1}, {0.8, 1.1, 0.1}, {1.2, 0.9, 1}},
};
static const double GRADIENT[FORWARD_COUNT][3] = {
    {0.9, 0.1, -0.2}, {0.3, 0.8, 0.4}, {-0.1, 0.2, 0.7}, {0.5, 0.6, -0.3},
    {0.2, -0.5, 0.6}, {0.7, 0.3, 0.1}, {0.4, -0.6, 0.5}};
static const double FACTOR = -0.07;

typedef struct {
    Stencil laplace;
    StokesRows rows;
    int n;
    size_t count;
    double *x, *f;
    double *residual, *coarse;
    double squares[QUAD];
} Case;

static void set_up(Case *own, int n, int variant)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)n);
    size_t count = QUAD * lattice_size(CELL, n);
    *own = (Case){stencil_of_part(SHAPES[variant / 2], PART_CELL),
                  {&own->laplace, GRADIENT, 0.5, 0.3, 0.2, n % 4 ? 1.2 : 1},
                  n,
                  count,
                  random_array(count, random),
                  variant % 2 ? random_array(count, random) : NULL,
                  random_array(count, random),
                  .coarse = random_array(QUAD * lattice_size(CELL, n / 2), random)};
}

static void tear_down(Case *own)
{
    free(own->x);
    free(own->f);
    free(own->residual);
    free(own->coarse);
}

/* Without A's terms in the velocity unless `whole`. */
static double plain_residual(const Case *own, Node node, int component, bool whole)
{
    double sum = own->f ? own->f[QUAD * lattice_index(own->n, node) + component] : 0;
    for (int d = 0; d < DIRECTION_COUNT; d++) {
        const double *at = own->x + QUAD * lattice_index(own->n, lattice_step(node, d));
        const double *weights = GRADIENT[(d + FORWARD_COUNT - 1) % FORWARD_COUNT];
        double scale = own->rows.spacing * (d == CENTRE ? 0 : d <= FORWARD_COUNT ? 1 : -1);
        double laplace = own->laplace.weight[d] * at[component];
        sum += component == PRESSURE
                   ? own->rows.stabilisation * laplace +
                         scale * (weights[0] * at[0] + weights[1] * at[1] + weights[2] * at[2])
                   : -whole * laplace - scale * weights[component] * at[PRESSURE];
    }
    return sum + (component == PRESSURE ? own->rows.divergence : 0);
}

static void plain_step(Case *own)
{
    int n = own->n;
    size_t size = lattice_size(CELL, n);
    g_autofree double *u = g_new0(double, size);
    g_autofree double *f = g_new0(double, size);
    for (int component = 0; component < QUAD; component++) {
        for (size_t i = 0; i < size; i++)
            u[i] = own->x[QUAD * i + (size_t)component];
        for (Walk w = lattice_walk(CELL, n, true); w.more; lattice_advance(&w))
            f[lattice_index(n, w.node)] = plain_residual(own, w.node, component, false);
        if (component < PRESSURE)
            cell_relax(&own->laplace, own->rows.omega, n, u, f);
        for (size_t i = 0; i < size; i++)
            own->x[QUAD * i + (size_t)component] = u[i] + (component == PRESSURE) * FACTOR * f[i];
    }
}

static void run_kernels(Case *own, const StokesKernels *kernels)
{
    g_autofree double *scratch = kernels_array(own->count);
    kernels->relax_and_update(&own->rows, own->n, own->x, own->f, own->x, FACTOR, scratch);
    kernels->residual(&own->rows, own->n, own->x, own->f, own->residual);
    kernels->residual_squared(&own->rows, own->n, own->x, own->f, own->squares, scratch);
    kernels->restrict_residual(&own->rows, own->n, own->x, own->f, own->coarse, scratch);
}

static void assert_all_near(const double *actual, const double *expected, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_near(actual[i], expected[i], 1e-12);
}

static void plain_kernels(Case *own)
{
    int n = own->n;
    size_t coarse_count = QUAD * lattice_size(CELL, n / 2);
    g_autofree double *interior = g_new0(double, own->count);
    g_autofree double *restricted = g_new0(double, coarse_count);
    plain_step(own);
    for (Walk w = lattice_walk(CELL, n, true); w.more; lattice_advance(&w))
        for (int i = 0; i < QUAD; i++) {
            ptrdiff_t at = QUAD * lattice_index(n, w.node) + i;
            own->residual[at] = interior[at] = plain_residual(own, w.node, i, true);
            own->squares[i] += interior[at] * interior[at];
        }
    cell_restrict(n, QUAD, interior, restricted);
    for (size_t i = 0; i < coarse_count; i++)
        own->coarse[i] += restricted[i];
}

TEST(the_first_set_does_what_the_matrix_says)
{
    for (int n = 4; n <= 14; n += 2)
        for (int variant = 0; variant < 4; variant++) {
            Case expected;
            Case actual;
            set_up(&expected, n, variant);
            set_up(&actual, n, variant);
            plain_kernels(&expected);
            run_kernels(&actual, &STOKES_BASELINE);
            assert_all_near(actual.x, expected.x, actual.count);
            assert_all_near(actual.residual, expected.residual, actual.count);
            assert_all_near(actual.coarse, expected.coarse, QUAD * lattice_size(CELL, n / 2));
            for (int i = 0; i < QUAD; i++)
                assert_near(actual.squares[i], expected.squares[i], 1e-9);
            tear_down(&expected);
            tear_down(&actual);
        }
}

/* On a face with made-up weights. They overwrite the first residuals. */
static void run_part_kernels(Case *own, const StokesKernels *kernels)
{
    GhostMapCache cache = {.n = own->n, .stride = QUAD};
    const GhostMap *map = ghost_map_get(&cache, (Orientation){FACE, {3, 0, 2}});
    StokesTerm terms[DIRECTION_COUNT];
    StokesPart part = {terms, 0, 1 << DX | 1 << DXY, 0.5, 0.3, 0.2};
    for (int d = 0, count = 0; d < DIRECTION_COUNT; d++)
        if (map->reach[d]) {
            terms[count++] = (StokesTerm){{0.1 * d, 0.3, -0.7, 1.1}, {0.2, -0.1 * d, 0.9, 0}};
            part.directions |= 1U << d;
        }
    part.leaving &= part.directions;
    g_autofree double *rest = kernels_array(own->count);
    kernels->part_rest(&part, map, own->x, own->f, rest);
    kernels->part_defect(&part, map, own->x, rest, own->residual);
    kernels->part_continuity(&part, map, own->x, rest, own->residual + 3 * map->inner_size);
    kernels->part_residual(&part, map, own->x, own->f, own->residual + 4 * map->inner_size);
    ghost_map_cache_clear(&cache);
}

TEST(every_set_gives_the_same_bits)
{
    const Kernels *sets[MOST_KERNEL_SETS];
    for (int set = kernels_available(sets) - 1; set > 1; set--)
        for (int n = 2; n <= 20; n += 2)
            for (int variant = 0; variant < 4; variant++) {
                Case cases[2];
                for (int i = 0; i < 2; i++) {
                    const StokesKernels *kernels = sets[i * set]->stokes;
                    set_up(&cases[i], n, variant);
                    run_kernels(&cases[i], kernels);
                    kernels->prolong(n, cases[i].coarse, cases[i].x);
                    run_part_kernels(&cases[i], kernels);
                }
                size_t bytes = (cases[0].count + KERNEL_PADDING) * sizeof(double);
                assert_memory_equal(cases[1].x, cases[0].x, bytes);
                assert_memory_equal(cases[1].residual, cases[0].residual, bytes);
                assert_memory_equal(cases[1].squares, cases[0].squares, sizeof cases[0].squares);
                tear_down(&cases[0]);
                tear_down(&cases[1]);
            }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_set_does_what_the_matrix_says),
        cmocka_unit_test(every_set_gives_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
