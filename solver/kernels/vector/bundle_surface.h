/* The kernels on the vertices, edges and faces of a bundle's cells. */
#pragma once

#include "solver/kernels/vector/bundle_interior.h"

typedef int64_t QuadMask __attribute__((vector_size(sizeof(Quad))));

INLINE bool is_full(const BundlePart *part)
{
    return part->values[0] && part->values[1] && part->values[2] && part->values[3];
}

/* A lane without a container reads another's, and keeps its own values. */
INLINE void store_part_as(const BundlePart *part, bool ascends, bool has_all, double *restrict u)
{
    const GhostMap *maps[QUAD];
    const double *from[QUAD];
    QuadMask stored = {0};
    int some = part->values[0] ? 0 : part->values[1] ? 1 : part->values[2] ? 2 : 3;
    UNROLLED for (int lane = 0; lane < QUAD; lane++)
    {
        int source = has_all || part->values[lane] ? lane : some;
        maps[lane] = ascends ? part->map : part->oriented[source];
        from[lane] = part->values[source];
        stored[lane] = source == lane ? -1 : 0;
    }
    const int32_t *inner = part->map->inner;
    const int32_t *own = part->map->reach[CENTRE];
    for (size_t i = 0, end = part->map->inner_size; i < end; i++) {
        Quad values = {from[0][inner[ascends ? i : (size_t)maps[0]->of_ascending[i]]],
                       from[1][inner[ascends ? i : (size_t)maps[1]->of_ascending[i]]],
                       from[2][inner[ascends ? i : (size_t)maps[2]->of_ascending[i]]],
                       from[3][inner[ascends ? i : (size_t)maps[3]->of_ascending[i]]]};
        if (!has_all)
            values =
                (Quad)(((QuadMask)values & stored) | ((QuadMask)quad_load(u + own[i]) & ~stored));
        quad_store(u + own[i], values);
    }
}

static void bundle_store_part(const BundlePart *part, double *u)
{
    if (part->oriented)
        store_part_as(part, false, false, u);
    else if (is_full(part))
        store_part_as(part, true, true, u);
    else
        store_part_as(part, true, false, u);
}

/* The defects of a part, four nodes at a time. */
typedef struct {
    int count;
    const int32_t *own, *reach[DIRECTION_COUNT];
    const Lanes *weights;
    const double *u, *f;
} Defects;

INLINE void defects_begin(Defects *of, const GhostMap *map, BundleTerms terms, const double *u,
                          const double *f)
{
    of->own = map->reach[CENTRE];
    of->weights = terms.weights;
    of->u = u;
    of->f = f;
    of->count = 0;
    for (unsigned left = terms.directions; left; left &= left - 1)
        of->reach[of->count++] = map->reach[__builtin_ctz(left)];
}

/* Of the nodes from the i-th on; a ghost map has room for those past its end. */
INLINE void four_defects(const Defects *of, int count, size_t i, Quad defects[QUAD])
{
    UNROLLED for (size_t j = 0; j < QUAD; j++) defects[j] =
        of->f ? quad_load(of->f + of->own[i + j]) : (Quad){0};
    for (int term = 0; term < count; term++) {
        Quad weight = quad_load(of->weights[term].of);
        UNROLLED for (size_t j = 0; j < QUAD; j++) defects[j] -=
            weight * quad_load(of->u + of->reach[term][i + j]);
    }
}

INLINE void transpose(Quad quads[QUAD])
{
    Quad even[2] = {PICK(quads[0], quads[1], 0, 4, 2, 6), PICK(quads[2], quads[3], 0, 4, 2, 6)};
    Quad odd[2] = {PICK(quads[0], quads[1], 1, 5, 3, 7), PICK(quads[2], quads[3], 1, 5, 3, 7)};
    quads[0] = PICK(even[0], even[1], 0, 1, 4, 5);
    quads[1] = PICK(odd[0], odd[1], 0, 1, 4, 5);
    quads[2] = PICK(even[0], even[1], 2, 3, 6, 7);
    quads[3] = PICK(odd[0], odd[1], 2, 3, 6, 7);
}

INLINE void store_some(double *to, Quad values, size_t count)
{
    if (count >= QUAD) {
        quad_store(to, values);
        return;
    }
    to[0] = values[0];
    if (count > 1)
        to[1] = values[1];
    if (count > 2)
        to[2] = values[2];
}

INLINE void scatter_some(double *to, const int32_t *places, Quad values, size_t count)
{
    UNROLLED for (size_t j = 0; j < QUAD; j++) if (j < count) to[places[j]] = values[j];
}

/* Of all whole fours, where every lane has a container. `count` is a constant once it is inlined.
 */
INLINE size_t store_fours(const BundlePart *part, const Defects *of, int count)
{
    double *to[QUAD] = {part->values[0], part->values[1], part->values[2], part->values[3]};
    size_t i = 0;
    for (size_t end = part->map->inner_size; i + QUAD <= end; i += QUAD) {
        Quad defects[QUAD];
        four_defects(of, count, i, defects);
        transpose(defects);
        UNROLLED for (int lane = 0; lane < QUAD; lane++) quad_store(to[lane] + i, defects[lane]);
    }
    return i;
}

static void bundle_part_defect(const BundlePart *part, BundleTerms terms, const double *u,
                               const double *f)
{
    Defects of;
    defects_begin(&of, part->map, terms, u, f);
    size_t end = part->map->inner_size;
    size_t i = 0;
    /* One or two terms leave a face of a Kuhn cell. */
    if (end > QUAD && !part->oriented && is_full(part))
        i = of.count == 1   ? store_fours(part, &of, 1)
            : of.count == 2 ? store_fours(part, &of, 2)
                            : 0;
    for (; i < end; i += QUAD) {
        Quad defects[QUAD];
        four_defects(&of, of.count, i, defects);
        transpose(defects);
        UNROLLED for (int lane = 0; lane < QUAD; lane++)
        {
            if (part->values[lane] && part->oriented)
                scatter_some(part->values[lane], part->oriented[lane]->of_ascending + i,
                             defects[lane], end - i);
            else if (part->values[lane])
                store_some(part->values[lane] + i, defects[lane], end - i);
        }
    }
}

static void bundle_restrict_part(const GhostMap *map, BundleTerms terms, const double *u,
                                 const double *f, double *restrict coarse)
{
    Defects of;
    defects_begin(&of, map, terms, u, f);
    const int32_t *parents[2] = {map->parents[0], map->parents[1]};
    for (size_t i = 0, end = map->inner_size; i < end; i += QUAD) {
        Quad defects[QUAD];
        four_defects(&of, of.count, i, defects);
        UNROLLED for (size_t j = 0; j < QUAD; j++) if (i + j < end)
        {
            quad_add(coarse + parents[0][i + j], 0.25 * defects[j]);
            quad_add(coarse + parents[1][i + j], 0.25 * defects[j]);
        }
    }
}

#define BUNDLE_KERNELS \
    { \
        bundle_relax, bundle_residual, bundle_residual_squared, bundle_restrict_residual, \
            quad_prolong, bundle_store_part, bundle_part_defect, bundle_restrict_part \
    }
