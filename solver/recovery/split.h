/* The supermen's mesh: the lost cells, refined so that there are enough to share out. The children
 * keep their parents' lattice, so their nodes are exactly the lost nodes. */
#pragma once

#include "solver/mesh/mesh.h"

/* Children's corners are nodes of the parent's lattice of this many intervals. */
enum { MOST_SPLITS = 2, SPLIT_GRID = 1 << MOST_SPLITS };

typedef struct {
    Barycentric corner[4];
} SplitCell;

/* The fewest splits that share the cells evenly among `supermen` ranks. */
int split_depth(int lost_count, int supermen);

/* Of one cell, after this many splits. */
static inline int split_children(int depth)
{
    return 1 << 3 * depth;
}

/* Child `index` of any cell, in an order that keeps neighbours close. */
SplitCell split_child(int depth, int index);

/* Cell i is child i % 8^depth of lost[i / 8^depth]. */
Mesh *split_mesh(const Mesh *mesh, const CellId *lost, int lost_count, int depth);
