#include "solver/mesh/cube.h"

#include "solver/support/memory.h"

#include <stdlib.h>

CellId cube_cell(int cubes_per_side, CubePlace place)
{
    const int *cube = place.cube;
    return ((cube[2] * cubes_per_side + cube[1]) * cubes_per_side + cube[0]) * TETS_PER_CUBE +
           place.tet;
}

CubePlace cube_place(int cubes_per_side, CellId cell)
{
    int m = cubes_per_side;
    int cube = cell / TETS_PER_CUBE;
    return (CubePlace){{cube % m, cube / m % m, cube / m / m}, cell % TETS_PER_CUBE};
}

double cube_unknowns(int cubes_per_side, int n)
{
    double side = (double)cubes_per_side * n - 1;
    return side * side * side;
}

static Cell kuhn_cell(int cubes_per_side, CubePlace place)
{
    static const int PATHS[TETS_PER_CUBE][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                                {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int side = cubes_per_side + 1;
    int stride[3] = {1, side, side * side};
    Cell cell = {{place.cube[0] + side * (place.cube[1] + side * place.cube[2])}};
    for (int i = 0; i < 3; i++)
        cell.corner[i + 1] = cell.corner[i] + stride[PATHS[place.tet][i]];
    return cell;
}

/* `walls` has, for each vertex, a bit for each of the six walls that it lies on. */
static PartSet parts_on_walls(Cell cell, const uint8_t *walls)
{
    PartSet parts = 0;
    for (unsigned wall = 0; wall < 6; wall++) {
        Part touching = 0;
        for (unsigned i = 0; i < 4; i++)
            touching |= ((unsigned)walls[cell.corner[i]] >> wall & 1U) << i;
        parts |= touching ? parts_within(touching) : 0;
    }
    return parts;
}

Mesh *cube_mesh_create(int cubes_per_side)
{
    int m = cubes_per_side;
    int vertex_count = (m + 1) * (m + 1) * (m + 1);
    Point *vertices = NEW(Point, vertex_count);
    uint8_t *walls = NEW(uint8_t, vertex_count);
    for (VertexId vertex = 0; vertex < vertex_count; vertex++) {
        int at[3] = {vertex % (m + 1), vertex / (m + 1) % (m + 1), vertex / (m + 1) / (m + 1)};
        vertices[vertex] = (Point){(double)at[0] / m, (double)at[1] / m, (double)at[2] / m};
        for (int axis = 0; axis < 3; axis++)
            walls[vertex] |= (uint8_t)((at[axis] == 0) << axis | (at[axis] == m) << (axis + 3));
    }

    int cell_count = TETS_PER_CUBE * m * m * m;
    Cell *cells = NEW(Cell, cell_count);
    for (CellId cell = 0; cell < cell_count; cell++)
        cells[cell] = kuhn_cell(m, cube_place(m, cell));

    Mesh *mesh = mesh_adopt(vertices, vertex_count, cells, cell_count);
    for (CellId cell = 0; cell < cell_count; cell++)
        mesh->boundary[cell] = (uint16_t)parts_on_walls(cells[cell], walls);
    free(walls);
    return mesh;
}
