/* The built-in mesh: the unit cube in m^3 cubes of six Kuhn tetrahedra each. */
#pragma once

#include "solver/mesh/mesh.h"

enum { TETS_PER_CUBE = 6 };

/* Within its cube, tetrahedron 0..5 is x>=y>=z, x>=z>=y, y>=x>=z, y>=z>=x, z>=x>=y, z>=y>=x. */
typedef struct {
    int cube[3];
    int tet;
} CubePlace;

/* The caller destroys it. */
Mesh *cube_mesh_create(int cubes_per_side);

/* Cells are numbered by z, then y, then x, then tetrahedron. */
CellId cube_cell(int cubes_per_side, CubePlace place);
CubePlace cube_place(int cubes_per_side, CellId cell);

/* As mesh_unknowns, without the mesh. */
double cube_unknowns(int cubes_per_side, int n);
