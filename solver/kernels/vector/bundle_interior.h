/* The kernels on the interiors of a bundle's cells. Each expression keeps the order of operations
 * of its scalar twin. */
#pragma once

#include "solver/kernels/bundle.h"
#include "solver/kernels/cell.h"
#include "solver/kernels/rows.h"
#include "solver/kernels/vector/quad_transfer.h"

/* What is fixed during a kernel. `seven` and `has_f` are constants once it is inlined. */
typedef struct {
    Quad w[1 + FORWARD_COUNT];
    const double *u, *f;
    bool seven, has_f;
} Bundle;

INLINE Bundle bundle_of(bool seven, bool has_f, const BundleStencil *stencil, const double *u,
                        const double *f)
{
    Bundle bundle = {.u = u, f, seven, has_f};
    UNROLLED for (int d = 0; d <= FORWARD_COUNT; d++) bundle.w[d] =
        quad_load(stencil->weight[d].of);
    return bundle;
}

#define BUNDLE_SPECIALISED(kernel, stencil, u, f, ...) \
    ((stencil)->has_seven_points \
         ? ((f) ? kernel(bundle_of(true, true, stencil, u, f), __VA_ARGS__) \
                : kernel(bundle_of(true, false, stencil, u, f), __VA_ARGS__)) \
         : ((f) ? kernel(bundle_of(false, true, stencil, u, f), __VA_ARGS__) \
                : kernel(bundle_of(false, false, stencil, u, f), __VA_ARGS__)))

INLINE Quad node_at(const double *array, ptrdiff_t node)
{
    return quad_load(array + QUAD * node);
}

INLINE Quad bundle_pair(const Bundle *in, int direction, ptrdiff_t forward, ptrdiff_t backward)
{
    return in->w[direction] * (node_at(in->u, forward) + node_at(in->u, backward));
}

INLINE Quad bundle_off_row_terms(const Bundle *in, const Rows *rows, ptrdiff_t x)
{
    Quad sum = bundle_pair(in, DY, rows->north + x, rows->south + x) +
               bundle_pair(in, DZ, rows->up + x, rows->down + x);
    if (!in->seven)
        sum += (bundle_pair(in, DXY, rows->north + x + 1, rows->south + x - 1) +
                bundle_pair(in, DXZ, rows->up + x + 1, rows->down + x - 1)) +
               (bundle_pair(in, DYZ, rows->up_north + x, rows->down_south + x) +
                bundle_pair(in, DXYZ, rows->up_north + x + 1, rows->down_south + x - 1));
    return sum;
}

/* Two nodes fill a cache line. The plane above is the one that comes from memory; on a small level
 * this reaches into the next bundle. */
INLINE void fetch_ahead(const Bundle *in, const Rows *rows, ptrdiff_t x)
{
    enum { AHEAD = 4096 };
    fetch(in->u, QUAD * (rows->up + x + AHEAD));
    if (in->has_f)
        fetch(in->f, QUAD * (rows->own + x + AHEAD));
}

/* All of a relaxed value but the terms of its neighbours in the row. */
INLINE Quad bundle_rest(const Bundle *in, const Rows *rows, ptrdiff_t x, double kept)
{
    Quad rest = bundle_off_row_terms(in, rows, x);
    if (in->has_f)
        rest += in->w[CENTRE] * node_at(in->f, rows->own + x);
    return kept == 0 ? rest : rest + kept * node_at(in->u, rows->own + x);
}

/* Takes two nodes at a time, the second first, so that a row is read once for both its colours. */
INLINE void bundle_relax_row(const Bundle *in, Rows rows, int y, int n, double kept, double *u)
{
    double *own = u + QUAD * rows.own;
    Quad last = node_at(own, y);
    Quad first = node_at(own, y + 1);
    ptrdiff_t x = y + 1;
    for (; x + 1 < n; x += 2) {
        fetch_ahead(in, &rows, x);
        Quad next = node_at(own, x + 2);
        Quad rest = bundle_rest(in, &rows, x, kept);
        Quad second = bundle_rest(in, &rows, x + 1, kept) + in->w[DX] * (first + next);
        quad_store(own + QUAD * x, rest + in->w[DX] * (last + second));
        quad_store(own + QUAD * (x + 1), second);
        last = second;
        first = next;
    }
    fetch_ahead(in, &rows, x);
    if (x < n)
        quad_store(own + QUAD * x,
                   bundle_rest(in, &rows, x, kept) + in->w[DX] * (last + node_at(own, n)));
}

/* A row of the second colour follows as soon as both its neighbours are done. */
INLINE void bundle_relax_as(Bundle in, double kept, int n, double *u)
{
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n; own += 2 * (n - y) - 1, y += 2) {
            if (y < n - 1)
                bundle_relax_row(&in, rows_at(own, n, y, z), y, n, kept, u);
            if (y > z + 1)
                bundle_relax_row(&in, rows_at(own - (n - y + 1), n, y - 1, z), y - 1, n, kept, u);
        }
    }
}

static void bundle_relax(const BundleStencil *solved, double omega, int n, double *u,
                         const double *f)
{
    if (omega == 1)
        BUNDLE_SPECIALISED(bundle_relax_as, solved, u, f, 0, n, u);
    else
        BUNDLE_SPECIALISED(bundle_relax_as, solved, u, f, 1 - omega, n, u);
}

INLINE Quad bundle_node_residual(const Bundle *in, const Rows *rows, ptrdiff_t x)
{
    ptrdiff_t own = rows->own + x;
    Quad row = bundle_pair(in, DX, own - 1, own + 1) + in->w[CENTRE] * node_at(in->u, own);
    return (in->has_f ? node_at(in->f, own) - row : -row) - bundle_off_row_terms(in, rows, x);
}

INLINE void bundle_residual_as(Bundle in, int n, double *residual)
{
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Rows rows = rows_at(own, n, y, z);
            for (ptrdiff_t x = y + 1; x < n; x++)
                quad_store(residual + QUAD * (own + x), bundle_node_residual(&in, &rows, x));
        }
    }
}

static void bundle_residual(const BundleStencil *stencil, int n, const double *u, const double *f,
                            double *residual)
{
    BUNDLE_SPECIALISED(bundle_residual_as, stencil, u, f, n, residual);
}

INLINE void bundle_squares_as(Bundle in, int n, Quad *restrict sums)
{
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Rows rows = rows_at(own, n, y, z);
            for (ptrdiff_t x = y + 1; x < n; x += CELL_PARTIAL_SUMS)
                UNROLLED for (int i = 0; i < CELL_PARTIAL_SUMS; i++)
                {
                    if (i % 2 == 0)
                        fetch_ahead(&in, &rows, x + i);
                    if (x + i == n)
                        break;
                    Quad residual = bundle_node_residual(&in, &rows, x + i);
                    sums[i] += residual * residual;
                }
        }
    }
}

static Lanes bundle_residual_squared(const BundleStencil *stencil, int n, const double *u,
                                     const double *f)
{
    Quad sums[CELL_PARTIAL_SUMS] = {{0}};
    BUNDLE_SPECIALISED(bundle_squares_as, stencil, u, f, n, sums);
    for (int i = 1; i < CELL_PARTIAL_SUMS; i++)
        sums[0] += sums[i];
    Lanes squares;
    quad_store(squares.of, sums[0]);
    return squares;
}

INLINE void bundle_restrict_as(Bundle in, int n, double *restrict coarse)
{
    const Quad zero = {0};
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t own = lattice_row(n, z + 1, z);
        ParentRows parents = parent_rows(n, z + 1, z);
        for (int y = z + 1; y < n - 1;
             own += n - y, parents = next_parent_rows(parents, n, y), y++) {
            Rows rows = rows_at(own, n, y, z);
            Quad last = zero;
            if (y % 2 == 0) {
                last = bundle_node_residual(&in, &rows, y + 1);
                restrict_node(coarse, parents, y, zero, zero, last);
            }
            for (ptrdiff_t x = (y + 2) & ~1; x < n; x += 2) {
                fetch_ahead(&in, &rows, x);
                Quad odd = bundle_node_residual(&in, &rows, x + 1);
                restrict_node(coarse, parents, x, last, bundle_node_residual(&in, &rows, x), odd);
                last = odd;
            }
            quad_add(coarse + (parents.above + QUAD / 2 * n), 0.25 * last);
        }
    }
}

static void bundle_restrict_residual(const BundleStencil *stencil, int n, const double *u,
                                     const double *f, double *coarse)
{
    BUNDLE_SPECIALISED(bundle_restrict_as, stencil, u, f, n, coarse);
}
