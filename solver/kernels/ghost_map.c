#include "solver/kernels/ghost_map.h"

#include "solver/kernels/container.h"
#include "solver/support/memory.h"

#include <stdlib.h>

static Node node_in_cell(Orientation orientation, int n, Node node)
{
    Barycentric own = lattice_barycentric(n, node);
    Barycentric in_cell = {{0}};
    for (int i = 0; i <= orientation.dimension; i++)
        in_cell.of[orientation.corner[i]] = own.of[i];
    return lattice_node(in_cell);
}

/* Where a node of the cell's part comes among the inner nodes of the ascending orientation. */
static size_t ascending_index(Orientation orientation, int n, Node in_cell)
{
    Part part = 0;
    for (int i = 0; i <= orientation.dimension; i++)
        part |= 1U << orientation.corner[i];
    Orientation ascending = ghost_map_ascending(part);
    Barycentric weights = {{0}};
    for (int i = 0; i <= orientation.dimension; i++)
        weights.of[i] = lattice_barycentric(n, in_cell).of[ascending.corner[i]];
    Node node = lattice_node(weights);
    return (size_t)(orientation.dimension == FACE   ? container_packed_row(n, node.y) + node.x
                    : orientation.dimension == EDGE ? node.x - 1
                                                    : 0);
}

static int32_t cell_index(int n, int stride, Node node)
{
    return count_as_int((size_t)(stride * lattice_index(n, node)), "values in one cell");
}

GhostMap *ghost_map_create(Orientation orientation, int n, int stride)
{
    int dimension = orientation.dimension;
    GhostMap *map = NEW(GhostMap, 1);
    map->size = lattice_size(dimension, n);
    map->inner_size = lattice_inner_size(dimension, n);
    map->closed = NEW(int32_t, map->size);
    map->inner = NEW(int32_t, map->inner_size);
    map->of_ascending = NEW(int32_t, map->inner_size);
    for (int up = 0; up <= 1; up++)
        map->parents[up] = NEW(int32_t, map->inner_size);

    size_t i = 0;
    for (Walk w = lattice_walk(dimension, n, false); w.more; lattice_advance(&w))
        map->closed[i++] = cell_index(n, stride, node_in_cell(orientation, n, w.node));

    i = 0;
    for (Walk w = lattice_walk(dimension, n, true); w.more; lattice_advance(&w), i++) {
        map->inner[i] = (int32_t)lattice_index(n, w.node);
        Node node = node_in_cell(orientation, n, w.node);
        map->of_ascending[ascending_index(orientation, n, node)] = (int32_t)i;
        for (int up = 0; up <= 1; up++)
            map->parents[up][i] = cell_index(
                n / 2, stride, (Node){(node.x + up) / 2, (node.y + up) / 2, (node.z + up) / 2});
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            Node next = lattice_step(node, direction);
            if (!lattice_part(n, next))
                continue;
            if (!map->reach[direction])
                map->reach[direction] = NEW(int32_t, map->inner_size + GHOST_MAP_PADDING);
            map->reach[direction][i] = cell_index(n, stride, next);
        }
    }
    return map;
}

void ghost_map_cache_clear(GhostMapCache *cache)
{
    for (int key = 0; key < ORIENTATION_COUNT; key++) {
        GhostMap *map = cache->ghost_maps[key];
        if (!map)
            continue;
        for (int direction = 0; direction < DIRECTION_COUNT; direction++)
            free(map->reach[direction]);
        free(map->closed);
        free(map->inner);
        free(map->of_ascending);
        free(map->parents[0]);
        free(map->parents[1]);
        free(map);
        cache->ghost_maps[key] = NULL;
    }
}

void ghost_map_gather(const GhostMap *map, const double *cell, double *container)
{
    for (size_t i = 0; i < map->size; i++)
        container[i] = cell[map->closed[i]];
}

static inline __attribute__((always_inline)) void store_components(const GhostMap *map,
                                                                   size_t components,
                                                                   const double *container,
                                                                   double *restrict cell)
{
    for (size_t i = 0; i < map->inner_size; i++)
        for (size_t j = 0; j < components; j++)
            (cell + map->reach[CENTRE][i])[j] = (container + j * map->size)[map->inner[i]];
}

void ghost_map_store(const GhostMap *map, int components, const double *container, double *cell)
{
    if (components == 1)
        store_components(map, 1, container, cell);
    else if (components == 3)
        store_components(map, 3, container, cell);
    else
        store_components(map, (size_t)components, container, cell);
}

enum { MOST_AT_ONCE = 4 };

/* out = (out or 0) - the terms of `count` directions; a constant, once this is inlined. */
static inline __attribute__((always_inline)) void
subtract_terms(const GhostMap *map, const Stencil *stencil, unsigned directions, int count,
               bool from_zero, const double *u, double *restrict out)
{
    const int32_t *reach[MOST_AT_ONCE];
    double weight[MOST_AT_ONCE];
    for (int term = 0; term < count; term++, directions &= directions - 1) {
        reach[term] = map->reach[__builtin_ctz(directions)];
        weight[term] = stencil->weight[__builtin_ctz(directions)];
    }
    for (size_t i = 0; i < map->inner_size; i++) {
        double sum = from_zero ? 0 : out[i];
        for (int term = 0; term < count; term++)
            sum -= weight[term] * u[reach[term][i]];
        out[i] = sum;
    }
}

void ghost_map_defect(const GhostMap *map, const Stencil *stencil, unsigned directions,
                      const double *u, const double *f, double *restrict out)
{
    bool from_zero = !f && directions;
    for (size_t i = 0; !from_zero && i < map->inner_size; i++)
        out[i] = f ? f[map->reach[CENTRE][i]] : 0;
    for (; directions; from_zero = false) {
        unsigned rest = directions;
        int count = 0;
        for (; rest && count < MOST_AT_ONCE; count++)
            rest &= rest - 1;
        if (count == 1)
            subtract_terms(map, stencil, directions, 1, from_zero, u, out);
        else if (count == 2)
            subtract_terms(map, stencil, directions, 2, from_zero, u, out);
        else if (count == 3)
            subtract_terms(map, stencil, directions, 3, from_zero, u, out);
        else
            subtract_terms(map, stencil, directions, 4, from_zero, u, out);
        directions = rest;
    }
}

void ghost_map_scatter(const GhostMap *map, const double *packed, double *cell)
{
    for (size_t i = 0; i < map->inner_size; i++)
        cell[map->reach[CENTRE][i]] = packed[i];
}

double ghost_map_sum(const GhostMap *map, const double *cell)
{
    double sum = 0;
    for (size_t i = 0; i < map->inner_size; i++)
        sum += cell[map->reach[CENTRE][i]];
    return sum;
}

void ghost_map_restrict(const GhostMap *map, const double *packed, double *coarse)
{
    for (size_t i = 0; i < map->inner_size; i++)
        for (int up = 0; up <= 1; up++)
            coarse[map->parents[up][i]] += 0.25 * packed[i];
}
