#include "solver/kernels/container.h"

#include <string.h>

/* The terms of A u from a face node's neighbours in other rows; the next is `north` away. */
static inline double off_row_terms(const ContainerStencil *w, const double *u, int north)
{
    return w->y * (u[north] + u[-north - 1]) + w->xy * (u[north + 1] + u[-north - 2]);
}

/* Without over-relaxation the old value is not read, so that it may be infinite. */
static inline double with_old_value(double rest, double omega, double old)
{
    return omega == 1 ? rest : rest + (1 - omega) * old;
}

void container_relax_face(const ContainerStencil *stencil, double omega, int n, double *u,
                          const double *rhs)
{
    ContainerStencil w = container_solved(stencil, omega);
    for (int first_y = 1; first_y <= 2; first_y++)
        for (int y = first_y; y < n - 1; y += 2) {
            double *row = u + lattice_row(n, y, 0);
            ptrdiff_t packed = container_packed_row(n, y);
            for (int first_x = y + 2; first_x > y; first_x--)
                for (int x = first_x; x < n; x += 2)
                    row[x] = with_old_value(w.centre * rhs[packed + x] +
                                                off_row_terms(&w, row + x, n - y),
                                            omega, row[x]) +
                             w.x * (row[x - 1] + row[x + 1]);
        }
}

void container_relax_edge(const ContainerStencil *stencil, double omega, int n, double *u,
                          const double *rhs)
{
    ContainerStencil w = *stencil;
    double inverse = omega / w.centre;
    for (int first_x = 2; first_x > 0; first_x--)
        for (int x = first_x; x < n; x += 2)
            u[x] =
                with_old_value(inverse * (rhs[x - 1] - w.x * (u[x - 1] + u[x + 1])), omega, u[x]);
}

void container_relax_vertex(const ContainerStencil *stencil, double omega, double *u,
                            const double *rhs)
{
    *u = with_old_value(omega * *rhs / stencil->centre, omega, *u);
}

void container_residual(int dimension, const ContainerStencil *stencil, int n, const double *u,
                        double *restrict rhs)
{
    if (dimension == FACE) {
        for (int y = 1; y < n - 1; y++) {
            const double *row = u + lattice_row(n, y, 0);
            for (int x = y + 1; x < n; x++)
                *rhs++ -= off_row_terms(stencil, row + x, n - y) +
                          stencil->x * (row[x - 1] + row[x + 1]) + stencil->centre * row[x];
        }
    } else if (dimension == EDGE) {
        for (int x = 1; x < n; x++)
            *rhs++ -= stencil->x * (u[x - 1] + u[x + 1]) + stencil->centre * u[x];
    } else {
        *rhs -= stencil->centre * *u;
    }
}

void container_set_rim(int dimension, int n, int side, const double *rim, double *u)
{
    if (dimension == EDGE) {
        u[side == 0 ? n : 0] = *rim;
    } else if (side == 2) {
        memcpy(u, rim, lattice_size(EDGE, n) * sizeof *u);
    } else {
        for (int y = 0; y <= n; u += n - y, y++)
            u[side == 0 ? n : y] = rim[y];
    }
}

void container_unpack(int dimension, int n, const double *packed, double *u)
{
    if (dimension == FACE) {
        for (int y = 1; y < n - 1; y++) {
            double *row = u + lattice_row(n, y, 0);
            for (int x = y + 1; x < n; x++)
                row[x] = *packed++;
        }
    } else if (dimension == EDGE) {
        for (int x = 1; x < n; x++)
            u[x] = *packed++;
    } else {
        *u = *packed;
    }
}
