#include "solver/multigrid/data.h"

#include "solver/multigrid/interface.h"

#include <math.h>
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
             lattice_advance(&w)) {
            double values[MOST_COMPONENTS];
            problem->boundary(problem->data, lattice_position(own, level->n, w.node), values);
            double *node = level->u.cells[cell] + *index++;
            for (size_t i = 0; i < (size_t)region->equation->primal; i++)
                node[i] = values[i];
        }
    }
}

void data_impose_boundary(Region *region)
{
    const Mesh *mesh = region->setup.layout->mesh;
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        data_set_boundary(region, cell, mesh->boundary[region->plan.cells[cell].id]);
    interface_gather_finest(region);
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

void data_at_node(const Region *region, int cell, size_t node, double values[MOST_COMPONENTS])
{
    int components = equation_components(region->equation);
    for (int i = 0; i < components; i++) {
        values[i] = (region_finest(region)->u.cells[cell] + (size_t)region->stride * node)[i];
        if (i >= region->equation->primal)
            values[i] -= region->multiplier_mean;
    }
}

bool data_probe(const Region *region, Point at, double values[MOST_COMPONENTS])
{
    const Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        Point corners[4];
        region_corners(region, cell, corners);
        Node node;
        if (find_node(corners, level->n, at, &node)) {
            data_at_node(region, cell, (size_t)lattice_index(level->n, node), values);
            return true;
        }
    }
    return false;
}

double *data_interior_residual(const Region *region, int cell)
{
    const Level *level = region_finest(region);
    int first = region_bundle(region, cell);
    memset(region->scratch, 0, region_array_values(region, level->n) * sizeof(double));
    region->steps->interior_residual(region, level, first, level->u.cells[first],
                                     level_right_side(level, first), region->scratch);
    return region->scratch + region_lane_offset(region, cell);
}

const double *data_last_residual(const Region *region, int cell)
{
    double *residual = data_interior_residual(region, cell);
    interface_scatter_totals(region, region_finest(region), interface_all(region), cell, residual);
    return residual;
}
