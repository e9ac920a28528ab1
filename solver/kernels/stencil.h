/* P1 stencils of the Laplacian on a refined cell.
 *
 * The stiffness matrix on n intervals is these weights divided by n. The solver multiplies each
 * level's equations by n instead, so one set of weights serves every level. */
#pragma once

#include "solver/kernels/lattice.h"
#include "solver/support/point.h"

/* What one cell adds to the matrix row of a node inside one of its parts. For the cell's interior
 * that is the whole row; on a face it is the half stencil. */
typedef struct {
    double weight[DIRECTION_COUNT];
    uint16_t used;    /* bit d: the weight in direction d is not zero */
    uint16_t leaving; /* those used directions that leave the part and its rim */
} Stencil;

/* For a cell with these corners. */
Stencil stencil_of_part(const Point corners[4], Part part);

/* What one cell adds to the first derivatives in a node's rows, on a lattice of one interval: the
 * integrals of the node's own function times each neighbour's gradient, and the other way round. */
typedef struct {
    Point of_neighbour[DIRECTION_COUNT], of_own[DIRECTION_COUNT];
    uint16_t used;
} Derivatives;

/* For a cell with these corners. */
Derivatives stencil_derivatives(const Point corners[4], Part part);

/* The fraction of an interior node's lumped mass that a node inside `part` has in this cell. */
double stencil_mass_fraction(Part part);

/* That for every part. */
void stencil_mass_fractions(double fractions[PART_LIMIT]);

/* The direction that runs along a cell's edge from one corner to another. */
int stencil_direction(int from_corner, int to_corner);

/* True if only the centre and the six axis directions are used, as on Kuhn cells. */
bool stencil_has_seven_points(const Stencil *stencil);

/* The weights that give a node's value, over-relaxed by omega: of its right-hand side at the
 * centre, and of its neighbours elsewhere. It also keeps 1 - omega of its old value. */
Stencil stencil_solved(const Stencil *stencil, double omega);
