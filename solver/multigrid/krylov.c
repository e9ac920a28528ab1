#include "solver/multigrid/krylov.h"

#include "solver/multigrid/interface.h"
#include "solver/multigrid/steps.h"
#include "solver/support/memory.h"

#include <stdlib.h>

static void own_unknowns(Krylov *krylov, size_t first, size_t count)
{
    KrylovRun *last = krylov->run_count > 0 ? &krylov->owned[krylov->run_count - 1] : NULL;
    if (last && last->first + last->count == first)
        last->count += count;
    else
        *APPEND(krylov->owned, krylov->run_count) = (KrylovRun){first, count};
}

/* Those of a cell's interior or of a container. `masses` are read only for a multiplier. */
static void describe_unknowns(Krylov *krylov, size_t *next, size_t nodes, double diagonal,
                              const NodeMass *masses, int index, bool owned)
{
    const Equation *equation = krylov->region->equation;
    double n = krylov->level->n;
    if (owned)
        own_unknowns(krylov, *next, nodes * (size_t)equation_components(equation));
    for (int component = 0; component < equation_components(equation); component++) {
        bool is_primal = component < equation->primal;
        for (size_t end = *next + nodes; *next < end; ++*next) {
            krylov->inverse_diagonal[*next] = is_primal ? 1 / diagonal : n * n / masses[index].mass;
            krylov->piece[*next] = is_primal ? NO_PIECE : masses[index].piece;
        }
    }
}

/* `starts` has the place of each dimension's first container. */
static void find_entries(const Krylov *krylov, int cell, const size_t starts[3])
{
    const Region *region = krylov->region;
    const PlannedCell *planned = &region->plan.cells[cell];
    size_t components = (size_t)equation_components(region->equation);
    size_t size = region_array_values(region, krylov->level->n);
    size_t start = (size_t)(cell / region->steps->lanes) * size + region_lane_offset(region, cell);
    for (size_t component = 0; component < components; component++) {
        size_t block = (size_t)cell * components + component;
        uint32_t *entries = krylov->entries + start + component;
        for (size_t i = 0; i < krylov->interior_size; i++)
            entries[krylov->interior[i]] = (uint32_t)(block * krylov->interior_size + i);
        for (PartSet left = planned->sharing.shared; left; left &= left - 1) {
            Part part = parts_first(left);
            const GhostMap *map = region_ghost_map(region, krylov->level, cell, part);
            size_t first =
                starts[part_dimension(part)] +
                ((size_t)planned->parts[part].container * components + component) * map->inner_size;
            for (size_t i = 0; i < map->inner_size; i++)
                entries[map->reach[CENTRE][i]] = (uint32_t)(first + i);
        }
    }
}

Krylov krylov_create(Region *region, Level *level, int vector_count)
{
    const Plan *plan = &region->plan;
    int n = level->n;
    Krylov krylov = {region, level, .bundle = kernels_array(region_array_values(region, n))};
    krylov.interior_size = plan->cell_count ? lattice_inner_size(CELL, n) : 0;
    krylov.interior = NEW(int32_t, krylov.interior_size);
    Walk walk = lattice_walk(CELL, n, true);
    for (size_t i = 0; i < krylov.interior_size; i++, lattice_advance(&walk))
        krylov.interior[i] = region->stride * (int32_t)lattice_index(n, walk.node);

    const int *counts = plan->container_count;
    krylov.size = (size_t)equation_components(region->equation) *
                  ((size_t)plan->cell_count * krylov.interior_size +
                   extent_values((Extent){{counts[VERTEX], counts[EDGE], counts[FACE]}}, n));
    count_as_int(krylov.size, "unknowns of a Krylov method on one rank");
    size_t entry_count = (size_t)level->u.slabs.count * region_array_values(region, n);
    krylov.entries = NEW(uint32_t, entry_count);
    for (size_t i = 0; i < entry_count; i++)
        krylov.entries[i] = (uint32_t)krylov.size;
    krylov.piece = NEW(int, krylov.size);
    krylov.inverse_diagonal = NEW(double, krylov.size);
    krylov.vectors = NEW(double, (size_t)vector_count *(krylov.size + 1));

    size_t next = 0;
    size_t starts[3];
    for (int cell = 0; cell < plan->cell_count; cell++)
        describe_unknowns(&krylov, &next, krylov.interior_size,
                          region_stencil(region, cell, PART_CELL)->weight[CENTRE],
                          region->masses.cells, cell, true);
    for (int dimension = VERTEX; dimension <= FACE; dimension++) {
        starts[dimension] = next;
        for (int i = 0; i < counts[dimension]; i++)
            describe_unknowns(&krylov, &next, lattice_inner_size(dimension, n),
                              region->container_stencils[dimension][i].centre,
                              region->masses.containers[dimension], i,
                              plan->containers[dimension][i].owned);
    }
    for (int cell = 0; cell < plan->cell_count; cell++)
        find_entries(&krylov, cell, starts);
    return krylov;
}

/* Its values in the bundle that begins with this cell, until the next call. */
static const double *spread(const Krylov *krylov, const double *vector, int cell)
{
    size_t count = region_array_values(krylov->region, krylov->level->n);
    const uint32_t *entries =
        krylov->entries + (size_t)(cell / krylov->region->steps->lanes) * count;
    double *restrict values = krylov->bundle;
    for (size_t i = 0; i < count; i++)
        values[i] = vector[entries[i]];
    return values;
}

/* Of the level's own solution if `vector` is NULL. */
static void collect_residual(const Krylov *krylov, const double *vector, double *residual)
{
    Region *region = krylov->region;
    const Equation *equation = region->equation;
    Level *level = krylov->level;
    Components all = interface_all(region);
    step_charge(region, STEP_KRYLOV_ITERATION, level->n);

    for (int cell = 0; cell < region->plan.cell_count; cell += region->steps->lanes) {
        RightSide side = vector ? (RightSide){0} : level_right_side(level, cell);
        const double *x = vector ? spread(krylov, vector, cell) : level->u.cells[cell];
        region->steps->interior_residual(region, level, cell, x, side, region->scratch);
        for (int value = 0; value < (region_bundle_end(region, cell) - cell) * all.count; value++)
            for (size_t i = 0; i < krylov->interior_size; i++)
                *residual++ = region->scratch[value + krylov->interior[i]];
        region->steps->share_residual(region, level, cell, x, side);
    }
    if (!equation->assemble_residual(region, level, !vector))
        return;
    for (int dimension = VERTEX; dimension <= FACE; dimension++) {
        size_t count = (size_t)all.count * lattice_inner_size(dimension, level->n);
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            const double *total = interface_total(region, all, dimension, i, level->n);
            for (size_t node = 0; node < count; node++)
                *residual++ = total[node];
        }
    }
}

void krylov_residual(const Krylov *krylov, double *residual)
{
    collect_residual(krylov, NULL, residual);
}

void krylov_negated_product(const Krylov *krylov, const double *vector, double *product)
{
    collect_residual(krylov, vector, product);
}

double krylov_dot(const Krylov *krylov, const double *a, const double *b, const double *scale)
{
    Sum sum = {0};
    for (int i = 0; i < krylov->run_count; i++) {
        KrylovRun run = krylov->owned[i];
        sum_merge(&sum, sum_of_products(run.count, a + run.first, b + run.first,
                                        scale ? scale + run.first : NULL));
    }
    step_reduce(krylov->region, &sum, 1);
    return sum_value(sum);
}

void krylov_finish(Krylov *krylov, const double *correction)
{
    Region *region = krylov->region;
    Level *level = krylov->level;
    bool proceeds = step_proceed(region, level, &region->operation.corrections);
    for (int cell = 0; proceeds && cell < region->plan.cell_count; cell += region->steps->lanes) {
        const double *change = spread(krylov, correction, cell);
        for (size_t i = 0; i < region_array_values(region, level->n); i++)
            level->u.cells[cell][i] += change[i];
        interface_gather(region, level, &level->u, cell);
    }
    free(krylov->bundle);
    free(krylov->interior);
    free(krylov->entries);
    free(krylov->owned);
    free(krylov->piece);
    free(krylov->inverse_diagonal);
    free(krylov->vectors);
}
