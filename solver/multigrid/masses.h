/* A rank's lumped masses, with which a multiplier is averaged over the pieces of a layout. They are
 * scaled as the equations are: on n intervals a node's is its figure here over n^2, and all those
 * of a piece add up to n times its volume. */
#pragma once

#include "solver/mesh/pieces.h"
#include "solver/mesh/plan.h"

typedef struct {
    double mass; /* of each inner node */
    int piece;
} NodeMass;

typedef struct {
    NodeMass *cells, *containers[3];
    double fractions[PART_LIMIT]; /* of a cell's figure, that is its share on each part */
    int piece_count;              /* that are enclosed by Dirichlet values */
    double *volumes, whole_volume;
} Masses;

/* `length` is the problem's. */
Masses masses_create(const Layout *layout, const Plan *plan, double length);
void masses_clear(Masses *masses);
