#include "solver/multigrid/masses.h"

#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

static double mass_of(const Mesh *mesh, CellId cell, double length)
{
    Point corners[4];
    mesh_corners(mesh, cell, corners);
    return fabs(point_determinant(corners)) / (length * length);
}

Masses masses_create(const Layout *layout, const Plan *plan, double length)
{
    const Mesh *mesh = layout->mesh;
    Pieces pieces = pieces_enclosed(layout);
    Masses masses = {NEW(NodeMass, plan->cell_count), .piece_count = pieces.count,
                     .volumes = NEW(double, pieces.count)};
    stencil_mass_fractions(masses.fractions);
    for (CellId cell = 0; cell < mesh->cell_count; cell++) {
        double volume = layout->rank_of[cell] == NO_RANK ? 0 : mass_of(mesh, cell, length) / 6;
        masses.whole_volume += volume;
        if (pieces.of_cell[cell] != NO_PIECE)
            masses.volumes[pieces.of_cell[cell]] += volume;
    }
    for (int i = 0; i < plan->cell_count; i++)
        masses.cells[i] =
            (NodeMass){mass_of(mesh, plan->cells[i].id, length), pieces.of_cell[plan->cells[i].id]};
    for (int dimension = VERTEX; dimension <= FACE; dimension++) {
        NodeMass *sums = masses.containers[dimension] =
            NEW(NodeMass, plan->container_count[dimension]);
        for (int i = 0; i < plan->container_count[dimension]; i++) {
            const Container *container = &plan->containers[dimension][i];
            const Share *shares = &plan->shares[container->first_share];
            sums[i].piece = pieces.of_cell[shares->cell];
            for (int j = 0; j < container->share_count; j++)
                sums[i].mass +=
                    masses.fractions[shares[j].part] * mass_of(mesh, shares[j].cell, length);
        }
    }
    free(pieces.of_cell);
    return masses;
}

void masses_clear(Masses *masses)
{
    free(masses->cells);
    free(masses->volumes);
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        free(masses->containers[dimension]);
}
