/* The connected pieces of a set of cells. */
#pragma once

#include "solver/mesh/layout.h"

enum { NO_PIECE = -1 };

typedef struct {
    int count;
    int *of_cell; /* numbered in the order of their lowest cells; release with free() */
} Pieces;

/* The pieces of a layout that have Dirichlet values all round, by the mesh's cells. Cells hang
 * together if they share a vertex. Others, and cells that are left out, have NO_PIECE. */
Pieces pieces_enclosed(const Layout *layout);

/* The pieces of some ascending cells, by their place in that list. Cells hang together if they
 * share a part that no other cell has. */
Pieces pieces_of_cells(const Mesh *mesh, const CellId *cells, int count);
