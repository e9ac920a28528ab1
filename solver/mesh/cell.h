/* A cell is a tetrahedron of the base mesh. */
#pragma once

typedef int CellId;
typedef int VertexId;

typedef struct {
    VertexId corner[4];
} Cell;
