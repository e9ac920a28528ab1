/* Kernels for the Laplacian on a bundle: four cells in one array, which holds their values side by
 * side at each node. One vector then holds a node of all four, so that short rows and strided faces
 * waste none of it. Each cell gets the bits that cell.h and ghost_map.h give it alone.
 *
 * A NULL right-hand side `f` stands for zero. A lane without a cell has weights of zero. */
#pragma once

#include "solver/kernels/ghost_map.h"

enum { BUNDLE_LANES = 4 };

/* One number for each cell. */
typedef struct {
    double of[BUNDLE_LANES];
} Lanes;

/* Of the interiors: the centre and the forward directions. The backward ones are the same. */
typedef struct {
    Lanes weight[1 + FORWARD_COUNT];
    bool has_seven_points; /* in every lane */
} BundleStencil;

/* Some terms of a part's rows: a weight for each of the `directions`, in their order. */
typedef struct {
    const Lanes *weights;
    unsigned directions;
} BundleTerms;

/* A vertex, edge or face of the four cells. */
typedef struct {
    const GhostMap *map; /* of its ascending orientation */
    /* By lane: the container's values, or the cell's share of its rows; NULL if it has none. */
    double *values[BUNDLE_LANES];
    /* The map of each one's own orientation; or NULL, if they all have that of `map`. */
    const GhostMap *const *oriented;
} BundlePart;

typedef struct {
    /* cell_relax, with the weights of stencil_solved for this omega. */
    void (*relax)(const BundleStencil *solved, double omega, int n, double *u, const double *f);

    /* As in cell.h. */
    void (*residual)(const BundleStencil *stencil, int n, const double *u, const double *f,
                     double *residual);
    Lanes (*residual_squared)(const BundleStencil *stencil, int n, const double *u,
                              const double *f);
    void (*restrict_residual)(const BundleStencil *stencil, int n, const double *u, const double *f,
                              double *coarse);
    void (*prolong)(int n, const double *coarse, double *fine);

    /* ghost_map_store, ghost_map_defect, and the second followed by ghost_map_restrict. */
    void (*store_part)(const BundlePart *part, double *u);
    void (*part_defect)(const BundlePart *part, BundleTerms terms, const double *u,
                        const double *f);
    void (*restrict_part)(const GhostMap *map, BundleTerms terms, const double *u, const double *f,
                          double *coarse);
} BundleKernels;

/* All give the same bits. */
extern const BundleKernels BUNDLE_BASELINE, BUNDLE_AVX2, BUNDLE_AVX512;
