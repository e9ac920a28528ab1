/* Index arithmetic on a uniformly refined tetrahedron.
 *
 * A cell with corners v0..v3 and n intervals per edge holds the nodes n >= x >= y >= z >= 0, at
 * v0 + (x (v1 - v0) + y (v2 - v1) + z (v3 - v2)) / n. In these coordinates Bey's refinement is
 * the Kuhn triangulation of the integer lattice. Nodes are stored by z, then y, then x. Faces,
 * edges and vertices are the cases z = 0, y = z = 0 and x = y = z = 0 of the same scheme. */
#pragma once

#include "solver/support/point.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A vertex, edge or face of a cell, or the cell itself: bit i is set if it touches corner i. */
typedef unsigned Part;
enum { PART_FIRST = 1, PART_CELL = 15, PART_LIMIT = 16 };

/* Bit p is set if part p is a member. */
typedef unsigned PartSet;

enum { VERTEX, EDGE, FACE, CELL };

typedef struct {
    int x, y, z;
} Node;

/* A node as weights of the four corners, which add up to n. */
typedef struct {
    int of[4];
} Barycentric;

/* The stencil: the centre, seven steps forward, and the same seven backward. */
enum { CENTRE, DX, DY, DZ, DXY, DYZ, DXZ, DXYZ, FORWARD_COUNT = 7, DIRECTION_COUNT = 15 };

/* The neighbour in a direction, which may lie outside the cell. */
Node lattice_step(Node from, int direction);

/* VERTEX, EDGE, FACE or CELL. */
static inline int part_dimension(Part part)
{
    return (int)((part & 1) + (part >> 1 & 1) + (part >> 2 & 1) + (part >> 3)) - 1;
}

/* True also if they are the same. */
static inline bool part_within(Part part, Part whole)
{
    return (part & ~whole) == 0;
}

/* True if the part is a member. */
static inline bool parts_hold(PartSet parts, Part part)
{
    return parts >> part & 1;
}

/* The lowest member of a set that has any. */
static inline Part parts_first(PartSet parts)
{
    return (Part)__builtin_ctz(parts);
}

/* Every part that lies within `whole`, itself included. */
static inline PartSet parts_within(Part whole)
{
    PartSet parts = 1;
    for (unsigned corner = 0; corner < 4; corner++)
        parts |= whole >> corner & 1 ? parts << (1U << corner) : 0;
    return parts & ~1U;
}

/* Nodes of a simplex, its boundary included. */
static inline size_t lattice_size(int dimension, int n)
{
    size_t k = (size_t)n + 1;
    switch (dimension) {
    case VERTEX:
        return 1;
    case EDGE:
        return k;
    case FACE:
        return k * (k + 1) / 2;
    default:
        return k * (k + 1) * (k + 2) / 6;
    }
}

/* Nodes strictly inside a simplex. */
static inline size_t lattice_inner_size(int dimension, int n)
{
    return n > dimension ? lattice_size(dimension, n - dimension - 1) : 0;
}

/* Node (x, y, z) is stored at lattice_row(n, y, z) + x. */
static inline ptrdiff_t lattice_row(int n, int y, int z)
{
    size_t after =
        lattice_size(CELL, n - z) - lattice_size(FACE, n - z) + lattice_size(FACE, n - y);
    return (ptrdiff_t)(lattice_size(CELL, n) - after) - y;
}

/* A node's position in its simplex's array. */
static inline ptrdiff_t lattice_index(int n, Node node)
{
    return lattice_row(n, node.y, node.z) + node.x;
}

/* From coordinates to weights. */
static inline Barycentric lattice_barycentric(int n, Node node)
{
    return (Barycentric){{n - node.x, node.x - node.y, node.y - node.z, node.z}};
}

/* And back. */
static inline Node lattice_node(Barycentric weights)
{
    const int *w = weights.of;
    return (Node){w[1] + w[2] + w[3], w[2] + w[3], w[3]};
}

/* The part whose interior holds the node, or 0 if the node is outside the cell. */
Part lattice_part(int n, Node node);

/* Any node inside `part`, on a lattice of `LATTICE_SAMPLE_N` intervals. */
enum { LATTICE_SAMPLE_N = 12 };
Node lattice_sample(Part part);

/* Walks a simplex in storage order:
 *     for (Walk w = lattice_walk(FACE, n, true); w.more; lattice_advance(&w)) ... w.node ... */
typedef struct {
    Node node;
    bool more;
    int dimension, n, gap;
} Walk;

/* Starts at the first node, and moves on to the next. */
Walk lattice_walk(int dimension, int n, bool inner_only);
void lattice_advance(Walk *walk);

/* Where a node of a cell with these corners lies. */
Point lattice_position(const Point corners[4], int n, Node node);
