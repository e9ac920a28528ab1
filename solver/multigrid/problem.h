/* A boundary value problem: an equation with its source inside the mesh, and the values of its
 * primal components on the surface. */
#pragma once

#include "solver/multigrid/equation.h"

/* Writes a value for each component. `values` has room for MOST_COMPONENTS. */
typedef void (*SpatialFunction)(const void *data, Point at, double *values);

/* The same at `count` points, from `at` on in equal steps, component by component. */
typedef void (*LineFunction)(const void *data, Point at, Point step, int count, double *values);

typedef struct {
    const Equation *equation;
    double length;            /* the unit in which the equation is posed, in the mesh's own */
    SpatialFunction boundary; /* its multiplier is read only as an exact solution's */
    SpatialFunction source;   /* for the primal components; NULL for zero */
    const void *data;
    SpatialFunction guess; /* the values that a new cell starts from; NULL for zero */
    const void *guess_data;
    LineFunction boundary_line; /* a faster `boundary`, equal to rounding; may be NULL */
} Problem;
