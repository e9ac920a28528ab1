/* A Quad is the four values of a Stokes node, or of a bundle's. Nodes is as many consecutive ones
 * as a vector holds, and at least one. */
#pragma once

#include "solver/kernels/stokes.h"
#include "solver/kernels/vector/lanes.h"

#define PICK __builtin_shufflevector

enum { QUAD = STOKES_COMPONENTS };
typedef double Quad __attribute__((vector_size(QUAD * sizeof(double))));

INLINE Quad quad_load(const double *from)
{
    Quad values;
    memcpy(&values, from, sizeof values);
    return values;
}

INLINE void quad_store(double *to, Quad values)
{
    memcpy(to, &values, sizeof values);
}

#if LANES == 8
enum { NODES = 2 };
typedef Vector Nodes;

/* Within each node, lanes a to d of `x`, counting on through `y`. */
#define IN_NODES(x, y, a, b, c, d) \
    PICK(x, y, FIRST_LANE(a), FIRST_LANE(b), FIRST_LANE(c), FIRST_LANE(d), FIRST_LANE(a) + 4, \
         FIRST_LANE(b) + 4, FIRST_LANE(c) + 4, FIRST_LANE(d) + 4)
#define FIRST_LANE(lane) ((lane) + (lane) / 4 * 4)

INLINE Nodes nodes_repeat(Quad values)
{
    return PICK(values, values, 0, 1, 2, 3, 0, 1, 2, 3);
}

INLINE Quad nodes_quad(Nodes nodes, int which)
{
    return which ? PICK(nodes, nodes, 4, 5, 6, 7) : PICK(nodes, nodes, 0, 1, 2, 3);
}

/* The nodes that begin one before `here`. */
INLINE Nodes nodes_shifted(Nodes before, Nodes here)
{
    return PICK(before, here, 4, 5, 6, 7, 8, 9, 10, 11);
}
#else
enum { NODES = 1 };
typedef Quad Nodes;

#define IN_NODES PICK

INLINE Nodes nodes_repeat(Quad values)
{
    return values;
}

INLINE Quad nodes_quad(Nodes nodes, int which)
{
    (void)which;
    return nodes;
}

INLINE Nodes nodes_shifted(Nodes before, Nodes here)
{
    (void)here;
    return before;
}
#endif

INLINE Nodes nodes_load(const double *from)
{
    Nodes values;
    memcpy(&values, from, sizeof values);
    return values;
}

/* Each node's pressure, in all its lanes. */
INLINE Nodes nodes_pressure(Nodes nodes)
{
    return IN_NODES(nodes, nodes, 3, 3, 3, 3);
}

/* The sum of each node's lanes, in all of them. */
INLINE Nodes nodes_sum(Nodes nodes)
{
    Nodes pairs = nodes + IN_NODES(nodes, nodes, 1, 0, 3, 2);
    return pairs + IN_NODES(pairs, pairs, 2, 3, 0, 1);
}
