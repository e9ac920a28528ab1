#include "solver/multigrid/cg.h"

#include "solver/kernels/cell.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/operators.h"
#include "solver/multigrid/steps.h"
#include "solver/support/memory.h"

#include <stdlib.h>

/* The vectors list a rank's unknowns: the cells' interiors, then the containers by dimension. */
typedef struct {
    Region *region;
    Level *level;
    size_t size, interior_size;
    int32_t *interior; /* where a cell's array holds each interior node */
    bool *owned;
    double *inverse_diagonal, *residual, *direction, *image, *correction;
    Field field; /* a vector in containers, with zero Dirichlet values */
} Krylov;

static void describe_unknowns(Krylov *cg, size_t *next, size_t count, double diagonal, bool owned)
{
    for (size_t end = *next + count; *next < end; ++*next) {
        cg->inverse_diagonal[*next] = 1 / diagonal;
        cg->owned[*next] = owned;
    }
}

static Krylov krylov_create(Region *region, Level *level)
{
    const Plan *plan = &region->plan;
    int n = level->n;
    Krylov cg = {.region = region, .level = level, .field = field_create(region, n)};
    cg.interior_size = plan->cell_count ? lattice_inner_size(CELL, n) : 0;
    cg.interior = NEW(int32_t, cg.interior_size);
    Walk walk = lattice_walk(CELL, n, true);
    for (size_t i = 0; i < cg.interior_size; i++, lattice_advance(&walk))
        cg.interior[i] = (int32_t)lattice_index(n, walk.node);

    const int *counts = plan->container_count;
    cg.size = (size_t)plan->cell_count * cg.interior_size +
              extent_values((Extent){{counts[VERTEX], counts[EDGE], counts[FACE]}}, n);
    cg.owned = NEW(bool, cg.size);
    cg.inverse_diagonal = NEW(double, 5 * cg.size);
    cg.residual = cg.inverse_diagonal + cg.size;
    cg.direction = cg.residual + cg.size;
    cg.image = cg.direction + cg.size;
    cg.correction = cg.image + cg.size;

    size_t next = 0;
    for (int cell = 0; cell < plan->cell_count; cell++)
        describe_unknowns(&cg, &next, cg.interior_size,
                          region->stencils[cell].of[PART_CELL].weight[CENTRE], true);
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < counts[dimension]; i++)
            describe_unknowns(&cg, &next, lattice_inner_size(dimension, n),
                              region->container_stencils[dimension][i].centre,
                              plan->containers[dimension][i].owned);
    return cg;
}

static void krylov_clear(Krylov *cg)
{
    field_clear(cg->region, &cg->field);
    free(cg->interior);
    free(cg->owned);
    free(cg->inverse_diagonal);
}

/* Spreads a vector over the containers and ghost layers of `cg->field`. */
static void spread(Krylov *cg, const double *vector)
{
    const Region *region = cg->region;
    int n = cg->level->n;
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        for (size_t i = 0; i < cg->interior_size; i++)
            cg->field.cells[cell][cg->interior[i]] = *vector++;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            container_unpack(dimension, n, vector, field_container(&cg->field, dimension, i, n));
            interface_set_rim(region, &cg->field, dimension, i, n);
            vector += lattice_inner_size(dimension, n);
        }
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        interface_store(region, cg->level, &cg->field, cell);
}

/* vector = f - A x */
static void collect_residual(const Krylov *cg, const Field *x, double **f, double *vector)
{
    Region *region = cg->region;
    int n = cg->level->n;
    step_charge(region, STEP_CG_ITERATION, n);

    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        cell_residual(&region->stencils[cell].of[PART_CELL], n, x->cells[cell], f ? f[cell] : NULL,
                      region->scratch);
        for (size_t i = 0; i < cg->interior_size; i++)
            *vector++ = region->scratch[cg->interior[i]];
        interface_share(region, cg->level, x->cells[cell], f ? f[cell] : NULL, cell);
    }
    if (!operator_container_residuals(region, cg->level, x))
        return;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            const double *total = interface_total(region, dimension, i, n);
            for (size_t node = 0; node < lattice_inner_size(dimension, n); node++)
                *vector++ = total[node];
        }
}

/* The sum of a b over all ranks, or of a b scale if `scale` is given. */
static double dot(const Krylov *cg, const double *a, const double *b, const double *scale)
{
    Sum sum = {0};
    for (size_t i = 0; i < cg->size; i++)
        if (cg->owned[i])
            sum_add(&sum, a[i] * b[i] * (scale ? scale[i] : 1));
    step_reduce(cg->region, &sum, 1);
    return sum_value(sum);
}

static void apply_correction(Krylov *cg)
{
    Level *level = cg->level;
    spread(cg, cg->correction);
    for (int cell = 0; cell < cg->region->plan.cell_count; cell++) {
        for (size_t i = 0; i < lattice_size(CELL, level->n); i++)
            level->u.cells[cell][i] += cg->field.cells[cell][i];
        interface_gather(cg->region, level, &level->u, cell);
    }
}

void cg_solve(Region *region, int refinement, double tolerance, int most_iterations,
              int *iterations)
{
    Level *level = &region->levels[refinement];
    if (region->is_interrupted)
        return;
    Krylov cg = krylov_create(region, level);
    collect_residual(&cg, &level->u, level->f, cg.residual);
    double rho = dot(&cg, cg.residual, cg.residual, cg.inverse_diagonal);
    double goal = tolerance * tolerance * rho;
    double beta = 0;

    int done = 0;
    for (; done < most_iterations && (rho > goal || region->script) && !region->is_interrupted;
         done++) {
        for (size_t i = 0; i < cg.size; i++)
            cg.direction[i] = cg.inverse_diagonal[i] * cg.residual[i] + beta * cg.direction[i];
        spread(&cg, cg.direction);
        collect_residual(&cg, &cg.field, NULL, cg.image); /* image = -A direction */
        double alpha = -rho / dot(&cg, cg.direction, cg.image, NULL);
        for (size_t i = 0; i < cg.size; i++) {
            cg.correction[i] += alpha * cg.direction[i];
            cg.residual[i] += alpha * cg.image[i];
        }
        double previous = rho;
        rho = dot(&cg, cg.residual, cg.residual, cg.inverse_diagonal);
        beta = rho / previous;
    }
    if (iterations)
        *iterations += done;
    if (step_proceed(region, level, &region->operation.corrections))
        apply_correction(&cg);
    krylov_clear(&cg);
}
