#include "solver/multigrid/region.h"

#include "solver/support/memory.h"

#include <math.h>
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

Field field_create(const Region *region, int n)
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

void field_clear(Field *field)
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
                                    : region->stencils[local].of[share->part];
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
    region->stencils = NEW(CellStencils, plan->cell_count);
    for (int cell = 0; cell < plan->cell_count; cell++) {
        Point corners[4];
        mesh_corners(region->setup.layout->mesh, plan->cells[cell].id, corners);
        for (Part part = PART_FIRST; part < PART_LIMIT; part++)
            region->stencils[cell].of[part] = stencil_of_part(corners, part);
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

static void drop_right_side(Region *region, int first)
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
    drop_right_side(region, first);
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
        drop_right_side(previous, first);
    slabs_release_before(&before->u.slabs, old / previous->steps->lanes);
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
        CellId id = region->plan.cells[cell].id;
        if (previous && region_values(previous, id)) {
            take_over(region, cell, previous, region_find_cell(previous, id));
        } else {
            set_guess(region, cell, level->u.cells[cell]);
            lump_source(region, cell);
        }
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
        drop_right_side(region, cell);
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
    free(region->stencils);
    free(region->buffer);
    free(region->scratch);
    free(region->messages);
    free(region->is_corrupt);
    free(region->corrupt);
    free(region);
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
