#include "solver/kernels/lattice.h"

Node lattice_step(Node from, int direction)
{
    static const Node FORWARD[] = {
        [CENTRE] = {0, 0, 0}, [DX] = {1, 0, 0},  [DY] = {0, 1, 0},  [DZ] = {0, 0, 1},
        [DXY] = {1, 1, 0},    [DYZ] = {0, 1, 1}, [DXZ] = {1, 0, 1}, [DXYZ] = {1, 1, 1},
    };
    bool backward = direction > FORWARD_COUNT;
    Node step = FORWARD[backward ? direction - FORWARD_COUNT : direction];
    int sign = backward ? -1 : 1;
    return (Node){from.x + sign * step.x, from.y + sign * step.y, from.z + sign * step.z};
}

Part lattice_part(int n, Node node)
{
    Barycentric weights = lattice_barycentric(n, node);
    Part part = 0;
    for (unsigned corner = 0; corner < 4; corner++) {
        if (weights.of[corner] < 0)
            return 0;
        if (weights.of[corner] > 0)
            part |= 1U << corner;
    }
    return part;
}

Node lattice_sample(Part part)
{
    Barycentric weights = {{0}};
    for (unsigned corner = 0; corner < 4; corner++)
        if (part >> corner & 1)
            weights.of[corner] = LATTICE_SAMPLE_N / (part_dimension(part) + 1);
    return lattice_node(weights);
}

Walk lattice_walk(int dimension, int n, bool inner_only)
{
    Walk walk = {.dimension = dimension, .n = n, .gap = inner_only ? 1 : 0};
    walk.node.z = dimension == CELL ? walk.gap : 0;
    walk.node.y = dimension >= FACE ? walk.node.z + walk.gap : 0;
    walk.node.x = dimension >= EDGE ? walk.node.y + walk.gap : 0;
    walk.more = dimension == VERTEX || walk.node.x <= n - walk.gap;
    return walk;
}

void lattice_advance(Walk *walk)
{
    Node *node = &walk->node;
    int last = walk->n - walk->gap;
    if (walk->dimension >= EDGE && ++node->x <= last)
        return;
    node->y++;
    node->x = node->y + walk->gap;
    if (walk->dimension >= FACE && node->x <= last)
        return;
    node->z++;
    node->y = node->z + walk->gap;
    node->x = node->y + walk->gap;
    walk->more = walk->dimension == CELL && node->x <= last;
}

Point lattice_position(const Point corners[4], int n, Node node)
{
    Barycentric weights = lattice_barycentric(n, node);
    Point at = {0, 0, 0};
    for (int i = 0; i < 4; i++)
        at = point_add(at, (double)weights.of[i] / n, corners[i]);
    return at;
}
