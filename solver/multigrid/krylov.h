/* Vectors for a Krylov method on one level of a region. They list a rank's unknowns: the cells'
 * interiors, then the containers by dimension, each component by component. */
#pragma once

#include "solver/multigrid/region.h"

typedef struct {
    size_t first, count;
} KrylovRun;

typedef struct {
    Region *region;
    Level *level;
    size_t size, interior_size;
    int32_t *interior; /* where a cell's array holds each interior node */
    uint32_t *entries; /* for each value of each bundle, its place in a vector; `size` for a zero */
    KrylovRun *owned;  /* the unknowns that count here in sums over all ranks */
    int run_count;
    int *piece; /* NO_PIECE, except for a multiplier that is free up to a constant */
    /* The preconditioner: of the Laplacian's diagonal, and of the lumped mass for a multiplier. */
    double *inverse_diagonal;
    double *vectors;
    double *bundle; /* one bundle's values of a vector */
} Krylov;

/* With so many vectors of zeros. */
Krylov krylov_create(Region *region, Level *level, int vector_count);

static inline double *krylov_vector(const Krylov *krylov, int index)
{
    return krylov->vectors + (size_t)index * (krylov->size + 1);
}

/* These are collective. The first gives the level's residual, and the second minus the matrix times
 * a vector. The third is the sum of a b over all ranks, or of a b scale if `scale` is given. */
void krylov_residual(const Krylov *krylov, double *residual);
void krylov_negated_product(const Krylov *krylov, const double *vector, double *product);
double krylov_dot(const Krylov *krylov, const double *a, const double *b, const double *scale);

/* True while a method has to go on, after `done` iterations. */
static inline bool krylov_goes_on(const Krylov *krylov, int done, int most_iterations,
                                  bool is_above_goal)
{
    return done < most_iterations && (is_above_goal || krylov->region->script) &&
           !krylov->region->is_interrupted;
}

/* Adds a correction to the level's solution, unless the region is interrupted, and frees all. */
void krylov_finish(Krylov *krylov, const double *correction);
