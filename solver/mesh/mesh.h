/* The unstructured tetrahedral base mesh. It is never changed once built, so ranks that share an
 * address space share one copy.
 *
 * Edges and faces have no global numbers. They are named by a cell and one of its parts, and the
 * cells around them are found from the cells around each vertex. That keeps a mesh of millions of
 * cells at about 40 bytes per cell. */
#pragma once

#include "solver/kernels/ghost_map.h"
#include "solver/mesh/cell.h"

typedef struct {
    int vertex_count, cell_count;
    Point *vertices;
    Cell *cells;
    uint16_t *boundary; /* per cell, the PartSet on the mesh's surface */
    int *first_around;  /* vertex v has the cells around[first_around[v] .. first_around[v + 1]) */
    CellId *around;
} Mesh;

typedef enum { MESH_SOUND, MESH_FLAT_CELL, MESH_DUPLICATE_CELL, MESH_CROWDED_FACE } MeshDefectKind;

typedef struct {
    MeshDefectKind kind;
    CellId cell, other;
} MeshDefect;

/* Builds a mesh from copies of the arrays, with each cell's corners in the order that refines
 * best. Returns NULL, and describes the first defect, if the cells do not form a mesh. */
Mesh *mesh_create(const Point *vertices, int vertex_count, const Cell *cells, int cell_count,
                  MeshDefect *defect);

/* For generators: takes over both arrays as they are and leaves `boundary` empty. */
Mesh *mesh_adopt(Point *vertices, int vertex_count, Cell *cells, int cell_count);

/* Fills `boundary` from the faces that have one cell only. */
MeshDefect mesh_find_boundary(Mesh *mesh);

/* Takes NULL. */
void mesh_destroy(Mesh *mesh);

/* In the cell's own order. */
void mesh_corners(const Mesh *mesh, CellId cell, Point corners[4]);

/* A container's corners are the part's vertices in ascending order, whichever cell looks at it. */
Orientation mesh_orientation(const Mesh *mesh, CellId cell, Part part);

/* The part of `other` that is `part` of `cell`. */
Part mesh_same_part(const Mesh *mesh, CellId cell, Part part, CellId other);

/* Nodes off the boundary with n intervals per edge; a double, since it may pass 2^63. */
double mesh_unknowns(const Mesh *mesh, int n);

/* The same with those on it. */
double mesh_nodes(const Mesh *mesh, int n);

/* The cells that touch one cell, itself included, in ascending order. */
typedef struct {
    CellId cell;
    Part shared; /* as a part of the cell in the middle */
} Neighbour;

typedef struct {
    Neighbour *items;
    int count, capacity;
} Star;

/* `star` starts zeroed and may be reused; free its items at the end. */
void mesh_star(const Mesh *mesh, CellId cell, Star *star);
