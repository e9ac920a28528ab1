/* The Stokes kernels for a cell's vertices, edges and faces, and the table of all. */
#pragma once

#include "solver/kernels/vector/stokes_residual.h"
#include "solver/kernels/vector/stokes_smoother.h"

enum { FACE_TERMS = 11 };

typedef enum { REST, DEFECT, CONTINUITY, RESIDUAL } Output;

/* The terms that an Output needs. */
typedef struct {
    const StokesTerm *of[FACE_TERMS];
    const int32_t *reach[FACE_TERMS];
    int count;
} Terms;

/* A x, B^T p with A p, and B u by component. What an Output does not need, the compiler drops. */
typedef struct {
    Quad laplace, of_pressure, divergence;
} Products;

INLINE Products products_at(const Terms *terms, int count, const double *x, size_t inner)
{
    Products sum = {0};
    UNROLLED for (int i = 0; i < count; i++)
    {
        const StokesTerm *term = terms->of[i];
        const double *at = x + terms->reach[i][inner];
        sum.laplace += term->of_pressure[PRESSURE] * quad_load(at);
        sum.of_pressure += quad_load(term->of_pressure) * at[PRESSURE];
        sum.divergence += (Quad){term->divergence[0], term->divergence[1], term->divergence[2], 0} *
                          quad_load(at);
    }
    return sum;
}

/* `start` is the right-hand side, or for two Outputs the rest. */
INLINE void part_nodes(Output output, const StokesPart *part, const Terms *terms, int count,
                       const GhostMap *map, const double *x, const double *start,
                       double *restrict out)
{
    double spacing = part->spacing;
    Quad scales = {-spacing, -spacing, -spacing, part->stabilisation};
    Quad source = {0, 0, 0, part->divergence};
    size_t size = map->inner_size;
    for (size_t i = 0; i < size; i++) {
        Products sum = products_at(terms, count, x, i);
        Quad rest = output == DEFECT || output == CONTINUITY
                        ? quad_load(start + QUAD * i)
                        : (start ? source + quad_load(start + map->reach[CENTRE][i]) : source) +
                              scales * sum.of_pressure;
        if (output == REST)
            quad_store(out + QUAD * i, rest);
        for (size_t axis = 0; (output == DEFECT || output == RESIDUAL) && axis < 3; axis++)
            out[axis * size + i] = (rest - sum.laplace)[axis];
        if (output == CONTINUITY || output == RESIDUAL)
            out[(output == RESIDUAL ? PRESSURE * size : 0) + i] =
                rest[PRESSURE] -
                spacing * (sum.divergence[0] + sum.divergence[1] + sum.divergence[2]);
    }
}

/* Faces have most of the nodes, so their counts of terms get loops of their own. */
INLINE void part_rows(Output output, const StokesPart *part, const GhostMap *map, const double *x,
                      const double *start, double *out)
{
    Terms terms;
    terms.count = 0;
    for (const StokesTerm *term = part->terms; term < part->terms + part->count; term++)
        if (output != DEFECT || part->leaving >> term->direction & 1) {
            terms.of[terms.count] = term;
            terms.reach[terms.count++] = map->reach[term->direction];
        }
    if (output == DEFECT && terms.count == 1)
        part_nodes(output, part, &terms, 1, map, x, start, out);
    else if (output == DEFECT && terms.count == 2)
        part_nodes(output, part, &terms, 2, map, x, start, out);
    else if (output != DEFECT && terms.count == FACE_TERMS)
        part_nodes(output, part, &terms, FACE_TERMS, map, x, start, out);
    else
        part_nodes(output, part, &terms, terms.count, map, x, start, out);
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
