/* Transfers between levels, for arrays with a Quad at each node. */
#pragma once

#include "solver/kernels/vector/quads.h"

INLINE void quad_add(double *to, Quad values)
{
    quad_store(to, quad_load(to) + values);
}

/* The two coarse rows that a fine one lies between, at their x = 0. They may be the same. */
typedef struct {
    ptrdiff_t below, above;
} ParentRows;

INLINE ParentRows parent_rows(int n, int y, int z)
{
    return (ParentRows){QUAD * lattice_row(n / 2, y / 2, z / 2),
                        QUAD * lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2)};
}

/* From those of row y to those of the next. */
INLINE ParentRows next_parent_rows(ParentRows rows, int n, int y)
{
    ptrdiff_t step = QUAD * (n / 2 - y / 2);
    return y % 2 ? (ParentRows){rows.below + step, rows.above}
                 : (ParentRows){rows.below, rows.above + step};
}

/* Adds the residuals of an even x and of its two neighbours in the row to the coarse rows. */
INLINE void restrict_node(double *coarse, ParentRows rows, ptrdiff_t x, Quad before, Quad even,
                          Quad after)
{
    quad_add(coarse + (rows.below + QUAD / 2 * x), 0.25 * (even + after));
    quad_add(coarse + (rows.above + QUAD / 2 * x), 0.25 * (before + even));
}

static void quad_prolong(int n, const double *coarse, double *restrict fine)
{
    enum { AHEAD = 512 };
    for (int z = 0; z <= n; z++) {
        ParentRows rows = parent_rows(n, z, z);
        for (int y = z; y <= n; rows = next_parent_rows(rows, n, y), y++) {
            const double *below = coarse + (rows.below + QUAD * (y / 2));
            const double *above = coarse + (rows.above + QUAD * ((y + 1) / 2));
            Quad upper = quad_load(above);
            if (y % 2 == 0) {
                quad_add(fine, 0.5 * (quad_load(below) + upper));
                fine += QUAD;
                above += QUAD;
            }
            Quad lower = quad_load(below);
            for (int x = y | 1; x < n; x += 2, fine += 2 * QUAD, above += QUAD) {
                fetch(fine, AHEAD);
                upper = quad_load(above);
                quad_add(fine, 0.5 * (lower + upper));
                lower = quad_load(below += QUAD);
                quad_add(fine + QUAD, 0.5 * (lower + upper));
            }
        }
    }
}
