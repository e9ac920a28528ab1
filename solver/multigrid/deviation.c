#include "solver/multigrid/deviation.h"

#include <math.h>

static Scatter scatter_merge(Scatter a, Scatter b)
{
    if (a.volume == 0 || b.volume == 0)
        return a.volume == 0 ? b : a;
    double volume = a.volume + b.volume;
    double gap = b.mean - a.mean;
    return (Scatter){volume, a.mean + gap * b.volume / volume,
                     a.squared_integral + b.squared_integral +
                         gap * gap * a.volume * b.volume / volume,
                     fmin(a.least, b.least), fmax(a.most, b.most)};
}

Deviation deviation_merge(Deviation a, Deviation b)
{
    return (Deviation){fmax(a.largest, b.largest), a.squared_integral + b.squared_integral,
                       scatter_merge(a.multiplier, b.multiplier)};
}

double deviation_largest_of_multiplier(const Deviation *deviation)
{
    const Scatter *own = &deviation->multiplier;
    return isnan(own->mean) ? HUGE_VAL : fmax(own->most - own->mean, own->mean - own->least);
}

/* The errors of the row that begins at `first`, component by component, in the scratch array. */
static const double *row_errors(const Region *region, int cell, const Point corners[4], Node first)
{
    const Problem *problem = region->setup.problem;
    const Level *level = region_finest(region);
    int n = level->n;
    size_t count = (size_t)(n + 1 - first.x);
    size_t components = (size_t)equation_components(region->equation);
    double *errors = region->scratch;
    Point step = point_add((Point){0, 0, 0}, 1.0 / n, point_minus(corners[1], corners[0]));
    if (problem->boundary_line)
        problem->boundary_line(problem->data, lattice_position(corners, n, first), step, (int)count,
                               errors);
    for (size_t x = 0; !problem->boundary_line && x < count; x++) {
        double values[MOST_COMPONENTS];
        problem->boundary(problem->data,
                          lattice_position(corners, n, (Node){first.x + (int)x, first.y, first.z}),
                          values);
        for (size_t i = 0; i < components; i++)
            errors[i * count + x] = values[i];
    }
    size_t stride = (size_t)region->stride;
    const double *row = level->u.cells[cell] + stride * (size_t)lattice_index(n, first);
    for (size_t i = 0; i < components; i++)
        for (size_t x = 0; x < count; x++)
            errors[i * count + x] = row[stride * x + i] - errors[i * count + x];
    return errors;
}

/* The volumes that a row's first, inner and last nodes stand for. */
typedef struct {
    double first, inner, last;
    int count;
} RowWeights;

static double weight_at(const RowWeights *weights, int x)
{
    return x == 0 ? weights->first : x == weights->count - 1 ? weights->last : weights->inner;
}

static Deviation deviation_of_row(const Equation *equation, const double *errors,
                                  RowWeights weights)
{
    Deviation row = {0};
    for (int component = 0; component < equation->primal; component++)
        for (int x = 0; x < weights.count; x++, errors++) {
            row.squared_integral += weight_at(&weights, x) * *errors * *errors;
            row.largest = fabs(*errors) > row.largest ? fabs(*errors) : row.largest;
        }
    if (isnan(row.squared_integral))
        row.largest = HUGE_VAL;
    for (int x = 0; equation->multipliers > 0 && x < weights.count; x++)
        row.multiplier = scatter_merge(
            row.multiplier, (Scatter){weight_at(&weights, x), errors[x], 0, errors[x], errors[x]});
    return row;
}

Deviation deviation_of(const Region *region)
{
    int n = region_finest(region)->n;
    double shares[PART_LIMIT] = {0}; /* of a cell's determinant */
    for (Part part = PART_FIRST; part < PART_LIMIT; part++)
        shares[part] = region->equation->weighs_errors_by_mass
                           ? stencil_mass_fraction(part) / pow(n, 3)
                           : 1 / (6 * (double)lattice_size(CELL, n));
    Deviation deviation = {0};
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        Point corners[4];
        region_corners(region, cell, corners);
        double size = fabs(point_determinant(corners));
        for (int z = 0; z <= n; z++)
            for (int y = z; y <= n; y++) {
                RowWeights weights = {size * shares[lattice_part(n, (Node){y, y, z})],
                                      size * shares[lattice_part(n, (Node){y + 1, y, z})],
                                      size * shares[lattice_part(n, (Node){n, y, z})], n + 1 - y};
                deviation = deviation_merge(
                    deviation,
                    deviation_of_row(region->equation,
                                     row_errors(region, cell, corners, (Node){y, y, z}), weights));
            }
    }
    return deviation;
}
