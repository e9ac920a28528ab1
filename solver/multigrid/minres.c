#include "solver/multigrid/minres.h"

#include "solver/multigrid/krylov.h"
#include "solver/multigrid/steps.h"
#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Rounding leaves a part of the residual that no correction can remove: its sum over each piece. It
 * is taken out, spread by lumped mass. */
static void project(const Krylov *krylov, double *residual)
{
    Region *region = krylov->region;
    Sum *sums = NEW(Sum, region->operation.pieces);
    for (int run = 0; run < krylov->run_count; run++)
        for (size_t i = krylov->owned[run].first;
             i < krylov->owned[run].first + krylov->owned[run].count; i++)
            if (krylov->piece[i] != NO_PIECE)
                sum_add(&sums[krylov->piece[i]], residual[i]);
    step_reduce(region, sums, region->operation.pieces);
    for (size_t i = 0; i < krylov->size; i++) {
        int piece = krylov->piece[i];
        if (piece != NO_PIECE)
            residual[i] -=
                sum_value(sums[piece]) /
                (krylov->level->n * region->masses.volumes[piece] * krylov->inverse_diagonal[i]);
    }
    free(sums);
}

/* The last two of a three-term recurrence. The next takes the place of the older. */
typedef struct {
    double *last, *older;
} Recurrence;

static void advance(Recurrence *recurrence)
{
    *recurrence = (Recurrence){recurrence->older, recurrence->last};
}

typedef struct {
    double cosine, sine;
} Rotation;

/* Lanczos makes the matrix tridiagonal, with `delta` on the diagonal and `gamma` beside it, and
 * rotations make that triangular. `eta` is the norm of the preconditioned residual. */
int minres_solve(Region *region, Level *level, double tolerance, int most_iterations)
{
    Krylov k = krylov_create(region, level, 7);
    Recurrence lanczos = {krylov_vector(&k, 0), krylov_vector(&k, 1)};
    Recurrence directions = {krylov_vector(&k, 2), krylov_vector(&k, 3)};
    double *z = krylov_vector(&k, 4);
    double *image = krylov_vector(&k, 5);
    double *correction = krylov_vector(&k, 6);
    krylov_residual(&k, lanczos.last);
    project(&k, lanczos.last);
    double gamma = sqrt(krylov_dot(&k, lanczos.last, lanczos.last, k.inverse_diagonal));
    double gamma_before = 1;
    double eta = gamma;
    double goal = tolerance * gamma;
    Rotation last = {1, 0};
    Rotation older = {1, 0};

    int done = 0;
    for (; krylov_goes_on(&k, done, most_iterations, fabs(eta) > goal); done++) {
        double scale = 1 / gamma;
        for (size_t i = 0; i < k.size; i++)
            z[i] = scale * k.inverse_diagonal[i] * lanczos.last[i];
        krylov_negated_product(&k, z, image);
        double delta = -krylov_dot(&k, z, image, NULL);
        double along_last = delta / gamma;
        double along_older = gamma / gamma_before;
        for (size_t i = 0; i < k.size; i++)
            lanczos.older[i] =
                -image[i] - along_last * lanczos.last[i] - along_older * lanczos.older[i];
        advance(&lanczos);
        gamma_before = gamma;
        gamma = sqrt(krylov_dot(&k, lanczos.last, lanczos.last, k.inverse_diagonal));

        double pivot = last.cosine * delta - older.cosine * last.sine * gamma_before;
        double beside = last.sine * delta + older.cosine * last.cosine * gamma_before;
        double beyond = older.sine * gamma_before;
        double inverse = 1 / sqrt(pivot * pivot + gamma * gamma);
        older = last;
        last = (Rotation){pivot * inverse, gamma * inverse};
        for (size_t i = 0; i < k.size; i++) {
            directions.older[i] =
                inverse * (z[i] - beyond * directions.older[i] - beside * directions.last[i]);
            correction[i] += last.cosine * eta * directions.older[i];
        }
        advance(&directions);
        eta *= -last.sine;
    }
    krylov_finish(&k, correction);
    return done;
}
