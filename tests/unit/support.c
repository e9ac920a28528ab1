#include "tests/unit/support.h"

#include "sim/scenario/reader.h"
#include "solver/mesh/cube.h"
#include "solver/support/memory.h"

#include <math.h>
#include <string.h>

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
    _fail(file, line);
}

void assert_refused(GError **error, const char *words)
{
    const char *message = *error ? (*error)->message : "no error";
    if (!*error || (*error)->code != EXIT_BAD_INPUT || !strstr(message, words))
        fail_msg("expected a refusal with '%s', got '%s'", words, message);
    g_clear_error(error);
}

static void shuffle(int *values, int count, GRand *random)
{
    for (int i = count - 1; i > 0; i--) {
        int j = g_rand_int_range(random, 0, i + 1);
        int kept = values[i];
        values[i] = values[j];
        values[j] = kept;
    }
}

static double moved(double coordinate, double reach, GRand *random)
{
    bool on_wall = coordinate == 0 || coordinate == 1;
    return on_wall ? coordinate : coordinate + reach * g_rand_double_range(random, -1, 1);
}

Mesh *shuffled_mesh(int cubes, double distortion, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Mesh *cube = cube_mesh_create(cubes);
    g_autofree int *renamed = g_new0(int, (gsize)cube->vertex_count);
    g_autofree Point *vertices = g_new0(Point, (gsize)cube->vertex_count);
    for (int i = 0; i < cube->vertex_count; i++)
        renamed[i] = i;
    shuffle(renamed, cube->vertex_count, random);
    for (int i = 0; i < cube->vertex_count; i++) {
        Point *at = &vertices[renamed[i]];
        at->x = moved(cube->vertices[i].x, distortion / cubes, random);
        at->y = moved(cube->vertices[i].y, distortion / cubes, random);
        at->z = moved(cube->vertices[i].z, distortion / cubes, random);
    }
    for (CellId cell = 0; cell < cube->cell_count; cell++) {
        for (int i = 0; i < 4; i++)
            cube->cells[cell].corner[i] = renamed[cube->cells[cell].corner[i]];
        shuffle(cube->cells[cell].corner, 4, random);
    }
    MeshDefect defect;
    Mesh *mesh = mesh_create(vertices, cube->vertex_count, cube->cells, cube->cell_count, &defect);
    mesh_destroy(cube);
    assert_non_null(mesh);
    return mesh;
}

Layout *random_layout(const Mesh *mesh, int ranks, GRand *random)
{
    Rank *rank_of = NEW(Rank, mesh->cell_count);
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        rank_of[cell] = cell % ranks;
    shuffle(rank_of, mesh->cell_count, random);
    return layout_create(mesh, rank_of, CUT_NEUMANN);
}

Job *job_from_text(const char *yaml, Inputs *inputs, GError **error)
{
    g_autoptr(Scenario) scenario = scenario_parse(yaml, "test.yaml", error);
    return scenario ? job_prepare(scenario, inputs, false, error) : NULL;
}

double *random_array(size_t count, GRand *random)
{
    double *values = kernels_array(count);
    for (size_t i = 0; i < count + KERNEL_PADDING; i++)
        values[i] = i < count ? g_rand_double_range(random, -1, 1) : NAN;
    return values;
}
