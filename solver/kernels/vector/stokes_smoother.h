/* The sweep and the pressure's update inside a Stokes cell. */
#pragma once

#include "solver/kernels/vector/stokes_rows.h"

/* A and B^T, solved for a node's velocity. */
typedef struct {
    Stencil laplace;
    Gradient gradient;
    double kept; /* of its old value */
} Solved;

/* All of a relaxed velocity but A's terms in the row. */
INLINE Nodes rest_of_nodes(const Cell *in, const Solved *solved, const Window *window,
                           ptrdiff_t node)
{
    const double *w = solved->laplace.weight;
    Nodes sums[2];
    UNROLLED for (int d = 0; d < FORWARD_COUNT; d++)
    {
        Nodes term =
            solved->gradient.of[d] * nodes_pressure(window->forward[d] - window->backward[d]);
        if (d == 0 && in->has_f)
            term += w[CENTRE] * nodes_load(in->f + QUAD * node);
        if (d > 0 && d < in->directions)
            term += w[DX + d] * (window->forward[d] + window->backward[d]);
        sums[d % 2] = d < 2 ? term : sums[d % 2] + term;
    }
    Nodes rest = sums[0] + sums[1];
    return solved->kept == 0 ? rest : rest + solved->kept * window->here;
}

INLINE Quad with_pressure(Quad velocity, Quad pressure)
{
    return PICK(velocity, pressure, 0, 1, 2, 7);
}

/* Takes two nodes at a time, the second first, so that a row is read once for both its colours. */
INLINE void relax_plane(const Cell *in, const Solved *solved, int z, double *x, const double *next,
                        ptrdiff_t *fetched)
{
    int n = in->n;
    double along = solved->laplace.weight[DX];
    ptrdiff_t ahead = plane_after_next(n, z);
    for (int first_y = z + 1; first_y <= z + 2; first_y++) {
        int y = last_row(n, first_y);
        for (ptrdiff_t own = lattice_row(n, y, z); y >= first_y; y -= 2, own -= 2 * (n - y) - 1) {
            Steps steps = rows_steps(rows_at(own, n, y, z));
            Quad last = quad_load(x + QUAD * (own + y));
            Window window = window_before(&steps, x + QUAD * (own + y + 1));
            for (ptrdiff_t node = own + y + 1; node < own + n; node += 2) {
                fetch_two_nodes(in, &ahead);
                if (next)
                    fetch(next, *fetched += 2 * QUAD);
                double *at = x + QUAD * node;
                Quad rest[2];
                UNROLLED for (int i = 0; i < 2; i += NODES)
                {
                    window_move(&window, &steps, at + QUAD * i);
                    Nodes rests = rest_of_nodes(in, solved, &window, node + i);
                    for (int j = 0; j < NODES; j++)
                        rest[i + j] = nodes_quad(rests, j);
                }
                Quad first = quad_load(at);
                Quad second = quad_load(at + QUAD);
                if (node + 1 < own + n) {
                    second =
                        with_pressure(rest[1] + along * (first + quad_load(at + 2 * QUAD)), second);
                    quad_store(at + QUAD, second);
                }
                quad_store(at, with_pressure(rest[0] + along * (last + second), first));
                last = second;
            }
        }
    }
}

/* B and C, times the factor of the update. */
typedef struct {
    Gradient gradient;
    Nodes centre;
    double factor, divergence;
} Update;

/* `change` has one value for each node, and gets some on the surface too. */
INLINE void change_plane(const Cell *in, const Update *update, int z, double *restrict change)
{
    int n = in->n;
    Nodes signs = nodes_repeat((Quad){-1, -1, -1, 1});
    ptrdiff_t own = lattice_row(n, z + 1, z);
    for (int y = z + 1; y < n - 1; own += n - y, y++) {
        Steps steps = rows_steps(rows_at(own, n, y, z));
        Window window = window_before(&steps, in->x + QUAD * (own + y + 1));
        for (ptrdiff_t node = own + y + 1; node < own + n; node += NODES) {
            window_move(&window, &steps, in->x + QUAD * node);
            Nodes sums[2] = {update->centre * window.here};
            UNROLLED for (int d = 0; d < FORWARD_COUNT; d++)
            {
                Nodes forward = window.forward[d];
                Nodes backward = window.backward[d];
                Nodes term = update->gradient.of[d] *
                             (d < in->directions ? forward + signs * backward : forward - backward);
                sums[1 - d % 2] = d == 0 ? term : sums[1 - d % 2] + term;
            }
            Nodes total = nodes_sum(sums[0] + sums[1]);
            if (in->has_f)
                total += update->factor * nodes_pressure(nodes_load(in->f + QUAD * node));
            for (int j = 0; j < NODES; j++)
                change[node + j] = nodes_quad(total, j)[0];
        }
    }
}

INLINE void update_plane(int n, int z, double *restrict x, const double *change, double everywhere)
{
    ptrdiff_t own = lattice_row(n, z + 1, z);
    for (int y = z + 1; y < n - 1; own += n - y, y++)
        for (ptrdiff_t node = own + y + 1; node < own + n; node++)
            x[QUAD * node + PRESSURE] += change[node] + everywhere;
}

/* The update follows the sweep plane by plane, as closely as its neighbours allow, so that the cell
 * comes from memory once. There is none without `change`. */
INLINE void stokes_relax_as(Cell in, double *x, const double *next, double factor, double *change)
{
    const StokesRows *rows = in.rows;
    Solved solved = {stencil_solved(rows->laplace, rows->omega), .kept = 1 - rows->omega};
    solved.gradient = gradient_of(rows, -solved.laplace.weight[CENTRE], 0);
    double own = factor * rows->stabilisation;
    Update update = {gradient_of(rows, factor, own),
                     nodes_repeat((Quad){0, 0, 0, own * rows->laplace->weight[CENTRE]}), factor,
                     factor * rows->divergence};
    ptrdiff_t fetched = 0;
    int end = in.n - 2;
    for (int z = 1; z < end + 2; z++) {
        if (z < end)
            relax_plane(&in, &solved, z, x, in.n <= LARGEST_CACHED_N ? next : NULL, &fetched);
        if (change && z > 1 && z <= end)
            change_plane(&in, &update, z - 1, change);
        if (change && z > 2)
            update_plane(in.n, z - 2, x, change, update.divergence);
    }
}

static void stokes_relax_and_update(const StokesRows *rows, int n, double *x, const double *f,
                                    const double *next, double factor, double *scratch)
{
    STOKES_SPECIALISED(stokes_relax_as, rows, n, x, f, x, next, factor, scratch);
}

static void stokes_relax(const StokesRows *rows, int n, double *x, const double *f,
                         const double *next)
{
    stokes_relax_and_update(rows, n, x, f, next, 0, NULL);
}
