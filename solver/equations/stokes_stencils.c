#include "solver/equations/stokes_stencils.h"

#include "solver/support/memory.h"

#include <math.h>

/* |T|^(2/3) / 12. All the elements of a cell have one volume. */
static double stabilisation_of(const Region *region, const Point corners[4])
{
    double side = cbrt(fabs(point_determinant(corners)) / 6) / region->setup.problem->length;
    return side * side / 12;
}

static void set_weights(double weights[3], double scale, Point point)
{
    weights[0] = scale * point.x;
    weights[1] = scale * point.y;
    weights[2] = scale * point.z;
}

/* B is -(q, div v). */
static void build_shape(const Region *region, int cell, StokesShape *own)
{
    Point corners[4];
    region_corners(region, cell, corners);
    double scale = -1 / region->setup.problem->length;
    Derivatives interior = stencil_derivatives(corners, PART_CELL);
    for (int d = 0; d < FORWARD_COUNT; d++)
        set_weights(own->gradient[d], scale, interior.of_own[DX + d]);
    uint8_t count = 0;
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        Derivatives share = stencil_derivatives(corners, part);
        own->first_term[part] = count;
        own->directions[part] = share.used;
        for (unsigned left = share.used; left; left &= left - 1) {
            StokesTerm *term = &own->terms[count++];
            int d = __builtin_ctz(left);
            term->of_pressure[PRESSURE] = region_stencil(region, cell, part)->weight[d];
            set_weights(term->of_pressure, scale, share.of_own[d]);
            set_weights(term->divergence, scale, share.of_neighbour[d]);
        }
    }
}

static StokesStencils cell_stencils(const Region *region, int cell, const StokesShape *shapes)
{
    Point corners[4];
    region_corners(region, cell, corners);
    StokesStencils own = {
        &shapes[region->shapes.of_cell[cell]], stabilisation_of(region, corners), {0}};
    own.diagonal[PART_CELL] =
        own.stabilisation * region_stencil(region, cell, PART_CELL)->weight[CENTRE];
    return own;
}

/* Sums it in the order of the cells, and tells those that are here. */
static void set_diagonal(const Region *region, const Container *container, StokesStencils *all)
{
    const Share *shares = &region->plan.shares[container->first_share];
    double sum = 0;
    for (const Share *share = shares; share < shares + container->share_count; share++) {
        Point corners[4];
        mesh_corners(region->setup.layout->mesh, share->cell, corners);
        int cell = region_find_cell(region, share->cell);
        sum += stabilisation_of(region, corners) *
               (cell < 0 ? stencil_of_part(corners, share->part)
                         : *region_stencil(region, cell, share->part))
                   .weight[CENTRE];
    }
    for (const Share *share = shares; share < shares + container->share_count; share++) {
        int cell = region_find_cell(region, share->cell);
        if (cell >= 0)
            all[cell].diagonal[share->part] = sum;
    }
}

void *stokes_stencils_build(const Region *region)
{
    const Plan *plan = &region->plan;
    StokesStencils *all = memory_zeroed((size_t)plan->cell_count * sizeof(StokesStencils) +
                                            (size_t)region->shapes.count * sizeof(StokesShape),
                                        1);
    StokesShape *shapes = (StokesShape *)(all + plan->cell_count);
    for (int shape = 0; shape < region->shapes.count; shape++)
        build_shape(region, region->shapes.first[shape], &shapes[shape]);
    for (int cell = 0; cell < plan->cell_count; cell++)
        all[cell] = cell_stencils(region, cell, shapes);
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < plan->container_count[dimension]; i++)
            set_diagonal(region, &plan->containers[dimension][i], all);
    return all;
}
