/* The Stokes kernels for a cell's interior. See loops.h. */
#pragma once

#include "solver/kernels/vector/loops.h"
#include "solver/kernels/vector/quads.h"

/* What is fixed during a kernel. `directions` counts the forward ones in which A has weights; it
 * and `has_f` are constants once the kernel is inlined. */
typedef struct {
    int directions;
    bool has_f;
    const StokesRows *rows;
    int n;
    const double *x, *f;
} Cell;

#define STOKES_SPECIALISED(kernel, rows, n, x, f, ...) \
    (stencil_has_seven_points((rows)->laplace) \
         ? ((f) ? kernel((Cell){3, true, rows, n, x, f}, __VA_ARGS__) \
                : kernel((Cell){3, false, rows, n, x, f}, __VA_ARGS__)) \
         : ((f) ? kernel((Cell){FORWARD_COUNT, true, rows, n, x, f}, __VA_ARGS__) \
                : kernel((Cell){FORWARD_COUNT, false, rows, n, x, f}, __VA_ARGS__)))

#define UNROLLED _Pragma("GCC unroll 12")

/* By forward direction: B^T's weights times `scale`, and in the pressure's lane A's times `own`. */
typedef struct {
    Nodes of[FORWARD_COUNT];
} Gradient;

INLINE Gradient gradient_of(const StokesRows *rows, double scale, double own)
{
    Gradient gradient;
    scale *= rows->spacing;
    for (int d = 0; d < FORWARD_COUNT; d++) {
        const double *weight = rows->gradient[d];
        gradient.of[d] =
            nodes_repeat((Quad){scale * weight[0], scale * weight[1], scale * weight[2],
                                own * rows->laplace->weight[DX + d]});
    }
    return gradient;
}

/* Some nodes of a row with their neighbours, by forward direction. Loads are the bottleneck, so a
 * step along the row takes one from each of the seven rows, and shifts the other values. */
typedef struct {
    Nodes here, forward[FORWARD_COUNT], backward[FORWARD_COUNT];
} Window;

/* The directions that leave the row, each with the one that is also a step in x. */
static const int PAIRED[3][2] = {{DY - DX, DXY - DX}, {DZ - DX, DXZ - DX}, {DYZ - DX, DXYZ - DX}};

INLINE void window_move(Window *window, const Steps *steps, const double *to)
{
    Nodes east = nodes_load(to + QUAD);
    window->backward[0] = NODES == 2 ? window->forward[0] : window->here;
    window->here = nodes_shifted(window->forward[0], east);
    window->forward[0] = east;
    UNROLLED for (int i = 0; i < 3; i++)
    {
        int across = PAIRED[i][0];
        int slanted = PAIRED[i][1];
        Nodes forward = nodes_load(to + QUAD * steps->forward[slanted]);
        Nodes backward = nodes_load(to + QUAD * steps->backward[across]);
        window->forward[across] = nodes_shifted(window->forward[slanted], forward);
        window->forward[slanted] = forward;
        window->backward[slanted] = nodes_shifted(window->backward[across], backward);
        window->backward[across] = backward;
    }
}

/* Ready to move to a row's first inner node. */
INLINE Window window_before(const Steps *steps, const double *first)
{
    Window window = {0};
    window_move(&window, steps, first - QUAD * NODES);
    window.here = nodes_load(first - QUAD);
    return window;
}

/* Two nodes fill a cache line. */
INLINE void fetch_two_nodes(const Cell *in, ptrdiff_t *ahead)
{
    fetch(in->x, QUAD * *ahead);
    if (in->has_f)
        fetch(in->f, QUAD * *ahead);
    *ahead += 2;
}

/* A and B^T, solved for a node's velocity. */
typedef struct {
    Stencil laplace;
    Gradient gradient;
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
    return sums[0] + sums[1];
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
    Solved solved = {.laplace = stencil_solved(rows->laplace)};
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
    double *below = use.coarse + QUAD * lattice_row(n / 2, y / 2, z / 2);
    double *above = use.coarse + QUAD * lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2);
    Quad last = {0};
    for (int x = (y + 1) & ~1; x <= n; x += 2) {
        Quad even = x > y && x < n ? quad_load(row + QUAD * x) : (Quad){0};
        Quad odd = x < n ? quad_load(row + QUAD * (x + 1)) : (Quad){0};
        int at = QUAD * (x / 2);
        quad_store(below + at, quad_load(below + at) + 0.25 * (even + odd));
        quad_store(above + at, quad_load(above + at) + 0.25 * (last + even));
        last = odd;
    }
}

INLINE void stokes_residual_as(Cell in, RowUse use, double *restrict out)
{
    int n = in.n;
    StokesRows rows = *in.rows;
    Stencil laplace = *rows.laplace;
    Gradient gradient = gradient_of(in.rows = &rows, 1, 0);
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

static void stokes_prolong(int n, const double *coarse, double *restrict fine)
{
    for (int z = 0; z <= n; z++)
        for (int y = z; y <= n; y++) {
            const double *below = coarse + QUAD * lattice_row(n / 2, y / 2, z / 2);
            const double *above = coarse + QUAD * lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2);
            for (size_t x = (size_t)y; x <= (size_t)n; x++, fine += QUAD)
                quad_store(fine, quad_load(fine) + 0.5 * (quad_load(below + QUAD * (x / 2)) +
                                                          quad_load(above + QUAD * ((x + 1) / 2))));
        }
}
