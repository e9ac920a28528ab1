/* The Stokes kernels for a cell's vertices, edges and faces, and the table of all. */
#pragma once

#include "solver/kernels/vector/stokes_residual.h"
#include "solver/kernels/vector/stokes_smoother.h"

typedef enum { REST, DEFECT, CONTINUITY, RESIDUAL } Output;

/* So many nodes share the loads of each term. It divides the inner nodes of every face. */
enum { AT_ONCE = 3 };

/* A x, B^T p with A p, and B u by component. What an Output does not need, the compiler drops. */
typedef struct {
    Quad laplace, of_pressure, divergence;
} Products;

INLINE void add_term(const StokesTerm *term, const int32_t *reach, int count, const double *x,
                     Products *sums)
{
    UNROLLED for (int i = 0; i < count; i++)
    {
        const double *at = x + reach[i];
        sums[i].laplace += term->of_pressure[PRESSURE] * quad_load(at);
        sums[i].of_pressure += quad_load(term->of_pressure) * at[PRESSURE];
        sums[i].divergence += quad_load(term->divergence) * quad_load(at);
    }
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

/* For `count` inner nodes from the `first` on. */
INLINE void part_nodes(Output output, const StokesPart *part, const GhostMap *map, size_t first,
                       int count, const double *x, const double *start, double *restrict out)
{
    Products sums[AT_ONCE] = {0};
    const StokesTerm *next = part->terms;
    for (unsigned left = output == DEFECT ? part->leaving : part->directions; left;
         left &= left - 1) {
        const StokesTerm *term =
            output == DEFECT
                ? part->terms + __builtin_popcount(part->directions & ~left & (left - 1))
                : next++;
        add_term(term, map->reach[__builtin_ctz(left)] + first, count, x, sums);
    }
    UNROLLED for (int i = 0; i < count; i++)
    {
        put_node(output, part, map, sums[i], first + (size_t)i, start, out);
    }
}

INLINE void part_rows(Output output, const StokesPart *part, const GhostMap *map, const double *x,
                      const double *start, double *restrict out)
{
    size_t node = 0;
    for (; node + AT_ONCE <= map->inner_size; node += AT_ONCE)
        part_nodes(output, part, map, node, AT_ONCE, x, start, out);
    for (; node < map->inner_size; node++)
        part_nodes(output, part, map, node, 1, x, start, out);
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
