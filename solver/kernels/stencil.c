#include "solver/kernels/stencil.h"

#include <math.h>

/* An element of the lattice is a path of three unit steps, one along each axis. */
static const int AXIS_ORDERS[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                      {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

/* Weights this far below the diagonal are rounding noise around an exact zero. */
static const double NEGLIGIBLE = 1e-13;

/* The direction from vertex `from` to vertex `to` of the element that takes `axes` in order. */
static int element_direction(const int axes[3], int from, int to)
{
    static const int BY_AXES[8] = {CENTRE, DX, DY, DXY, DZ, DXZ, DYZ, DXYZ};
    unsigned steps = 0;
    for (int i = from < to ? from : to; i < (from < to ? to : from); i++)
        steps |= 1U << axes[i];
    return BY_AXES[steps] + (to < from ? FORWARD_COUNT : 0);
}

int stencil_direction(int from_corner, int to_corner)
{
    return element_direction(AXIS_ORDERS[0], from_corner, to_corner);
}

/* The part that a step in each direction reaches from inside `part`; 0 outside the cell. */
static void reached_parts(Part part, Part reached[DIRECTION_COUNT])
{
    Node sample = lattice_sample(part);
    for (int direction = 0; direction < DIRECTION_COUNT; direction++)
        reached[direction] = lattice_part(LATTICE_SAMPLE_N, lattice_step(sample, direction));
}

static bool element_is_inside(const Part reached[DIRECTION_COUNT], const int axes[3], int own)
{
    for (int other = 0; other < 4; other++)
        if (!reached[element_direction(axes, own, other)])
            return false;
    return true;
}

double stencil_mass_fraction(Part part)
{
    Part reached[DIRECTION_COUNT];
    reached_parts(part, reached);
    int elements = 0;
    for (int order = 0; order < 6; order++)
        for (int own = 0; own < 4; own++)
            elements += element_is_inside(reached, AXIS_ORDERS[order], own);
    return elements / 24.0;
}

void stencil_mass_fractions(double fractions[PART_LIMIT])
{
    for (Part part = PART_FIRST; part < PART_LIMIT; part++)
        fractions[part] = stencil_mass_fraction(part);
}

/* The gradients of x, y and z, times the determinant that it gives. */
static double lattice_normals(const Point corners[4], Point normals[3])
{
    Point path[3];
    for (int axis = 0; axis < 3; axis++)
        path[axis] = point_minus(corners[axis + 1], corners[axis]);
    for (int axis = 0; axis < 3; axis++)
        normals[axis] = point_cross(path[(axis + 1) % 3], path[(axis + 2) % 3]);
    return point_dot(path[0], normals[0]);
}

/* Those of an element's four functions, likewise. */
static void element_gradients(const int axes[3], const Point normals[3], Point gradients[4])
{
    gradients[0] = point_minus((Point){0, 0, 0}, normals[axes[0]]);
    gradients[1] = point_minus(normals[axes[0]], normals[axes[1]]);
    gradients[2] = point_minus(normals[axes[1]], normals[axes[2]]);
    gradients[3] = normals[axes[2]];
}

/* Adds the rows of every element of one shape that has the node as a vertex. */
static void add_elements(Stencil *stencil, const Part reached[DIRECTION_COUNT], const int axes[3],
                         const Point normals[3], double scale)
{
    Point gradients[4];
    element_gradients(axes, normals, gradients);
    for (int own = 0; own < 4; own++)
        if (element_is_inside(reached, axes, own))
            for (int other = 0; other < 4; other++)
                stencil->weight[element_direction(axes, own, other)] +=
                    scale * point_dot(gradients[own], gradients[other]);
}

/* A function's integral over an element is a 24th of the determinant. */
static void add_derivatives(Derivatives *sum, const Part reached[DIRECTION_COUNT],
                            const int axes[3], const Point normals[3], double scale)
{
    Point gradients[4];
    element_gradients(axes, normals, gradients);
    for (int own = 0; own < 4; own++)
        for (int other = element_is_inside(reached, axes, own) ? 0 : 4; other < 4; other++) {
            int d = element_direction(axes, own, other);
            sum->of_neighbour[d] = point_add(sum->of_neighbour[d], scale, gradients[other]);
            sum->of_own[d] = point_add(sum->of_own[d], scale, gradients[own]);
            sum->used |= (uint16_t)(1U << d);
        }
}

Derivatives stencil_derivatives(const Point corners[4], Part part)
{
    Point normals[3];
    double scale = copysign(1.0 / 24, lattice_normals(corners, normals));
    Part reached[DIRECTION_COUNT];
    reached_parts(part, reached);
    Derivatives sum = {0};
    for (int order = 0; order < 6; order++)
        add_derivatives(&sum, reached, AXIS_ORDERS[order], normals, scale);
    return sum;
}

Stencil stencil_of_part(const Point corners[4], Part part)
{
    Point normals[3];
    double scale = 1 / (6 * fabs(lattice_normals(corners, normals)));

    Part reached[DIRECTION_COUNT];
    reached_parts(part, reached);
    Stencil stencil = {.used = 1U << CENTRE};
    for (int order = 0; order < 6; order++)
        add_elements(&stencil, reached, AXIS_ORDERS[order], normals, scale);

    double noise = NEGLIGIBLE * stencil.weight[CENTRE];
    stencil.weight[CENTRE] = 0;
    for (int direction = 1; direction < DIRECTION_COUNT; direction++) {
        if (fabs(stencil.weight[direction]) <= noise) {
            stencil.weight[direction] = 0;
            continue;
        }
        stencil.weight[CENTRE] -= stencil.weight[direction];
        stencil.used |= (uint16_t)(1U << direction);
        if (!part_within(reached[direction], part))
            stencil.leaving |= (uint16_t)(1U << direction);
    }
    return stencil;
}

bool stencil_has_seven_points(const Stencil *stencil)
{
    unsigned axes = 1U << DX | 1U << DY | 1U << DZ;
    return (stencil->used & ~(1U << CENTRE | axes | axes << FORWARD_COUNT)) == 0;
}

Stencil stencil_solved(const Stencil *stencil, double omega)
{
    Stencil solved = *stencil;
    solved.weight[CENTRE] = omega / stencil->weight[CENTRE];
    for (int direction = 1; direction < DIRECTION_COUNT; direction++)
        solved.weight[direction] *= -solved.weight[CENTRE];
    return solved;
}
