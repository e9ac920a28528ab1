#include "solver/multigrid/region.h"

#include "solver/support/memory.h"

#include <stdlib.h>
#include <string.h>

static Slabs slabs_for_bundles(const Region *region, size_t values)
{
    int lanes = region->steps->lanes;
    return slabs_create((region->plan.cell_count + lanes - 1) / lanes, values);
}

static double *place_in(Slabs *slabs, const Region *region, int cell)
{
    return slabs_array(slabs, cell / region->steps->lanes) + region_lane_offset(region, cell);
}

/* A new list of each cell's place in bundles of so many zeros, which `slabs` then holds. */
static double **arrays_create(const Region *region, size_t values, Slabs *slabs)
{
    *slabs = slabs_for_bundles(region, values);
    double **arrays = NEW(double *, region->plan.cell_count);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        arrays[cell] = place_in(slabs, region, cell);
    return arrays;
}

static size_t surface_values(const Equation *equation, int n)
{
    return (size_t)equation->surface_values * (lattice_size(CELL, n) - lattice_inner_size(CELL, n));
}

static size_t container_values(const Region *region, int dimension, int n)
{
    return (size_t)region->plan.container_count[dimension] * (size_t)region->equation->primal *
           lattice_size(dimension, n);
}

static void add_containers(const Region *region, int n, Field *field)
{
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        field->containers[dimension] = kernels_array(container_values(region, dimension, n));
}

static Field field_create(const Region *region, int n)
{
    Field field;
    field.cells = arrays_create(region, region_array_values(region, n), &field.slabs);
    add_containers(region, n, &field);
    return field;
}

void field_zero_containers(const Region *region, Field *field, int n)
{
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        memset(field->containers[dimension], 0,
               container_values(region, dimension, n) * sizeof(double));
}

static void field_clear(Field *field)
{
    free(field->cells);
    slabs_clear(&field->slabs);
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        free(field->containers[dimension]);
    *field = (Field){0};
}

int region_find_cell(const Region *region, CellId cell)
{
    int count = 0;
    const CellId *cells = layout_cells(region->setup.layout, region->setup.rank, &count);
    return sorted_find(cells, count, cell);
}

static ContainerStencil sum_stencils(const Region *region, int dimension,
                                     const Container *container)
{
    const Mesh *mesh = region->setup.layout->mesh;
    ContainerStencil sum = {0};
    for (int i = 0; i < container->share_count; i++) {
        const Share *share = &region->plan.shares[container->first_share + i];
        Point corners[4];
        mesh_corners(mesh, share->cell, corners);
        int local = region_find_cell(region, share->cell);
        Stencil stencil = local < 0 ? stencil_of_part(corners, share->part)
                                    : *region_stencil(region, local, share->part);
        Orientation orientation = mesh_orientation(mesh, share->cell, share->part);
        const uint8_t *corner = orientation.corner;
        sum.centre += stencil.weight[CENTRE];
        if (dimension >= EDGE)
            sum.x += stencil.weight[stencil_direction(corner[0], corner[1])];
        if (dimension == FACE) {
            sum.y += stencil.weight[stencil_direction(corner[1], corner[2])];
            sum.xy += stencil.weight[stencil_direction(corner[0], corner[2])];
        }
    }
    return sum;
}

static void build_stencils(Region *region)
{
    const Plan *plan = &region->plan;
    const Layout *layout = region->setup.layout;
    int cell_count = 0;
    const CellId *cells = layout_cells(layout, region->setup.rank, &cell_count);
    region->shapes = shapes_of_cells(layout->mesh, cells, cell_count);
    region->stencils = NEW(CellStencils, region->shapes.count);
    for (int shape = 0; shape < region->shapes.count; shape++) {
        Point corners[4];
        region_corners(region, region->shapes.first[shape], corners);
        for (Part part = PART_FIRST; part < PART_LIMIT; part++)
            region->stencils[shape].of[part] = stencil_of_part(corners, part);
    }
    for (int dimension = VERTEX; dimension <= FACE; dimension++) {
        int count = plan->container_count[dimension];
        region->container_stencils[dimension] = NEW(ContainerStencil, count);
        for (int i = 0; i < count; i++)
            region->container_stencils[dimension][i] =
                sum_stencils(region, dimension, &plan->containers[dimension][i]);
    }
}

void region_corners(const Region *region, int cell, Point corners[4])
{
    mesh_corners(region->setup.layout->mesh, region->plan.cells[cell].id, corners);
}

static void build_finest(Region *region, Region *previous)
{
    Level *level = region_finest(region);
    level->u.cells = NEW(double *, region->plan.cell_count);
    level->u.slabs = slabs_for_bundles(region, region_array_values(region, level->n));
    level->f = NEW(double *, region->plan.cell_count);
    level->divergence = NEW(double, region->plan.cell_count);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        level->u.cells[cell] = place_in(&level->u.slabs, region, cell);
        region_fill_cell(region, cell, previous);
    }
    region_destroy(previous);
    add_containers(region, level->n, &level->u);
}

/* Several cells to a bundle, if at most a fifth of the lanes stay empty. Larger cells gain nothing,
 * since their planes leave the cache. */
static const BundleSteps *choose_steps(const Region *region)
{
    enum { MOST_BUNDLED_REFINEMENTS = 8 };
    const BundleSteps *several = region->equation->on_several_cells;
    int cells = region->plan.cell_count;
    return several && region->setup.finest <= MOST_BUNDLED_REFINEMENTS &&
                   4 * ((several->lanes - cells % several->lanes) % several->lanes) <= cells
               ? several
               : region->equation->on_single_cells;
}

Region *region_create(const RegionSetup *setup, Region *previous)
{
    Region *region = NEW(Region, 1);
    region->setup = *setup;
    const Equation *equation = region->equation = setup->problem->equation;
    region->kernels = kernels_fastest();
    if (setup->layout)
        region->plan = plan_create(setup->layout, setup->rank);
    region->steps = choose_steps(region);
    region->stride = region->steps->lanes * equation_components(equation);
    if (setup->layout)
        build_stencils(region);
    if (setup->layout && equation->multipliers > 0)
        region->masses = masses_create(setup->layout, &region->plan, setup->problem->length);
    region->own = region->steps->build ? region->steps->build(region) : NULL;

    region->levels = NEW(Level, setup->finest + 1);
    for (int refinement = setup->coarsest; refinement <= setup->finest; refinement++) {
        Level *level = &region->levels[refinement];
        level->n = level->ghost_maps.n = 1 << refinement;
        level->ghost_maps.stride = region->stride;
    }
    build_finest(region, previous);
    for (int refinement = setup->coarsest; refinement < setup->finest; refinement++) {
        Level *level = &region->levels[refinement];
        level->u = field_create(region, level->n);
        level->f = arrays_create(region, region_array_values(region, level->n), &level->f_slabs);
        level->divergence = NEW(double, region->plan.cell_count);
    }

    const Plan *plan = &region->plan;
    int n = region_finest(region)->n;
    region->buffer =
        kernels_array((size_t)equation_components(equation) * extent_values(plan->buffer, n));
    if (equation->surface_values > 0)
        region->surfaces =
            arrays_create(region, surface_values(equation, n), &region->surface_slabs);
    region->scratch =
        NEW(double, (plan->cell_count ? region_array_values(region, n) : 0) + KERNEL_PADDING);
    region->messages =
        NEW(Message, plan->message_count[PHASE_SHARES] + plan->message_count[PHASE_TOTALS]);
    return region;
}

void region_destroy(Region *region)
{
    if (!region)
        return;
    for (int cell = 0; cell < region->plan.cell_count; cell += region->steps->lanes)
        region_drop_right_side(region, cell);
    for (int refinement = region->setup.coarsest; refinement <= region->setup.finest;
         refinement++) {
        Level *level = &region->levels[refinement];
        field_clear(&level->u);
        free(level->f);
        slabs_clear(&level->f_slabs);
        free(level->divergence);
        ghost_map_cache_clear(&level->ghost_maps);
    }
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        free(region->container_stencils[dimension]);
    free(region->surfaces);
    slabs_clear(&region->surface_slabs);
    masses_clear(&region->masses);
    free(region->own);
    plan_clear(&region->plan);
    free(region->levels);
    shapes_clear(&region->shapes);
    free(region->stencils);
    free(region->buffer);
    free(region->scratch);
    free(region->messages);
    free(region->is_corrupt);
    free(region->corrupt);
    free(region);
}

double region_bytes_per_cell(const Problem *problem, int refinements)
{
    const Equation *equation = problem->equation;
    int n = 1 << refinements;
    double cell = (double)lattice_size(CELL, n);
    double values = (problem->source ? 2 : 1) * cell + 4 * (double)lattice_size(FACE, n);
    for (; n >= 1 << COARSEST_REFINEMENT; n /= 2)
        values += 2 * (double)(lattice_size(CELL, n / 2) + lattice_size(FACE, n));
    values =
        equation_components(equation) * values + (double)surface_values(equation, 1 << refinements);
    return values * sizeof(double) + equation->own_bytes + sizeof(CellStencils) +
           sizeof(PlannedCell) + 2048;
}
