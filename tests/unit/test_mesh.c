#include "solver/mesh/cube.h"
#include "solver/mesh/shapes.h"
#include "solver/support/memory.h"
#include "tests/unit/support.h"

#include <math.h>

TEST(the_cube_mesh_numbers_its_tetrahedra_as_documented)
{
    Mesh *mesh = cube_mesh_create(1);
    static const int DESCENDING_AXES[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                              {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (CellId tet = 0; tet < TETS_PER_CUBE; tet++) {
        Point corners[4];
        mesh_corners(mesh, tet, corners);
        Point sum = point_add(corners[1], 1, corners[2]);
        double along[3] = {sum.x, sum.y, sum.z};
        const int *axes = DESCENDING_AXES[tet];
        assert_true(along[axes[0]] > along[axes[1]] && along[axes[1]] > along[axes[2]]);
    }
    mesh_destroy(mesh);
}

TEST(boundaries_and_unknowns_follow_from_the_topology)
{
    for (int m = 1; m <= 4; m++) {
        Mesh *cube = cube_mesh_create(m);
        MeshDefect defect;
        Mesh *general =
            mesh_create(cube->vertices, cube->vertex_count, cube->cells, cube->cell_count, &defect);
        assert_memory_equal(general->boundary, cube->boundary,
                            (size_t)cube->cell_count * sizeof(uint16_t));
        Mesh *shuffled = shuffled_mesh(m, 0.2, 1);
        assert_near(mesh_unknowns(shuffled, 8), pow(8 * m - 1, 3), 0);
        mesh_destroy(shuffled);
        mesh_destroy(general);
        mesh_destroy(cube);
    }
}

TEST(shuffled_kuhn_cells_get_their_path_order_back)
{
    Mesh *mesh = shuffled_mesh(3, 0, 2);
    for (CellId cell = 0; cell < mesh->cell_count; cell++) {
        Point corners[4];
        mesh_corners(mesh, cell, corners);
        Stencil stencil = stencil_of_part(corners, PART_CELL);
        assert_true(stencil_has_seven_points(&stencil));
    }
    mesh_destroy(mesh);
}

/* Of every other cell. Takes the mesh, and fails if a cell's stencil is not that of its shape. */
static int count_shapes(Mesh *mesh)
{
    int count = mesh->cell_count / 2;
    g_autofree CellId *cells = NEW(CellId, count);
    for (int i = 0; i < count; i++)
        cells[i] = 2 * i + 1;
    Shapes shapes = shapes_of_cells(mesh, cells, count);
    for (int i = 0; i < count; i++) {
        Point corners[2][4];
        mesh_corners(mesh, cells[i], corners[0]);
        mesh_corners(mesh, cells[shapes.first[shapes.of_cell[i]]], corners[1]);
        Derivatives own = stencil_derivatives(corners[0], PART_CELL);
        Derivatives shared = stencil_derivatives(corners[1], PART_CELL);
        assert_memory_equal(own.of_own, shared.of_own, sizeof own.of_own);
    }
    int shape_count = shapes.count;
    shapes_clear(&shapes);
    mesh_destroy(mesh);
    return shape_count;
}

TEST(only_exact_translates_share_a_shape)
{
    assert_int_equal(count_shapes(cube_mesh_create(4)), TETS_PER_CUBE / 2);
    assert_int_equal(count_shapes(shuffled_mesh(3, 0.2, 1)), 27 * TETS_PER_CUBE / 2);
    /* Thirds are rounded, and the last is a bit longer than the other two. */
    assert_int_equal(count_shapes(cube_mesh_create(3)), 2 * 2 * 2 * TETS_PER_CUBE / 2);
}

TEST(defects_are_named)
{
    const Point points[] = {{0, 0, 0}, {1, 0, 0},  {0, 1, 0}, {0, 0, 1},
                            {1, 1, 0}, {0, 0, -1}, {0, 0, 2}};
    const Cell flat[] = {{{0, 1, 2, 3}}, {{0, 1, 2, 4}}};
    const Cell twice[] = {{{0, 1, 2, 5}}, {{0, 1, 2, 3}}, {{3, 1, 0, 2}}};
    const Cell crowded[] = {{{0, 1, 2, 3}}, {{0, 1, 2, 5}}, {{0, 1, 2, 6}}};
    MeshDefect defect;
    assert_null(mesh_create(points, 7, flat, 2, &defect));
    assert_true(defect.kind == MESH_FLAT_CELL && defect.cell == 1);
    assert_null(mesh_create(points, 7, twice, 3, &defect));
    assert_true(defect.kind == MESH_DUPLICATE_CELL && defect.cell == 1 && defect.other == 2);
    assert_null(mesh_create(points, 7, crowded, 3, &defect));
    assert_int_equal(defect.kind, MESH_CROWDED_FACE);
}

static Extent planned(const Plan *plan, Phase phase, Rank peer, bool outgoing)
{
    for (int i = 0; i < plan->message_count[phase]; i++)
        if (plan->messages[phase][i].peer == peer && plan->messages[phase][i].outgoing == outgoing)
            return plan->messages[phase][i].length;
    return (Extent){{0}};
}

static void assert_same_extent(Extent a, Extent b)
{
    assert_memory_equal(&a, &b, sizeof a);
}

static void check_plans(const Layout *layout, int ranks)
{
    g_autofree Plan *plans = g_new0(Plan, (gsize)ranks);
    int ends = 0;
    for (Rank rank = 0; rank < ranks; rank++) {
        plans[rank] = plan_create(layout, rank);
        ends += plans[rank].message_count[PHASE_SHARES] + plans[rank].message_count[PHASE_TOTALS];
    }
    RankTraffic traffic = {0};
    for (Rank rank = 0; rank < ranks; rank++) {
        plan_traffic(layout, rank, &traffic);
        for (int i = 0; i < traffic.count; i++) {
            PeerTraffic with = traffic.peers[i];
            assert_same_extent(with.shares, planned(&plans[rank], PHASE_SHARES, with.peer, true));
            assert_same_extent(with.shares, planned(&plans[with.peer], PHASE_SHARES, rank, false));
            assert_same_extent(with.totals, planned(&plans[rank], PHASE_TOTALS, with.peer, false));
            assert_same_extent(with.totals, planned(&plans[with.peer], PHASE_TOTALS, rank, true));
            ends -= extent_values(with.totals, 4) > 0 ? 4 : 2;
        }
    }
    assert_int_equal(ends, 0);
    plan_traffic_clear(&traffic);
    for (Rank rank = 0; rank < ranks; rank++)
        plan_clear(&plans[rank]);
}

TEST(both_ends_and_the_traffic_list_agree_on_every_message)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    Mesh *mesh = shuffled_mesh(3, 0.1, 3);
    for (int round = 0; round < 20; round++) {
        int ranks = g_rand_int_range(random, 1, mesh->cell_count + 1);
        Rank *rank_of = NEW(Rank, mesh->cell_count);
        for (CellId cell = 0; cell < mesh->cell_count; cell++)
            rank_of[cell] =
                g_rand_double(random) < 0.1 ? NO_RANK : g_rand_int_range(random, 0, ranks);
        Layout *layout = layout_create(mesh, rank_of, round % 2 ? CUT_NEUMANN : CUT_DIRICHLET);
        check_plans(layout, ranks);
        layout_destroy(layout);
    }
    mesh_destroy(mesh);
}

TEST(children_cover_the_lost_nodes_exactly)
{
    Mesh *mesh = shuffled_mesh(2, 0.2, 4);
    const CellId cube[] = {6, 7, 8, 9, 10, 11};
    assert_near(incident_lost_unknowns(equation_of_kind(EQUATION_POISSON), mesh, cube, 1, 32),
                31 * 30 * 29 / 6.0, 0);
    for (int depth = 0; depth <= MOST_SPLITS; depth++) {
        Mesh *children = split_mesh(mesh, cube, 6, depth);
        assert_near(mesh_unknowns(children, 16 >> depth), 15 * 15 * 15, 0);
        mesh_destroy(children);
    }
    assert_int_equal(split_depth(1, 1), 0);
    assert_int_equal(split_depth(1, 8), 1);
    assert_int_equal(split_depth(1, 5), 2);
    mesh_destroy(mesh);
}

TEST(enclosed_healthy_cells_turn_dn_into_dd)
{
    Mesh *mesh = cube_mesh_create(3);
    Layout *layout = layout_blocks(mesh, 1);
    Star star = {0};
    CellId middle = cube_cell(3, (CubePlace){{1, 1, 1}, 0});
    mesh_star(mesh, middle, &star);
    CellId shell[4];
    int count = 0;
    for (int i = 0; i < star.count; i++)
        if (part_dimension(star.items[i].shared) == FACE)
            shell[count++] = star.items[i].cell;
    const Rank spares[] = {1, 1, 1, 1};
    for (int lost = 3; lost <= 4; lost++) {
        Incident *incident = incident_create(
            layout, &(Loss){STRATEGY_DN, shell, spares, lost, spares, 1, .splits = 0});
        assert_int_equal(incident->strategy, lost == 4 ? STRATEGY_DD : STRATEGY_DN);
        incident_destroy(incident);
    }
    g_free(star.items);
    layout_destroy(layout);
    mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cube_mesh_numbers_its_tetrahedra_as_documented),
        cmocka_unit_test(boundaries_and_unknowns_follow_from_the_topology),
        cmocka_unit_test(shuffled_kuhn_cells_get_their_path_order_back),
        cmocka_unit_test(only_exact_translates_share_a_shape),
        cmocka_unit_test(defects_are_named),
        cmocka_unit_test(both_ends_and_the_traffic_list_agree_on_every_message),
        cmocka_unit_test(children_cover_the_lost_nodes_exactly),
        cmocka_unit_test(enclosed_healthy_cells_turn_dn_into_dd),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
