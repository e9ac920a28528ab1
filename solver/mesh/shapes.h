/* Cells that are translates of each other, bit for bit, have one shape and so the same stencils. */
#pragma once

#include "solver/mesh/mesh.h"

typedef struct {
    int count;
    int *of_cell; /* by place in the list of cells */
    int *first;   /* by shape: the first place that has it */
} Shapes;

/* Those of a list of cells. */
Shapes shapes_of_cells(const Mesh *mesh, const CellId *cells, int count);
void shapes_clear(Shapes *shapes);
