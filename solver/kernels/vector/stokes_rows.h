/* Walking along the rows of a Stokes cell. See loops.h. */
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
