#include "solver/multigrid/data.h"

#include "solver/kernels/cell.h"
#include "solver/multigrid/interface.h"
#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void data_set_boundary(Region *region, int cell, PartSet parts)
{
    const Problem *problem = region->setup.problem;
    Level *level = region_finest(region);
    Point corners[4];
    region_corners(region, cell, corners);
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        if (!parts_hold(parts, part))
            continue;
        /* Positions come from the container's own corners, so that all cells get the same bits. */
        Orientation orientation =
            mesh_orientation(region->setup.layout->mesh, region->plan.cells[cell].id, part);
        Point own[4] = {{0}};
        for (int i = 0; i <= orientation.dimension; i++)
            own[i] = corners[orientation.corner[i]];
        const int32_t *index = ghost_map_get(&level->ghost_maps, orientation)->reach[CENTRE];
        for (Walk w = lattice_walk(orientation.dimension, level->n, true); w.more;
             lattice_advance(&w))
            level->u.cells[cell][*index++] =
                problem->boundary(problem->data, lattice_position(own, level->n, w.node));
    }
}

void data_impose_boundary(Region *region)
{
    const Mesh *mesh = region->setup.layout->mesh;
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        data_set_boundary(region, cell, mesh->boundary[region->plan.cells[cell].id]);
    interface_gather_finest(region);
}

void data_freeze_flux(Region *region)
{
    Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        const PlannedCell *planned = &region->plan.cells[cell];
        for (Part part = PART_FIRST; part < PART_CELL; part++) {
            if (!parts_hold(planned->sharing.on_cut & planned->sharing.unknown, part))
                continue;
            if (!level->f[cell])
                level->f[cell] = kernels_array(lattice_size(CELL, level->n));
            const GhostMap *map =
                ghost_map_get(&level->ghost_maps, planned->parts[part].orientation);
            const Stencil *stencil = &region->stencils[cell].of[part];
            double *flux = region->scratch;
            ghost_map_defect(map, stencil, stencil->used, level->u.cells[cell], NULL, flux);
            for (size_t i = 0; i < map->inner_size; i++)
                flux[i] = -flux[i];
            ghost_map_scatter(map, flux, level->f[cell]);
        }
    }
}

void data_drop_flux(Region *region)
{
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        if (region->plan.cells[cell].sharing.on_cut)
            region_set_source(region, cell);
}

/* The exact values of the row that begins at `first`, in the scratch array. */
static const double *exact_row(const Region *region, const Point corners[4], Node first)
{
    const Problem *problem = region->setup.problem;
    int n = region_finest(region)->n;
    Point step = point_add((Point){0, 0, 0}, 1.0 / n, point_minus(corners[1], corners[0]));
    if (problem->boundary_line)
        problem->boundary_line(problem->data, lattice_position(corners, n, first), step,
                               n + 1 - first.x, region->scratch);
    else
        for (Node node = first; node.x <= n; node.x++)
            region->scratch[node.x - first.x] =
                problem->boundary(problem->data, lattice_position(corners, n, node));
    return region->scratch;
}

Deviation data_deviation(const Region *region)
{
    const Level *level = region_finest(region);
    Deviation deviation = {0};
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        Point corners[4];
        region_corners(region, cell, corners);
        const double *u = level->u.cells[cell];
        double squares = 0;
        for (int z = 0; z <= level->n; z++)
            for (int y = z; y <= level->n; y++) {
                const double *exact = exact_row(region, corners, (Node){y, y, z});
                for (int x = y; x <= level->n; x++) {
                    double error = fabs(*u++ - *exact++);
                    squares += error * error;
                    deviation.largest = error > deviation.largest ? error : deviation.largest;
                }
            }
        if (isnan(squares))
            deviation.largest = HUGE_VAL;
        deviation.squared_integral +=
            squares * fabs(point_determinant(corners)) / 6 / (double)lattice_size(CELL, level->n);
    }
    return deviation;
}

void data_weights(const Point corners[4], Point at, double weights[4])
{
    for (int i = 0; i < 4; i++) {
        Point moved[4] = {corners[0], corners[1], corners[2], corners[3]};
        moved[i] = at;
        weights[i] = point_determinant(moved) / point_determinant(corners);
    }
}

static bool find_node(const Point corners[4], int n, Point at, Node *node)
{
    double fractions[4];
    data_weights(corners, at, fractions);
    Barycentric weights;
    for (int i = 0; i < 4; i++) {
        double weight = n * fractions[i];
        if (weight < -0.5 || weight > n + 0.5 || fabs(weight - round(weight)) > 1e-6)
            return false;
        weights.of[i] = (int)lround(weight);
    }
    *node = lattice_node(weights);
    return true;
}

bool data_probe(const Region *region, Point at, double *value)
{
    const Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        Point corners[4];
        region_corners(region, cell, corners);
        Node node;
        if (find_node(corners, level->n, at, &node)) {
            *value = level->u.cells[cell][lattice_index(level->n, node)];
            return true;
        }
    }
    return false;
}

const double *data_last_residual(const Region *region, int cell)
{
    Level *level = region_finest(region);
    memset(region->scratch, 0, lattice_size(CELL, level->n) * sizeof(double));
    cell_residual(&region->stencils[cell].of[PART_CELL], level->n, level->u.cells[cell],
                  level->f[cell], region->scratch);
    interface_scatter_totals(region, level, cell, region->scratch);
    return region->scratch;
}
