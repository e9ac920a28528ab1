/* The rows of a cell's array that a stencil touches. */
#pragma once

#include "solver/kernels/lattice.h"

/* Offsets of a row and of its six neighbours: node x of each is at its offset plus x. */
typedef struct {
    ptrdiff_t own, north, south, up, down, up_north, down_south;
} Rows;

/* `own` is lattice_row(n, y, z). */
static inline Rows rows_at(ptrdiff_t own, int n, int y, int z)
{
    ptrdiff_t up = own + (ptrdiff_t)lattice_size(FACE, n - z - 1);
    ptrdiff_t down = own - (ptrdiff_t)lattice_size(FACE, n - z);
    return (Rows){own, own + n - y, own - (n - y + 1), up, down, up + n - y, down - (n - y + 1)};
}

/* The same, without knowing that. */
static inline Rows rows_around(int n, int y, int z)
{
    return rows_at(lattice_row(n, y, z), n, y, z);
}

/* From a node of the row to its neighbours, by forward direction from DX on. */
typedef struct {
    ptrdiff_t forward[FORWARD_COUNT], backward[FORWARD_COUNT];
} Steps;

static inline Steps rows_steps(Rows rows)
{
    Rows to = {0,
               rows.north - rows.own,
               rows.south - rows.own,
               rows.up - rows.own,
               rows.down - rows.own,
               rows.up_north - rows.own,
               rows.down_south - rows.own};
    return (Steps){
        {1, to.north, to.up, to.north + 1, to.up_north, to.up + 1, to.up_north + 1},
        {-1, to.south, to.down, to.south - 1, to.down_south, to.down - 1, to.down_south - 1}};
}
