/* The residual inside a Stokes cell, and its restriction. */
#pragma once

#include "solver/kernels/vector/quad_transfer.h"
#include "solver/kernels/vector/stokes_rows.h"

INLINE Nodes residual_of_nodes(const Cell *in, const Stencil *laplace, const Gradient *gradient,
                               const Window *window, ptrdiff_t node)
{
    Nodes own = laplace->weight[CENTRE] * window->here;
    Nodes of_pressure = {0};
    Nodes of_velocity = {0};
    UNROLLED for (int d = 0; d < FORWARD_COUNT; d++)
    {
        Nodes forward = window->forward[d];
        Nodes backward = window->backward[d];
        if (d < in->directions)
            own += laplace->weight[DX + d] * (forward + backward);
        of_pressure -= gradient->of[d] * nodes_pressure(forward - backward);
        of_velocity += gradient->of[d] * (forward - backward);
    }
    Nodes residual =
        nodes_repeat((Quad){-1, -1, -1, in->rows->stabilisation}) * own +
        IN_NODES(of_pressure, nodes_sum(of_velocity) + in->rows->divergence, 0, 1, 2, 7);
    return in->has_f ? residual + nodes_load(in->f + QUAD * node) : residual;
}

/* What becomes of a row's residuals, which are at their x in `row`. With neither they stay. */
typedef struct {
    double *squares, *coarse;
} RowUse;

INLINE void use_row(RowUse use, int n, int y, int z, const double *row)
{
    if (use.squares) {
        Quad sum = {0};
        for (int x = y + 1; x < n; x++)
            sum += quad_load(row + QUAD * x) * quad_load(row + QUAD * x);
        quad_store(use.squares, quad_load(use.squares) + sum);
    }
    if (!use.coarse)
        return;
    ParentRows parents = parent_rows(n, y, z);
    Quad last = {0};
    for (int x = (y + 1) & ~1; x <= n; x += 2) {
        Quad even = x > y && x < n ? quad_load(row + QUAD * x) : (Quad){0};
        Quad odd = x < n ? quad_load(row + QUAD * (x + 1)) : (Quad){0};
        restrict_node(use.coarse, parents, x, last, even, odd);
        last = odd;
    }
}

INLINE void stokes_residual_as(Cell in, RowUse use, double *restrict out)
{
    int n = in.n;
    StokesRows rows = *in.rows;
    Stencil laplace = *rows.laplace;
    Gradient gradient = gradient_of(&rows, 1, 0);
    in.rows = &rows; /* copies stay in registers */
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t ahead = plane_after_next(n, z);
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Steps steps = rows_steps(rows_at(own, n, y, z));
            double *row = use.squares || use.coarse ? out : out + QUAD * own;
            Window window = window_before(&steps, in.x + QUAD * (own + y + 1));
            for (int x = y + 1; x < n; x += NODES) {
                window_move(&window, &steps, in.x + QUAD * (own + x));
                if (NODES == 2 || x % 2)
                    fetch_two_nodes(&in, &ahead);
                Nodes residual = residual_of_nodes(&in, &laplace, &gradient, &window, own + x);
                for (int j = 0; j < NODES && x + j < n; j++)
                    quad_store(row + QUAD * (x + j), nodes_quad(residual, j));
            }
            use_row(use, n, y, z, row);
        }
    }
}

static void stokes_use_residual(const StokesRows *rows, int n, const double *x, const double *f,
                                RowUse use, double *out)
{
    STOKES_SPECIALISED(stokes_residual_as, rows, n, x, f, use, out);
}

static void stokes_residual(const StokesRows *rows, int n, const double *x, const double *f,
                            double *residual)
{
    stokes_use_residual(rows, n, x, f, (RowUse){0}, residual);
}

static void stokes_residual_squared(const StokesRows *rows, int n, const double *x, const double *f,
                                    double squares[STOKES_COMPONENTS], double *scratch)
{
    quad_store(squares, (Quad){0});
    stokes_use_residual(rows, n, x, f, (RowUse){.squares = squares}, scratch);
}

static void stokes_restrict_residual(const StokesRows *rows, int n, const double *x,
                                     const double *f, double *coarse, double *scratch)
{
    stokes_use_residual(rows, n, x, f, (RowUse){.coarse = coarse}, scratch);
}
