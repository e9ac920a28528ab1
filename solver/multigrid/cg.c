#include "solver/multigrid/cg.h"

#include "solver/multigrid/krylov.h"

int cg_solve(Region *region, Level *level, double tolerance, int most_iterations)
{
    Krylov cg = krylov_create(region, level, 4);
    double *residual = krylov_vector(&cg, 0);
    double *direction = krylov_vector(&cg, 1);
    double *image = krylov_vector(&cg, 2);
    double *correction = krylov_vector(&cg, 3);
    krylov_residual(&cg, residual);
    double rho = krylov_dot(&cg, residual, residual, cg.inverse_diagonal);
    double goal = tolerance * tolerance * rho;
    double beta = 0;

    int done = 0;
    for (; krylov_goes_on(&cg, done, most_iterations, rho > goal); done++) {
        for (size_t i = 0; i < cg.size; i++)
            direction[i] = cg.inverse_diagonal[i] * residual[i] + beta * direction[i];
        krylov_negated_product(&cg, direction, image);
        double alpha = -rho / krylov_dot(&cg, direction, image, NULL);
        for (size_t i = 0; i < cg.size; i++) {
            correction[i] += alpha * direction[i];
            residual[i] += alpha * image[i];
        }
        double previous = rho;
        rho = krylov_dot(&cg, residual, residual, cg.inverse_diagonal);
        beta = rho / previous;
    }
    krylov_finish(&cg, correction);
    return done;
}
