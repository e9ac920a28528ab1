/* The finest values and right-hand sides of a region's cells. */
#include "solver/multigrid/region.h"

#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void set_guess(const Region *region, int cell, double *node)
{
    const Problem *problem = region->setup.problem;
    int n = region_finest(region)->n;
    Point corners[4];
    region_corners(region, cell, corners);
    for (Walk w = lattice_walk(CELL, n, false); problem->guess && w.more;
         lattice_advance(&w), node += region->stride) {
        double guess[MOST_COMPONENTS];
        problem->guess(problem->guess_data, lattice_position(corners, n, w.node), guess);
        for (int i = 0; i < equation_components(region->equation); i++)
            node[i] = guess[i];
    }
}

double *region_right_side(const Region *region, int cell)
{
    Level *level = region_finest(region);
    int first = region_bundle(region, cell);
    if (!level->f[first]) {
        double *f = kernels_cell_array(region_array_values(region, level->n));
        for (int other = first; other < region_bundle_end(region, first); other++)
            level->f[other] = f + region_lane_offset(region, other);
    }
    return level->f[cell];
}

void region_drop_right_side(Region *region, int first)
{
    double **f = region_finest(region)->f;
    free(f[first]);
    for (int cell = first; cell < region_bundle_end(region, first); cell++)
        f[cell] = NULL;
}

static void lump_source(const Region *region, int cell)
{
    const Problem *problem = region->setup.problem;
    int n = region_finest(region)->n;
    if (!problem->source)
        return;
    Point corners[4];
    region_corners(region, cell, corners);
    double mass[PART_LIMIT] = {0};
    for (Part part = PART_FIRST; part < PART_LIMIT; part++)
        mass[part] = stencil_mass_fraction(part) * fabs(point_determinant(corners)) / n / n;
    double *f = region_right_side(region, cell);
    for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w), f += region->stride) {
        double source[MOST_COMPONENTS];
        problem->source(problem->data, lattice_position(corners, n, w.node), source);
        for (int i = 0; i < region->equation->primal; i++)
            f[i] = mass[lattice_part(n, w.node)] * source[i];
    }
}

void region_set_source(Region *region, int cell)
{
    int first = region_bundle(region, cell);
    region_drop_right_side(region, first);
    for (cell = first; cell < region_bundle_end(region, first); cell++)
        lump_source(region, cell);
}

/* Of one finest cell, between arrays with these strides. A `from_stride` of 0 repeats a node. */
static void copy_cell(const Region *region, const double *from, int from_stride,
                      double *restrict to, int to_stride)
{
    size_t nodes = lattice_size(CELL, region_finest(region)->n);
    int components = equation_components(region->equation);
    if (from_stride == components && to_stride == components)
        memcpy(to, from, nodes * (size_t)components * sizeof *to);
    else
        for (int i = 0; i < components; i++)
            for (size_t node = 0; node < nodes; node++)
                (to + i)[node * (size_t)to_stride] = (from + i)[node * (size_t)from_stride];
}

void region_read(const Region *region, CellId cell, double *values)
{
    copy_cell(region, region_values(region, cell), region->stride, values,
              equation_components(region->equation));
}

void region_write(Region *region, CellId cell, const double *values)
{
    static const double ZEROS[MOST_COMPONENTS];
    copy_cell(region, values ? values : ZEROS, values ? equation_components(region->equation) : 0,
              region_values(region, cell), region->stride);
}

/* Cells ascend in both regions, so the old one's memory is given back as the new one's is taken. */
static void take_over(Region *region, int cell, Region *previous, int old)
{
    Level *level = region_finest(region);
    Level *before = region_finest(previous);
    copy_cell(region, before->u.cells[old], previous->stride, level->u.cells[cell], region->stride);
    if (before->f[old])
        copy_cell(region, before->f[old], previous->stride, region_right_side(region, cell),
                  region->stride);
    level->divergence[cell] = before->divergence[old];
    int first = region_bundle(previous, old);
    if (old + 1 == region_bundle_end(previous, first))
        region_drop_right_side(previous, first);
    slabs_release_before(&before->u.slabs, old / previous->steps->lanes);
}

void region_fill_cell(Region *region, int cell, Region *previous)
{
    CellId id = region->plan.cells[cell].id;
    if (previous && region_values(previous, id)) {
        take_over(region, cell, previous, region_find_cell(previous, id));
    } else {
        set_guess(region, cell, region_finest(region)->u.cells[cell]);
        lump_source(region, cell);
    }
}

void region_lose(Region *region, CellId cell)
{
    int local = region_find_cell(region, cell);
    Level *level = region_finest(region);
    if (local < 0 || !level->u.cells[local])
        return;
    const PlannedCell *planned = &region->plan.cells[local];
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        int dimension = part_dimension(part);
        if (parts_hold(planned->sharing.unknown, part))
            memory_poison(field_container(region, &level->u, dimension,
                                          planned->parts[part].container, level->n),
                          (size_t)region->equation->primal * lattice_size(dimension, level->n));
    }
    double poison[MOST_COMPONENTS];
    memory_poison(poison, MOST_COMPONENTS);
    copy_cell(region, poison, 0, level->u.cells[local], region->stride);
    level->u.cells[local] = NULL;
}

double *region_values(const Region *region, CellId cell)
{
    int local = region_find_cell(region, cell);
    return local < 0 ? NULL : region_finest(region)->u.cells[local];
}
