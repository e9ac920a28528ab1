#include "solver/multigrid/region.h"

#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

double *region_cell_array(const Region *region, int n)
{
    return kernels_cell_array(equation_cell_values(region->equation, n));
}

static double **arrays_create(const Region *region, size_t values)
{
    double **arrays = NEW(double *, region->plan.cell_count);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        arrays[cell] = kernels_cell_array(values);
    return arrays;
}

static size_t surface_values(const Equation *equation, int n)
{
    return (size_t)equation->surface_values * (lattice_size(CELL, n) - lattice_inner_size(CELL, n));
}

static void arrays_destroy(const Region *region, double **arrays)
{
    for (int cell = 0; arrays && cell < region->plan.cell_count; cell++)
        free(arrays[cell]);
    free(arrays);
}

static size_t container_values(const Region *region, int dimension, int n)
{
    return (size_t)region->plan.container_count[dimension] * (size_t)region->equation->primal *
           lattice_size(dimension, n);
}

static Field field_over(const Region *region, int n, double **cells)
{
    Field field = {.cells = cells};
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        field.containers[dimension] = kernels_array(container_values(region, dimension, n));
    return field;
}

Field field_create(const Region *region, int n)
{
    return field_over(region, n, arrays_create(region, equation_cell_values(region->equation, n)));
}

void field_clear(const Region *region, Field *field)
{
    arrays_destroy(region, field->cells);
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

/* A new array for a cell, with the problem's starting guess. */
static double *first_values(const Region *region, int cell)
{
    const Problem *problem = region->setup.problem;
    int n = region_finest(region)->n;
    double *values = region_cell_array(region, n);
    Point corners[4];
    region_corners(region, cell, corners);
    double *node = values;
    for (Walk w = lattice_walk(CELL, n, false); problem->guess && w.more;
         lattice_advance(&w), node += equation_components(region->equation)) {
        double guess[MOST_COMPONENTS];
        problem->guess(problem->guess_data, lattice_position(corners, n, w.node), guess);
        for (int i = 0; i < equation_components(region->equation); i++)
            node[i] = guess[i];
    }
    return values;
}

void region_set_source(Region *region, int cell)
{
    const Problem *problem = region->setup.problem;
    Level *level = region_finest(region);
    int n = level->n;
    free(level->f[cell]);
    level->f[cell] = NULL;
    if (!problem->source)
        return;

    Point corners[4];
    region_corners(region, cell, corners);
    double mass[PART_LIMIT] = {0};
    for (Part part = PART_FIRST; part < PART_LIMIT; part++)
        mass[part] = stencil_mass_fraction(part) * fabs(point_determinant(corners)) / n / n;
    double *f = level->f[cell] = region_cell_array(region, n);
    for (Walk w = lattice_walk(CELL, n, false); w.more;
         lattice_advance(&w), f += equation_components(region->equation)) {
        double source[MOST_COMPONENTS];
        problem->source(problem->data, lattice_position(corners, n, w.node), source);
        for (int i = 0; i < region->equation->primal; i++)
            f[i] = mass[lattice_part(n, w.node)] * source[i];
    }
}

static double *take(double **array)
{
    double *taken = *array;
    *array = NULL;
    return taken;
}

static void build_finest(Region *region, Region *previous)
{
    Level *level = region_finest(region);
    double **u = NEW(double *, region->plan.cell_count);
    level->f = NEW(double *, region->plan.cell_count);
    level->divergence = NEW(double, region->plan.cell_count);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        int old = previous ? region_find_cell(previous, region->plan.cells[cell].id) : -1;
        if (old >= 0) {
            u[cell] = take(&region_finest(previous)->u.cells[old]);
            level->f[cell] = take(&region_finest(previous)->f[old]);
            level->divergence[cell] = region_finest(previous)->divergence[old];
        }
        if (!u[cell]) {
            u[cell] = first_values(region, cell);
            region_set_source(region, cell);
        }
    }
    region_destroy(previous);
    level->u = field_over(region, level->n, u);
}

Region *region_create(const RegionSetup *setup, Region *previous)
{
    Region *region = NEW(Region, 1);
    region->setup = *setup;
    const Equation *equation = region->equation = setup->problem->equation;
    region->kernels = kernels_fastest();
    if (setup->layout)
        region->plan = plan_create(setup->layout, setup->rank);
    build_stencils(region);
    if (setup->layout && equation->multipliers > 0)
        region->masses = masses_create(setup->layout, &region->plan, setup->problem->length);
    region->own = equation->build(region);

    region->levels = NEW(Level, setup->finest + 1);
    for (int refinement = setup->coarsest; refinement <= setup->finest; refinement++) {
        Level *level = &region->levels[refinement];
        level->n = level->ghost_maps.n = 1 << refinement;
        level->ghost_maps.components = equation_components(equation);
    }
    build_finest(region, previous);
    for (int refinement = setup->coarsest; refinement < setup->finest; refinement++) {
        Level *level = &region->levels[refinement];
        level->u = field_create(region, level->n);
        level->f = arrays_create(region, equation_cell_values(equation, level->n));
        level->divergence = NEW(double, region->plan.cell_count);
    }

    const Plan *plan = &region->plan;
    int n = region_finest(region)->n;
    region->buffer =
        kernels_array((size_t)equation_components(equation) * extent_values(plan->buffer, n));
    if (equation->surface_values > 0)
        region->surfaces = arrays_create(region, surface_values(equation, n));
    region->scratch = kernels_array(plan->cell_count ? equation_cell_values(equation, n) : 0);
    region->messages =
        NEW(Message, plan->message_count[PHASE_SHARES] + plan->message_count[PHASE_TOTALS]);
    return region;
}

void region_destroy(Region *region)
{
    if (!region)
        return;
    for (int refinement = region->setup.coarsest; refinement <= region->setup.finest;
         refinement++) {
        Level *level = &region->levels[refinement];
        field_clear(region, &level->u);
        arrays_destroy(region, level->f);
        free(level->divergence);
        ghost_map_cache_clear(&level->ghost_maps);
    }
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        free(region->container_stencils[dimension]);
    arrays_destroy(region, region->surfaces);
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
    memory_poison(level->u.cells[local], equation_cell_values(region->equation, level->n));
    free(take(&level->u.cells[local]));
    free(take(&level->f[local]));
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
