/* The Laplacian's weights on a region's bundles, and where their parts go. `cell` is a bundle's
 * first. */
#pragma once

#include "solver/multigrid/region.h"

/* In one cell a vertex has 4 terms, an edge up to 8, and a face 11. */
enum { MOST_PART_TERMS = 4 * 4 + 6 * 8 + 4 * 11 };

/* Terms of all parts, packed, so that those of a sweep take few cache lines. */
typedef struct {
    uint16_t directions[PART_CELL];
    uint8_t first[PART_CELL];
    Lanes weights[MOST_PART_TERMS];
} SurfaceTerms;

/* The plan's entries for one part of all four cells. */
typedef struct {
    int container[BUNDLE_LANES]; /* -1 if there is none */
    Extent slot[BUNDLE_LANES];
} PlannedPart;

typedef struct {
    PartSet shared;    /* by any of its cells */
    PartSet reordered; /* those with a container that is not in the ascending orientation */
    PlannedPart parts[PART_CELL];
    BundleStencil solved;
    SurfaceTerms leaving, used;
    BundleStencil interior;
} BundleStencils;

/* One for each bundle; the region's `own`. */
void *poisson_stencils_build(const Region *region);

static inline const BundleStencils *poisson_stencils(const Region *region, int cell)
{
    return (const BundleStencils *)region->own + cell / BUNDLE_LANES;
}

static inline BundleTerms surface_terms(const SurfaceTerms *terms, Part part)
{
    return (BundleTerms){terms->weights + terms->first[part], terms->directions[part]};
}
