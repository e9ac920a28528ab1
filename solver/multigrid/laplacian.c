#include "solver/multigrid/laplacian.h"

#include "solver/multigrid/corruption.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/steps.h"

#include <string.h>

/* Refreshes a container's ghosts from the containers on its rim. */
static void set_rim(const Region *region, const Level *level, int dimension, int index)
{
    int n = level->n;
    const int *rim = region->plan.containers[dimension][index].rim;
    double *u = field_container(region, &level->u, dimension, index, n);
    for (int side = 0; dimension > VERTEX && side <= dimension; side++)
        for (size_t i = 0; rim[side] >= 0 && i < (size_t)region->equation->primal; i++)
            container_set_rim(dimension, n, side,
                              field_container(region, &level->u, dimension - 1, rim[side], n) +
                                  i * lattice_size(dimension - 1, n),
                              u + i * lattice_size(dimension, n));
}

/* Turns a container's assembled right-hand sides into its residuals. */
static void container_residuals(const Region *region, const Field *x, int dimension, int index,
                                int n, double *rhs)
{
    const double *u = field_container(region, x, dimension, index, n);
    for (size_t i = 0; i < (size_t)region->equation->primal; i++)
        container_residual(dimension, &region->container_stencils[dimension][index], n,
                           u + i * lattice_size(dimension, n),
                           rhs + i * lattice_inner_size(dimension, n));
}

static bool is_reached_by_corruption(const Region *region, const Level *level, int dimension,
                                     int index, const double *rhs)
{
    if (region->corruption_limit == 0)
        return false;
    size_t count = (size_t)region->equation->primal * lattice_inner_size(dimension, level->n);
    container_residuals(region, &level->u, dimension, index, level->n,
                        memcpy(region->scratch, rhs, count * sizeof *rhs));
    return corruption_reaches(region, dimension, index, region->scratch, count, 1);
}

static void relax_container(const Region *region, const Level *level, int dimension, int index)
{
    int n = level->n;
    const double *rhs = interface_total(region, interface_primal(region), dimension, index, n);
    set_rim(region, level, dimension, index);
    if (is_reached_by_corruption(region, level, dimension, index, rhs))
        return;
    double omega = region->setup.cycle.omega;
    const ContainerStencil *stencil = &region->container_stencils[dimension][index];
    double *u = field_container(region, &level->u, dimension, index, n);
    for (int i = 0; i < region->equation->primal; i++) {
        if (dimension == FACE)
            region->kernels.face_relax(stencil, omega, n, u, rhs);
        else if (dimension == EDGE)
            container_relax_edge(stencil, omega, n, u, rhs);
        else
            container_relax_vertex(stencil, omega, u, rhs);
        u += lattice_size(dimension, n);
        rhs += lattice_inner_size(dimension, n);
    }
}

bool laplacian_begin_sweep(Region *region, Level *level)
{
    step_charge(region, STEP_SWEEP, level->n);
    if (region->setup.cycle.omega != 1)
        step_charge(region, STEP_OVER_RELAX, level->n);
    if (region->corruption_limit > 0)
        step_charge(region, STEP_CHECK_INTERFACE, level->n);
    if (!interface_exchange(region, level, interface_primal(region)) ||
        !step_proceed(region, level, &region->operation.sweeps))
        return false;
    for (int dimension = VERTEX; dimension <= EDGE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++)
            if (!region->plan.containers[dimension][i].is_fixed)
                relax_container(region, level, dimension, i);
    return true;
}

void laplacian_relax_faces(const Region *region, Level *level, int cell)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (unsigned corner = 4; corner-- > 0;) {
        Part face = PART_CELL & ~(1U << corner);
        if (!parts_hold(planned->sharing.unknown & planned->sharing.leading, face))
            continue;
        int index = planned->parts[face].container;
        interface_sum_face(region, interface_primal(region), index, level->n);
        relax_container(region, level, FACE, index);
    }
}

void laplacian_refresh_ghosts(const Region *region, Level *level, int cell)
{
    laplacian_relax_faces(region, level, cell);
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.unknown; left; left &= left - 1) {
        const CellPart *part = &planned->parts[parts_first(left)];
        ghost_map_store(ghost_map_get(&level->ghost_maps, part->orientation),
                        region->equation->primal,
                        field_container(region, &level->u, part->orientation.dimension,
                                        part->container, level->n),
                        level->u.cells[cell]);
    }
}

bool laplacian_container_residuals(Region *region, Level *level)
{
    Components primal = interface_primal(region);
    if (!interface_exchange(region, level, primal))
        return false;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            if (dimension == FACE)
                interface_sum_face(region, primal, i, level->n);
            container_residuals(region, &level->u, dimension, i, level->n,
                                interface_total(region, primal, dimension, i, level->n));
        }
    return true;
}
