/* The weights of B, B^T and C on a region's cells. `cell` counts among its own. */
#pragma once

#include "solver/multigrid/region.h"

/* In one cell a vertex has 4 terms, an edge up to 8, and a face 11. */
enum { MOST_SURFACE_TERMS = 4 * 4 + 6 * 8 + 4 * 11 };

/* What the cells of one shape have in common. */
typedef struct {
    double gradient[FORWARD_COUNT][3]; /* as in StokesRows */
    uint8_t first_term[PART_CELL];
    uint16_t directions[PART_CELL];
    StokesTerm terms[MOST_SURFACE_TERMS];
} StokesShape;

typedef struct {
    const StokesShape *shape;
    double stabilisation;        /* C over A, with one interval */
    double diagonal[PART_LIMIT]; /* of C on each part, from all the cells that have it */
} StokesStencils;

/* One for each cell, and then the shapes; the region's `own`. */
void *stokes_stencils_build(const Region *region);

static inline const StokesStencils *stokes_stencils(const Region *region, int cell)
{
    return (const StokesStencils *)region->own + cell;
}

/* On a level of n intervals, for a right-hand side with this divergence. */
static inline StokesRows stokes_interior(const Region *region, int cell, int n, double divergence)
{
    const StokesStencils *own = stokes_stencils(region, cell);
    double spacing = 1.0 / n;
    return (StokesRows){region_stencil(region, cell, PART_CELL),
                        own->shape->gradient,
                        spacing,
                        own->stabilisation * spacing * spacing,
                        divergence * region->masses.cells[cell].mass * spacing * spacing,
                        region->setup.cycle.omega};
}

static inline StokesPart stokes_part(const Region *region, int cell, Part part, int n,
                                     double divergence)
{
    const StokesStencils *own = stokes_stencils(region, cell);
    double spacing = 1.0 / n;
    const StokesShape *shape = own->shape;
    return (StokesPart){shape->terms + shape->first_term[part],
                        shape->directions[part],
                        region_stencil(region, cell, part)->leaving,
                        spacing,
                        own->stabilisation * spacing * spacing,
                        divergence * region->masses.cells[cell].mass *
                            region->masses.fractions[part] * spacing * spacing};
}
