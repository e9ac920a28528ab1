/* The Stokes kernels for a cell's vertices, edges and faces, and the table of all. */
#pragma once

#include "solver/kernels/vector/stokes_residual.h"
#include "solver/kernels/vector/stokes_smoother.h"

typedef enum { REST, DEFECT, CONTINUITY, RESIDUAL } Output;

enum { FACE_TERMS = 11 };

/* The inner nodes of an edge or a face on the coarsest grid. */
enum { FEW_NODES = 3 };

/* Copies of the terms that an Output needs, so that no register has to point to each. */
typedef struct {
    StokesTerm of[FACE_TERMS];
    const int32_t *reach[FACE_TERMS];
    int count;
} Terms;

/* A x, B^T p with A p, and B u by component. What an Output does not need, the compiler drops. */
typedef struct {
    Quad laplace, of_pressure, divergence;
} Products;

INLINE void add_term(Products *sum, const StokesTerm *term, const double *at)
{
    sum->laplace += term->of_pressure[PRESSURE] * quad_load(at);
    sum->of_pressure += quad_load(term->of_pressure) * at[PRESSURE];
    sum->divergence += quad_load(term->divergence) * quad_load(at);
}

/* `start` is the right-hand side, or for two Outputs the rest. */
INLINE void put_node(Output output, const StokesPart *part, const GhostMap *map, Products sum,
                     size_t node, const double *start, double *restrict out)
{
    double spacing = part->spacing;
    Quad scales = {-spacing, -spacing, -spacing, part->stabilisation};
    Quad source = {0, 0, 0, part->divergence};
    size_t size = map->inner_size;
    Quad rest = output == DEFECT || output == CONTINUITY
                    ? quad_load(start + QUAD * node)
                    : (start ? source + quad_load(start + map->reach[CENTRE][node]) : source) +
                          scales * sum.of_pressure;
    if (output == REST)
        quad_store(out + QUAD * node, rest);
    for (size_t axis = 0; (output == DEFECT || output == RESIDUAL) && axis < 3; axis++)
        out[axis * size + node] = (rest - sum.laplace)[axis];
    if (output == CONTINUITY || output == RESIDUAL)
        out[(output == RESIDUAL ? PRESSURE * size : 0) + node] =
            rest[PRESSURE] - spacing * (sum.divergence[0] + sum.divergence[1] + sum.divergence[2]);
}

INLINE void many_nodes(Output output, StokesPart part, const Terms *terms, int count,
                       const GhostMap *map, const double *x, const double *start,
                       double *restrict out)
{
    for (size_t node = 0; node < map->inner_size; node++) {
        Products sum = {0};
        UNROLLED for (int i = 0; i < count; i++)
        {
            add_term(&sum, &terms->of[i], x + terms->reach[i][node]);
        }
        put_node(output, &part, map, sum, node, start, out);
    }
}

/* These go term by term, since listing the terms first would take longer than using them. */
INLINE void few_nodes(Output output, const StokesPart *part, size_t count, const GhostMap *map,
                      const double *x, const double *start, double *restrict out)
{
    Products sums[FEW_NODES] = {0};
    for (unsigned left = output == DEFECT ? part->leaving : part->directions, i = 0; left;
         left &= left - 1, i++) {
        unsigned before = output == DEFECT
                              ? (unsigned)__builtin_popcount(part->directions & ~left & (left - 1))
                              : i;
        const int32_t *reach = map->reach[__builtin_ctz(left)];
        UNROLLED for (size_t node = 0; node < count; node++)
        {
            add_term(&sums[node], part->terms + before, x + reach[node]);
        }
    }
    UNROLLED for (size_t node = 0; node < count; node++)
    {
        put_node(output, part, map, sums[node], node, start, out);
    }
}

/* Faces have most of the nodes, so their counts of terms get loops of their own. */
INLINE void large_part(Output output, const StokesPart *part, const GhostMap *map, const double *x,
                       const double *start, double *out)
{
    Terms terms;
    terms.count = 0;
    const StokesTerm *term = part->terms;
    for (unsigned left = part->directions; left; left &= left - 1, term++)
        if (output != DEFECT || part->leaving >> __builtin_ctz(left) & 1) {
            terms.of[terms.count] = *term;
            terms.reach[terms.count++] = map->reach[__builtin_ctz(left)];
        }
    if (output == DEFECT && terms.count == 1)
        many_nodes(output, *part, &terms, 1, map, x, start, out);
    else if (output == DEFECT && terms.count == 2)
        many_nodes(output, *part, &terms, 2, map, x, start, out);
    else if (output != DEFECT && terms.count == FACE_TERMS)
        many_nodes(output, *part, &terms, FACE_TERMS, map, x, start, out);
    else
        many_nodes(output, *part, &terms, terms.count, map, x, start, out);
}

INLINE void part_rows(Output output, const StokesPart *part, const GhostMap *map, const double *x,
                      const double *start, double *out)
{
    if (map->inner_size == 1)
        few_nodes(output, part, 1, map, x, start, out);
    else if (map->inner_size == FEW_NODES)
        few_nodes(output, part, FEW_NODES, map, x, start, out);
    else
        large_part(output, part, map, x, start, out);
}

static void part_rest(const StokesPart *part, const GhostMap *map, const double *x, const double *f,
                      double *rest)
{
    part_rows(REST, part, map, x, f, rest);
}

static void part_defect(const StokesPart *part, const GhostMap *map, const double *x,
                        const double *rest, double *packed)
{
    part_rows(DEFECT, part, map, x, rest, packed);
}

static void part_continuity(const StokesPart *part, const GhostMap *map, const double *x,
                            const double *rest, double *packed)
{
    part_rows(CONTINUITY, part, map, x, rest, packed);
}

static void part_residual(const StokesPart *part, const GhostMap *map, const double *x,
                          const double *f, double *packed)
{
    part_rows(RESIDUAL, part, map, x, f, packed);
}

#define STOKES_KERNELS \
    { \
        stokes_relax, stokes_relax_and_update, stokes_residual, stokes_residual_squared, \
            stokes_restrict_residual, quad_prolong, part_rest, part_defect, part_continuity, \
            part_residual \
    }
