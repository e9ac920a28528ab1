/* The weights of B, B^T and C on a region's cells. `cell` counts among its own. */
#pragma once

#include "solver/multigrid/region.h"

/* In one cell a vertex has 4 terms, an edge up to 8, and a face 11. */
enum { MOST_SURFACE_TERMS = 4 * 4 + 6 * 8 + 4 * 11 };

typedef struct {
    double gradient[FORWARD_COUNT][3]; /* as in StokesRows */
    double stabilisation;              /* C over A, with one interval */
    double diagonal[PART_LIMIT];       /* of C on each part, from all the cells that have it */
    uint8_t first_term[PART_LIMIT];
    StokesTerm terms[MOST_SURFACE_TERMS];
} StokesStencils;

/* One for each cell; the region's `own`. */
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
    return (StokesRows){&region->stencils[cell].of[PART_CELL],
                        own->gradient,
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
    return (StokesPart){own->terms + own->first_term[part],
                        own->first_term[part + 1] - own->first_term[part],
                        region->stencils[cell].of[part].leaving,
                        spacing,
                        own->stabilisation * spacing * spacing,
                        divergence * region->masses.cells[cell].mass *
                            region->masses.fractions[part] * spacing * spacing};
}
