/* The vector kernels, for any even number of lanes. The file that includes this one supplies
 * store_first, which stores one or more leading lanes, and these shuffles:
 *     SWAPPED      each lane trades places with the other of its pair
 *     SHIFTED      the last lane of the first vector, then the second vector's
 *     ALTERNATING  the even lanes of the first vector and the odd ones of the second
 *     EVEN, ODD    every other lane of both vectors
 *     HALVED_DOWN  lane k takes lane k / 2, and in HALVED_UP lane (k + 1) / 2
 * Each expression keeps the order of operations of its scalar twin. */
#pragma once

#include "solver/kernels/cell.h"
#include "solver/kernels/kernels.h"
#include "solver/kernels/rows.h"

/* What is fixed during a kernel. `seven` and `has_f` are constants once it is inlined. */
typedef struct {
    bool seven, has_f;
    Stencil stencil;
    const double *u, *f;
} Operands;

/* Runs `kernel` in the copy that was compiled for this stencil and right-hand side. */
#define SPECIALISED(kernel, stencil, u, f, ...) \
    (stencil_has_seven_points(stencil) \
         ? ((f) ? kernel((Operands){true, true, *(stencil), u, f}, __VA_ARGS__) \
                : kernel((Operands){true, false, *(stencil), u, f}, __VA_ARGS__)) \
         : ((f) ? kernel((Operands){false, true, *(stencil), u, f}, __VA_ARGS__) \
                : kernel((Operands){false, false, *(stencil), u, f}, __VA_ARGS__)))

/* Rows are short, and a sweep skips every other one, which defeats the hardware's prefetcher. So
 * each step fetches a little of the plane after next, in order. */
INLINE ptrdiff_t plane_after_next(int n, int z)
{
    return lattice_row(n, z + 2, z + 2) + z + 2;
}

INLINE void prefetch(const Operands *in, ptrdiff_t *ahead)
{
    enum { FURTHER = 512 }; /* asking twice helps, since a busy processor drops requests */
    fetch(in->u, *ahead + FURTHER);
    fetch(in->u, *ahead);
    if (in->has_f)
        fetch(in->f, *ahead);
    *ahead += LANES;
}

INLINE Vector off_row_terms(const Operands *in, const Rows *rows, int x)
{
    const double *w = in->stencil.weight;
    const double *u = in->u + x;
    Vector sum = w[DY] * (load(u + rows->north) + load(u + rows->south)) +
                 w[DZ] * (load(u + rows->up) + load(u + rows->down));
    if (!in->seven)
        sum += (w[DXY] * (load(u + rows->north + 1) + load(u + rows->south - 1)) +
                w[DXZ] * (load(u + rows->up + 1) + load(u + rows->down - 1))) +
               (w[DYZ] * (load(u + rows->up_north) + load(u + rows->down_south)) +
                w[DXYZ] * (load(u + rows->up_north + 1) + load(u + rows->down_south - 1)));
    return sum;
}

INLINE Vector residual(const Operands *in, const Rows *rows, int x)
{
    const double *w = in->stencil.weight;
    const double *own = in->u + rows->own + x;
    Vector row = w[DX] * (load(own - 1) + load(own + 1)) + w[CENTRE] * load(own);
    return (in->has_f ? load(in->f + rows->own + x) - row : -row) - off_row_terms(in, rows, x);
}

/* Relaxes the odd lanes and then the even ones, so that a row is read once for both of its
 * colours. `rest` comes from outside the row, `kept` is 1 - omega, `last` ends in the new value to
 * the left, and `left` nodes remain in the row. */
INLINE void relax_lanes(double *own, int left, Vector rest, double along, double kept, Vector *last)
{
    Vector old = load(own);
    if (kept != 0)
        rest += kept * old;
    Vector odd = rest + along * (SHUFFLE(old, old, SWAPPED) + load(own + 1));
    if (left < LANES)
        odd = choose(first_lanes(left), odd, old);
    Vector even = rest + along * (SHUFFLE(*last, odd, SHIFTED) + SHUFFLE(odd, odd, SWAPPED));
    *last = odd;
    if (left < LANES)
        store_first(own, SHUFFLE(even, odd, ALTERNATING), left);
    else
        store(own, SHUFFLE(even, odd, ALTERNATING));
}

INLINE Vector spread(double value)
{
    return value - (Vector){0};
}

/* Rows of one colour may go in any order. Backwards, no load has to wait for the store that ended
 * the row before, which reaches into the next row in memory. */
INLINE int last_row(int n, int first_y)
{
    return n - 2 - ((n - first_y) & 1);
}

INLINE Vector rest_of_row(const Operands *in, const Rows *rows, int x)
{
    Vector rest = off_row_terms(in, rows, x);
    return in->has_f ? rest + in->stencil.weight[CENTRE] * load(in->f + rows->own + x) : rest;
}

/* Larger cells do not fit in the cache beside the next one. */
enum { LARGEST_CACHED_N = 32 };

INLINE void fetch_next(const double *next, ptrdiff_t *fetched)
{
    if (next)
        fetch(next, *fetched += LANES);
}

INLINE void relax_as(Operands in, double kept, int n, double *u, const double *next)
{
    double along = in.stencil.weight[DX];
    ptrdiff_t fetched = 0;
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t ahead = plane_after_next(n, z);
        for (int first_y = z + 1; first_y <= z + 2; first_y++) {
            int y = last_row(n, first_y);
            for (ptrdiff_t own = lattice_row(n, y, z); y >= first_y;
                 y -= 2, own -= 2 * (n - y) - 1) {
                Rows rows = rows_at(own, n, y, z);
                Vector last = spread(u[own + y]);
                int x = y + 1;
                for (; x + LANES <= n; x += LANES) {
                    prefetch(&in, &ahead);
                    fetch_next(next, &fetched);
                    relax_lanes(u + own + x, LANES, rest_of_row(&in, &rows, x), along, kept, &last);
                }
                prefetch(&in, &ahead);
                fetch_next(next, &fetched);
                if (x < n)
                    relax_lanes(u + own + x, (n - x) % LANES, rest_of_row(&in, &rows, x), along,
                                kept, &last);
            }
        }
    }
}

static void relax(const Stencil *stencil, double omega, int n, double *u, const double *f,
                  const double *next)
{
    Stencil solved = stencil_solved(stencil, omega);
    next = n <= LARGEST_CACHED_N ? next : NULL;
    if (omega == 1)
        SPECIALISED(relax_as, &solved, u, f, 0, n, u, next);
    else
        SPECIALISED(relax_as, &solved, u, f, 1 - omega, n, u, next);
}

INLINE Vector rest_of_face_row(const ContainerStencil *w, const double *north, const double *south,
                               const double *rhs)
{
    return w->centre * load(rhs) +
           (w->y * (load(north) + load(south)) + w->xy * (load(north + 1) + load(south - 1)));
}

INLINE void face_relax_as(ContainerStencil w, double kept, int n, double *u, const double *rhs)
{
    for (int first_y = 1; first_y <= 2; first_y++) {
        int y = last_row(n, first_y);
        ptrdiff_t own = lattice_row(n, y, 0);
        ptrdiff_t packed = container_packed_row(n, y);
        for (; y >= first_y; y -= 2, own -= 2 * (n - y) - 1, packed -= 2 * (n - y) - 5) {
            ptrdiff_t north = own + n - y;
            ptrdiff_t south = own - (n - y + 1);
            Vector last = spread(u[own + y]);
            ptrdiff_t x = y + 1;
            for (; x + LANES <= n; x += LANES)
                relax_lanes(u + own + x, LANES,
                            rest_of_face_row(&w, u + north + x, u + south + x, rhs + (packed + x)),
                            w.x, kept, &last);
            if (x < n)
                relax_lanes(u + own + x, (int)(n - x) % LANES,
                            rest_of_face_row(&w, u + north + x, u + south + x, rhs + (packed + x)),
                            w.x, kept, &last);
        }
    }
}

static void face_relax(const ContainerStencil *stencil, double omega, int n, double *u,
                       const double *rhs)
{
    if (omega == 1)
        face_relax_as(container_solved(stencil, 1), 0, n, u, rhs);
    else
        face_relax_as(container_solved(stencil, omega), 1 - omega, n, u, rhs);
}

INLINE double residual_squared_as(Operands in, int n)
{
    enum { PARTS = CELL_PARTIAL_SUMS / LANES };
    Vector sums[PARTS] = {{0}};
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t ahead = plane_after_next(n, z);
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Rows rows = rows_at(own, n, y, z);
            for (int x = y + 1; x < n;)
                for (int part = 0; part < PARTS && x < n; part++, x += LANES) {
                    prefetch(&in, &ahead);
                    Vector values = keep(first_lanes(n - x), residual(&in, &rows, x));
                    sums[part] += values * values;
                }
        }
    }
    double sum = 0;
    for (int i = 0; i < CELL_PARTIAL_SUMS; i++)
        sum += sums[i / LANES][i % LANES];
    return sum;
}

static double residual_squared(const Stencil *stencil, int n, const double *u, const double *f)
{
    return SPECIALISED(residual_squared_as, stencil, u, f, n);
}

INLINE void restrict_residual_as(Operands in, int n, double *coarse)
{
    for (int z = 1; z < n - 2; z++) {
        ptrdiff_t ahead = plane_after_next(n, z);
        ptrdiff_t own = lattice_row(n, z + 1, z);
        for (int y = z + 1; y < n - 1; own += n - y, y++) {
            Rows rows = rows_at(own, n, y, z);
            double *below = coarse + lattice_row(n / 2, y / 2, z / 2);
            double *above = coarse + lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2);
            Mask inner = ~first_lanes(1 - y % 2);
            Vector last = {0};
            for (int x = (y + 1) & ~1; x <= n; x += 2 * LANES) {
                prefetch(&in, &ahead);
                prefetch(&in, &ahead);
                Vector first = keep(inner & first_lanes(n - x), residual(&in, &rows, x));
                Vector second = keep(first_lanes(n - x - LANES), residual(&in, &rows, x + LANES));
                Vector even = SHUFFLE(first, second, EVEN);
                Vector odd = SHUFFLE(first, second, ODD);
                int left = (n - x) / 2 + 1;
                store_first(below + x / 2, load(below + x / 2) + 0.25 * (even + odd), left);
                store_first(above + x / 2,
                            load(above + x / 2) + 0.25 * (SHUFFLE(last, odd, SHIFTED) + even),
                            left);
                last = odd;
                inner = ~(Mask){0};
            }
        }
    }
}

static void restrict_residual(const Stencil *stencil, int n, const double *u, const double *f,
                              double *coarse)
{
    SPECIALISED(restrict_residual_as, stencil, u, f, n, coarse);
}

/* Rows go in two turns, since a load that overlaps the last store has to wait for it. */
static void prolong(int n, const double *coarse, double *fine)
{
    Operands in = {.u = fine};
    for (int z = 0; z <= n; z++) {
        ptrdiff_t ahead = plane_after_next(n, z - 1);
        for (int first_y = z; first_y <= z + 1; first_y++)
            for (int y = first_y; y <= n; y += 2) {
                double *row = fine + lattice_row(n, y, z);
                const double *below = coarse + lattice_row(n / 2, y / 2, z / 2) + y / 2;
                const double *above =
                    coarse + lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2) + (y + 1) / 2;
                const double *down = y % 2 ? above : below;
                const double *up = y % 2 ? below : above;
                for (int x = y; x <= n; x += LANES, down += LANES / 2, up += LANES / 2) {
                    prefetch(&in, &ahead);
                    Vector a = load(down);
                    Vector b = load(up);
                    Vector mean = 0.5 * (SHUFFLE(a, a, HALVED_DOWN) + SHUFFLE(b, b, HALVED_UP));
                    store_first(row + x, load(row + x) + mean, n + 1 - x);
                }
            }
    }
}
