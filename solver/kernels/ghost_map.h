/* A ghost map says where the nodes of a vertex, edge or face container lie in the array of an
 * adjacent cell. There a node's values stand side by side, and a cell index is of the first. In
 * a container, and in packed values, one component follows the other. */
#pragma once

#include "solver/kernels/stencil.h"

/* A part seen from its container: `corner[i]` is the cell's corner at the container's corner i. */
typedef struct {
    uint8_t dimension;
    uint8_t corner[3];
} Orientation;

/* That of a container which lists its corners in the cell's order. */
static inline Orientation ghost_map_ascending(Part part)
{
    static const Orientation BY_PART[PART_CELL] = {{0},
                                                   {VERTEX, {0}},
                                                   {VERTEX, {1}},
                                                   {EDGE, {0, 1}},
                                                   {VERTEX, {2}},
                                                   {EDGE, {0, 2}},
                                                   {EDGE, {1, 2}},
                                                   {FACE, {0, 1, 2}},
                                                   {VERTEX, {3}},
                                                   {EDGE, {0, 3}},
                                                   {EDGE, {1, 3}},
                                                   {FACE, {0, 1, 3}},
                                                   {EDGE, {2, 3}},
                                                   {FACE, {0, 2, 3}},
                                                   {FACE, {1, 2, 3}}};
    return BY_PART[part];
}

/* Kernels may read so many entries of `reach` past the inner nodes; those lead to the first node.
 */
enum { GHOST_MAP_PADDING = 3 };

typedef struct {
    size_t size, inner_size;
    int32_t *closed;       /* cell index of each node of the container */
    int32_t *inner;        /* container index of each inner node */
    int32_t *of_ascending; /* which inner node is each of the ascending orientation's */
    int32_t *parents[2];   /* the two nodes of the next coarser cell that each lies between */
    /* Cell index one step from each inner node; NULL where the step leaves the cell. */
    int32_t *reach[DIRECTION_COUNT];
} GhostMap;

/* The maps of one level, built when first asked for. Starts zeroed but for `n` and `stride`. */
enum { ORIENTATION_COUNT = 3 * 4 * 4 * 4 };
typedef struct {
    int n, stride; /* the second counts the values at each node of a cell's array */
    GhostMap *ghost_maps[ORIENTATION_COUNT];
} GhostMapCache;

/* For ghost_map_get; clearing the cache frees its maps. */
GhostMap *ghost_map_create(Orientation orientation, int n, int stride);
void ghost_map_cache_clear(GhostMapCache *cache);

/* The cache keeps the map. */
static inline const GhostMap *ghost_map_get(GhostMapCache *cache, Orientation orientation)
{
    const uint8_t *corner = orientation.corner;
    int key = ((orientation.dimension * 4 + corner[0]) * 4 + corner[1]) * 4 + corner[2];
    if (!cache->ghost_maps[key])
        cache->ghost_maps[key] = ghost_map_create(orientation, cache->n, cache->stride);
    return cache->ghost_maps[key];
}

/* Copies the container's nodes, rim included, out of the cell. */
void ghost_map_gather(const GhostMap *map, const double *cell, double *container);

/* Copies the first components of the container's inner nodes into the cell's ghost layer. */
void ghost_map_store(const GhostMap *map, int components, const double *container, double *cell);

/* out = f - (the stencil's terms in `directions`) u at the inner nodes, packed. A NULL f is 0. */
void ghost_map_defect(const GhostMap *map, const Stencil *stencil, unsigned directions,
                      const double *u, const double *f, double *out);

/* Writes packed inner values to their places in a cell's array. */
void ghost_map_scatter(const GhostMap *map, const double *packed, double *cell);

/* The sum of a cell's values at the inner nodes. */
double ghost_map_sum(const GhostMap *map, const double *cell);

/* coarse += cell_restrict of packed inner values. */
void ghost_map_restrict(const GhostMap *map, const double *packed, double *coarse);
