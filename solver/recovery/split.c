#include "solver/recovery/split.h"

#include "solver/support/memory.h"

#include <stdlib.h>
#include <string.h>

int split_depth(int lost_count, int supermen)
{
    const double tolerated_imbalance = 1.1;
    int depth = 0;
    for (; depth < MOST_SPLITS; depth++) {
        int64_t cells = (int64_t)lost_count * split_children(depth);
        int64_t busiest = (cells + supermen - 1) / supermen;
        if ((double)(busiest * supermen) <= tolerated_imbalance * (double)cells)
            break;
    }
    return depth;
}

SplitCell split_child(int depth, int index)
{
    /* Bey's eight children: each corner is the midpoint of two corners of the parent. */
    static const uint8_t MIDPOINTS[8][4][2] = {
        {{0, 0}, {0, 1}, {0, 2}, {0, 3}}, {{0, 1}, {0, 2}, {0, 3}, {1, 3}},
        {{0, 1}, {0, 2}, {1, 2}, {1, 3}}, {{0, 1}, {1, 1}, {1, 2}, {1, 3}},
        {{0, 2}, {1, 2}, {2, 2}, {2, 3}}, {{0, 2}, {1, 2}, {1, 3}, {2, 3}},
        {{0, 2}, {0, 3}, {1, 3}, {2, 3}}, {{0, 3}, {1, 3}, {2, 3}, {3, 3}},
    };
    SplitCell child = {{{{0}}}};
    for (int i = 0; i < 4; i++)
        child.corner[i].of[i] = SPLIT_GRID;
    for (int generation = depth - 1; generation >= 0; generation--) {
        const SplitCell parent = child;
        for (int i = 0; i < 4; i++) {
            const uint8_t *ends = MIDPOINTS[index >> 3 * generation & 7][i];
            for (int j = 0; j < 4; j++)
                child.corner[i].of[j] =
                    (parent.corner[ends[0]].of[j] + parent.corner[ends[1]].of[j]) / 2;
        }
    }
    return child;
}

/* A new vertex is the mean of SPLIT_GRID old ones, with repeats; sorted, they name it. */
typedef struct {
    VertexId mean_of[SPLIT_GRID];
    int use; /* 4 * cell + corner */
} NamedCorner;

static int compare_names(const void *left, const void *right)
{
    const NamedCorner *a = left;
    const NamedCorner *b = right;
    for (int i = 0; i < SPLIT_GRID; i++)
        if (a->mean_of[i] != b->mean_of[i])
            return a->mean_of[i] < b->mean_of[i] ? -1 : 1;
    return 0;
}

static NamedCorner name_corner(Cell parent, Barycentric weights, int use)
{
    NamedCorner name = {.use = use};
    int next = 0;
    for (int i = 0; i < 4; i++)
        for (int repeat = 0; repeat < weights.of[i]; repeat++)
            name.mean_of[next++] = parent.corner[i];
    qsort(name.mean_of, SPLIT_GRID, sizeof(VertexId), compare_ints);
    return name;
}

Mesh *split_mesh(const Mesh *mesh, const CellId *lost, int lost_count, int depth)
{
    int children = split_children(depth);
    int cell_count = lost_count * children;
    NamedCorner *names = NEW(NamedCorner, 4 * (size_t)cell_count);
    for (int cell = 0; cell < cell_count; cell++) {
        SplitCell child = split_child(depth, cell % children);
        for (int i = 0; i < 4; i++)
            names[4 * cell + i] =
                name_corner(mesh->cells[lost[cell / children]], child.corner[i], 4 * cell + i);
    }
    qsort(names, 4 * (size_t)cell_count, sizeof *names, compare_names);

    Cell *cells = NEW(Cell, cell_count);
    Point *vertices = NULL;
    int vertex_count = 0;
    for (int i = 0; i < 4 * cell_count; i++) {
        if (i == 0 || compare_names(&names[i - 1], &names[i]) != 0) {
            Point *vertex = APPEND(vertices, vertex_count);
            for (int j = 0; j < SPLIT_GRID; j++)
                *vertex = point_add(*vertex, 1.0 / SPLIT_GRID, mesh->vertices[names[i].mean_of[j]]);
        }
        cells[names[i].use / 4].corner[names[i].use % 4] = vertex_count - 1;
    }
    free(names);

    Mesh *split = mesh_adopt(vertices, vertex_count, cells, cell_count);
    mesh_find_boundary(split);
    return split;
}
