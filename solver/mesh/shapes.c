#include "solver/mesh/shapes.h"

#include "solver/support/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t path[9]; /* the bits of the steps from each corner to the next */
    int place;
} Key;

static int compare_paths(const Key *a, const Key *b)
{
    return memcmp(a->path, b->path, sizeof a->path);
}

static int compare_keys(const void *left, const void *right)
{
    const Key *a = left;
    const Key *b = right;
    int order = compare_paths(a, b);
    return order != 0 ? order : compare_ints(&a->place, &b->place);
}

static Key key_of(const Mesh *mesh, CellId cell, int place)
{
    Point corners[4];
    mesh_corners(mesh, cell, corners);
    Point path[3];
    for (int i = 0; i < 3; i++)
        path[i] = point_minus(corners[i + 1], corners[i]);
    Key key = {.place = place};
    _Static_assert(sizeof path == sizeof key.path, "a point is three doubles");
    memcpy(key.path, path, sizeof path);
    return key;
}

Shapes shapes_of_cells(const Mesh *mesh, const CellId *cells, int count)
{
    Key *keys = NEW(Key, count);
    for (int i = 0; i < count; i++)
        keys[i] = key_of(mesh, cells[i], i);
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);

    /* Shapes are numbered as they appear, so that an irregular mesh reads its stencils in order. */
    Shapes shapes = {0, NEW(int, count), NULL};
    for (int i = 0, first = 0; i < count; i++) {
        first = compare_paths(&keys[first], &keys[i]) == 0 ? first : i;
        shapes.of_cell[keys[i].place] = keys[first].place;
    }
    for (int place = 0; place < count; place++) {
        int first = shapes.of_cell[place];
        shapes.of_cell[place] = first == place ? shapes.count : shapes.of_cell[first];
        if (first == place)
            *APPEND(shapes.first, shapes.count) = place;
    }
    free(keys);
    return shapes;
}

void shapes_clear(Shapes *shapes)
{
    free(shapes->of_cell);
    free(shapes->first);
    *shapes = (Shapes){0};
}
