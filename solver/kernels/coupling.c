#include "solver/kernels/coupling.h"

#include "solver/kernels/rows.h"

void coupling_momentum(const Coupling *coupling, int n, const double *x, const double *f,
                       double *restrict momentum)
{
    size_t size = lattice_size(CELL, n);
    for (Walk w = lattice_walk(CELL, n, true); w.more; lattice_advance(&w)) {
        Steps steps = rows_steps(rows_around(n, w.node.y, w.node.z));
        size_t node = (size_t)lattice_index(n, w.node);
        const double *p = x + PRESSURE * size + node;
        for (size_t axis = 0; axis < 3; axis++) {
            double rest = f ? f[axis * size + node] : 0;
            for (int d = 0; d < FORWARD_COUNT; d++)
                rest -= coupling->gradient[d][axis] * (p[steps.forward[d]] - p[steps.backward[d]]);
            momentum[axis * size + node] = rest;
        }
    }
}

void coupling_continuity(const Coupling *coupling, int n, const double *x, const double *f,
                         double scale, double *restrict residual)
{
    size_t size = lattice_size(CELL, n);
    const double *c = coupling->stabilisation.weight;
    int directions = stencil_has_seven_points(&coupling->stabilisation) ? 3 : FORWARD_COUNT;
    for (Walk w = lattice_walk(CELL, n, true); w.more; lattice_advance(&w)) {
        Steps steps = rows_steps(rows_around(n, w.node.y, w.node.z));
        size_t node = (size_t)lattice_index(n, w.node);
        const double *p = x + PRESSURE * size + node;
        double sum = coupling->divergence + c[CENTRE] * *p;
        for (int d = 0; d < directions; d++)
            sum += c[DX + d] * (p[steps.forward[d]] + p[steps.backward[d]]);
        for (size_t axis = 0; axis < 3; axis++) {
            const double *u = x + axis * size + node;
            double derivative = coupling->gradient[0][axis] * (u[1] - u[-1]);
            for (int d = 1; d < FORWARD_COUNT; d++)
                derivative +=
                    coupling->gradient[d][axis] * (u[steps.forward[d]] - u[steps.backward[d]]);
            sum += derivative;
        }
        residual[node] = scale * (f ? sum + f[PRESSURE * size + node] : sum);
    }
}

typedef enum { MOMENTUM, CONTINUITY, RESIDUAL } Output;

/* The products of one node's rows. What an Output does not need, the compiler leaves out. */
typedef struct {
    double laplace[STOKES_COMPONENTS], gradient[3], divergence[3];
} Products;

static inline __attribute__((always_inline)) Products products_at(const PartCoupling *part,
                                                                  const int32_t *const *reach,
                                                                  size_t inner, const double *x,
                                                                  size_t size)
{
    Products sum = {0};
    for (int i = 0; i < part->count; i++) {
        const CouplingTerm *term = &part->terms[i];
        const double *at = x + reach[i][inner];
        double p = at[PRESSURE * size];
        sum.laplace[PRESSURE] += term->laplace * p;
        for (size_t axis = 0; axis < 3; axis++) {
            sum.laplace[axis] += term->laplace * at[axis * size];
            sum.gradient[axis] += term->gradient[axis] * p;
            sum.divergence[axis] += term->divergence[axis] * at[axis * size];
        }
    }
    return sum;
}

static inline __attribute__((always_inline)) void part_rows(Output output, PartCoupling part,
                                                            const GhostMap *map, int n,
                                                            const double *x, const double *f,
                                                            double *restrict out)
{
    size_t size = lattice_size(CELL, n);
    const int32_t *reach[DIRECTION_COUNT];
    for (int i = 0; i < part.count; i++)
        reach[i] = map->reach[part.terms[i].direction];
    for (size_t i = 0; i < map->inner_size; i++) {
        size_t node = (size_t)map->reach[CENTRE][i];
        Products sum = products_at(&part, reach, i, x, size);
        for (size_t axis = 0; output != CONTINUITY && axis < 3; axis++) {
            double rest = (f ? f[axis * size + node] : 0) - part.spacing * sum.gradient[axis];
            if (output == MOMENTUM)
                out[axis * size + node] = rest;
            else
                out[axis * map->inner_size + i] = rest - sum.laplace[axis];
        }
        if (output != MOMENTUM)
            out[(output == RESIDUAL ? PRESSURE * map->inner_size : 0) + i] =
                (f ? f[PRESSURE * size + node] : 0) + part.divergence +
                part.stabilisation * sum.laplace[PRESSURE] -
                part.spacing * (sum.divergence[0] + sum.divergence[1] + sum.divergence[2]);
    }
}

void coupling_part_momentum(const PartCoupling *part, const GhostMap *map, int n, const double *x,
                            const double *f, double *momentum)
{
    part_rows(MOMENTUM, *part, map, n, x, f, momentum);
}

void coupling_part_continuity(const PartCoupling *part, const GhostMap *map, int n, const double *x,
                              const double *f, double *packed)
{
    part_rows(CONTINUITY, *part, map, n, x, f, packed);
}

void coupling_part_residual(const PartCoupling *part, const GhostMap *map, int n, const double *x,
                            const double *f, double *packed)
{
    part_rows(RESIDUAL, *part, map, n, x, f, packed);
}
