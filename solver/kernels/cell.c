#include "solver/kernels/cell.h"

#include "solver/kernels/rows.h"

#include <string.h>

/* The terms of A u from the other rows. */
static inline double off_row_terms(const double *w, bool seven, const Rows *rows, int x,
                                   const double *at)
{
    const double *u = at + x;
    double sum = w[DY] * (u[rows->north] + u[rows->south]) + w[DZ] * (u[rows->up] + u[rows->down]);
    if (!seven)
        sum += (w[DXY] * (u[rows->north + 1] + u[rows->south - 1]) +
                w[DXZ] * (u[rows->up + 1] + u[rows->down - 1])) +
               (w[DYZ] * (u[rows->up_north] + u[rows->down_south]) +
                w[DXYZ] * (u[rows->up_north + 1] + u[rows->down_south - 1]));
    return sum;
}

static inline double node_residual(const double *w, bool seven, const Rows *rows, int x,
                                   const double *u, const double *f)
{
    const double *own = u + rows->own + x;
    double row = w[DX] * (own[-1] + own[1]) + w[CENTRE] * *own;
    return (f ? f[rows->own + x] - row : -row) - off_row_terms(w, seven, rows, x, u);
}

void cell_relax(const Stencil *stencil, double omega, int n, double *u, const double *f)
{
    const Stencil solved = stencil_solved(stencil, omega);
    const double *w = solved.weight;
    bool seven = stencil_has_seven_points(stencil);

    for (int z = 1; z < n - 2; z++)
        for (int first_y = z + 1; first_y <= z + 2; first_y++)
            for (int y = first_y; y < n - 1; y += 2) {
                Rows rows = rows_around(n, y, z);
                double *own = u + rows.own;
                for (int first_x = y + 2; first_x > y; first_x--)
                    for (int x = first_x; x < n; x += 2) {
                        double rest = off_row_terms(w, seven, &rows, x, u);
                        if (f)
                            rest += w[CENTRE] * f[rows.own + x];
                        if (omega != 1)
                            rest += (1 - omega) * own[x];
                        own[x] = rest + w[DX] * (own[x - 1] + own[x + 1]);
                    }
            }
}

void cell_residual(const Stencil *stencil, int n, const double *u, const double *f,
                   double *residual)
{
    bool seven = stencil_has_seven_points(stencil);
    for (int z = 1; z < n - 2; z++)
        for (int y = z + 1; y < n - 1; y++) {
            Rows rows = rows_around(n, y, z);
            for (int x = y + 1; x < n; x++)
                residual[rows.own + x] = node_residual(stencil->weight, seven, &rows, x, u, f);
        }
}

double cell_residual_squared(const Stencil *stencil, int n, const double *u, const double *f)
{
    bool seven = stencil_has_seven_points(stencil);
    double sums[CELL_PARTIAL_SUMS] = {0};
    for (int z = 1; z < n - 2; z++)
        for (int y = z + 1; y < n - 1; y++) {
            Rows rows = rows_around(n, y, z);
            for (int x = y + 1; x < n; x++) {
                double residual = node_residual(stencil->weight, seven, &rows, x, u, f);
                sums[(x - y - 1) % CELL_PARTIAL_SUMS] += residual * residual;
            }
        }
    double sum = 0;
    for (int i = 0; i < CELL_PARTIAL_SUMS; i++)
        sum += sums[i];
    return sum;
}

void cell_restrict_residual(const Stencil *stencil, int n, const double *u, const double *f,
                            double *coarse)
{
    const double *w = stencil->weight;
    bool seven = stencil_has_seven_points(stencil);
    for (int z = 1; z < n - 2; z++)
        for (int y = z + 1; y < n - 1; y++) {
            Rows rows = rows_around(n, y, z);
            double *below = coarse + lattice_row(n / 2, y / 2, z / 2);
            double *above = coarse + lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2);
            double last = 0;
            for (int x = (y + 1) & ~1; x <= n; x += 2) {
                double even = x > y && x < n ? node_residual(w, seven, &rows, x, u, f) : 0;
                double odd = x < n ? node_residual(w, seven, &rows, x + 1, u, f) : 0;
                below[x / 2] += 0.25 * (even + odd);
                above[x / 2] += 0.25 * (last + even);
                last = odd;
            }
        }
}

/* A fine node lies midway between the coarse nodes that its halved coordinates give when all are
 * rounded down and when all are rounded up. */
void cell_restrict(int n, int components, const double *restrict fine, double *coarse)
{
    memset(coarse, 0, (size_t)components * lattice_size(CELL, n / 2) * sizeof *coarse);
    for (int z = 0; z <= n; z++)
        for (int y = z; y <= n; y++) {
            double *below = coarse + components * lattice_row(n / 2, y / 2, z / 2);
            double *above = coarse + components * lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2);
            for (int x = y; x <= n; x++)
                for (int i = 0; i < components; i++, fine++) {
                    below[components * (x / 2) + i] += 0.25 * *fine;
                    above[components * ((x + 1) / 2) + i] += 0.25 * *fine;
                }
        }
}

void cell_prolong(int n, const double *coarse, double *restrict fine)
{
    for (int z = 0; z <= n; z++)
        for (int y = z; y <= n; y++) {
            double *row = fine + lattice_row(n, y, z);
            const double *below = coarse + lattice_row(n / 2, y / 2, z / 2);
            const double *above = coarse + lattice_row(n / 2, (y + 1) / 2, (z + 1) / 2);
            for (int x = y; x <= n; x++)
                row[x] += 0.5 * (below[x / 2] + above[(x + 1) / 2]);
        }
}

void cell_inject(int n, int components, const double *fine, double *coarse)
{
    for (Walk w = lattice_walk(CELL, n / 2, false); w.more; lattice_advance(&w)) {
        ptrdiff_t node = lattice_index(n, (Node){2 * w.node.x, 2 * w.node.y, 2 * w.node.z});
        for (int i = 0; i < components; i++)
            *coarse++ = fine[components * node + i];
    }
}

double cell_sum(int n, int components, const double *values)
{
    size_t size = lattice_size(CELL, n);
    double parts[CELL_PARTIAL_SUMS] = {0};
    size_t next = 0;
    for (; next + CELL_PARTIAL_SUMS <= size; next += CELL_PARTIAL_SUMS)
        for (size_t i = 0; i < CELL_PARTIAL_SUMS; i++)
            parts[i] += values[(size_t)components * (next + i)];
    double sum = 0;
    for (; next < size; next++)
        sum += values[(size_t)components * next];
    for (int i = 0; i < CELL_PARTIAL_SUMS; i++)
        sum += parts[i];
    return sum;
}
