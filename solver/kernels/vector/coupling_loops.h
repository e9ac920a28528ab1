/* The vector twins of coupling.h's kernels, in their order of operations. See loops.h. */
#pragma once

#include "solver/kernels/vector/loops.h"

INLINE void momentum_as(Coupling in, int n, const double *x, const double *f, double *restrict out)
{
    ptrdiff_t size = (ptrdiff_t)lattice_size(CELL, n);
    const double *p = x + PRESSURE * size;
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t ahead = plane_after_next(n, z);
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Steps steps = rows_steps(rows_at(own, n, y, z));
            for (ptrdiff_t node = own + y + 1; node < own + n; node += LANES, ahead += LANES) {
                fetch(p, ahead);
                Vector rest[3];
                for (int axis = 0; axis < 3; axis++)
                    rest[axis] = f ? load(f + axis * size + node) : (Vector){0};
                for (int d = 0; d < FORWARD_COUNT; d++) {
                    Vector difference =
                        load(p + node + steps.forward[d]) - load(p + node + steps.backward[d]);
                    for (int axis = 0; axis < 3; axis++)
                        rest[axis] -= in.gradient[d][axis] * difference;
                }
                for (int axis = 0; axis < 3; axis++)
                    store_first(out + axis * size + node, rest[axis], (int)(own + n - node));
            }
        }
    }
}

static void momentum(const Coupling *coupling, int n, const double *x, const double *f, double *out)
{
    if (f)
        momentum_as(*coupling, n, x, f, out);
    else
        momentum_as(*coupling, n, x, NULL, out);
}

INLINE Vector continuity_terms(const Coupling *in, int directions, const Steps *steps,
                               const double *at, ptrdiff_t size)
{
    const double *c = in->stabilisation.weight;
    const double *p = at + PRESSURE * size;
    Vector sum = in->divergence + c[CENTRE] * load(p);
    for (int d = 0; d < directions; d++)
        sum += c[DX + d] * (load(p + steps->forward[d]) + load(p + steps->backward[d]));
    for (int axis = 0; axis < 3; axis++) {
        const double *u = at + axis * size;
        Vector derivative = in->gradient[0][axis] * (load(u + 1) - load(u - 1));
        for (int d = 1; d < FORWARD_COUNT; d++)
            derivative += in->gradient[d][axis] *
                          (load(u + steps->forward[d]) - load(u + steps->backward[d]));
        sum += derivative;
    }
    return sum;
}

INLINE void continuity_as(Coupling in, int directions, int n, const double *x, const double *f,
                          double scale, double *restrict out)
{
    ptrdiff_t size = (ptrdiff_t)lattice_size(CELL, n);
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t ahead = plane_after_next(n, z);
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Steps steps = rows_steps(rows_at(own, n, y, z));
            for (ptrdiff_t node = own + y + 1; node < own + n; node += LANES, ahead += LANES) {
                for (int component = 0; component < STOKES_COMPONENTS; component++)
                    fetch(x, component * size + ahead);
                Vector sum = continuity_terms(&in, directions, &steps, x + node, size);
                store_first(out + node, scale * (f ? sum + load(f + PRESSURE * size + node) : sum),
                            (int)(own + n - node));
            }
        }
    }
}

static void continuity(const Coupling *coupling, int n, const double *x, const double *f,
                       double scale, double *out)
{
    if (stencil_has_seven_points(&coupling->stabilisation))
        continuity_as(*coupling, 3, n, x, f, scale, out);
    else
        continuity_as(*coupling, FORWARD_COUNT, n, x, f, scale, out);
}
