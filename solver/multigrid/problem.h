/* The boundary value problem: -Laplace u = source inside the mesh, u = boundary on its surface. */
#pragma once

#include "solver/support/point.h"

typedef double (*SpatialFunction)(const void *data, Point at);

/* The values at `count` points, from `at` on in equal steps. */
typedef void (*LineFunction)(const void *data, Point at, Point step, int count, double *values);

typedef struct {
    SpatialFunction boundary;
    SpatialFunction source; /* NULL for zero */
    const void *data;
    SpatialFunction guess; /* the values that a new cell starts from; NULL for zero */
    const void *guess_data;
    LineFunction boundary_line; /* a faster `boundary`, equal to rounding; may be NULL */
} Problem;

/* Problems whose `boundary` function is also the exact solution everywhere. */
typedef enum {
    SOLUTION_SINH,   /* sin(pi (x + sqrt(2) y)) sinh(sqrt(3) pi z), harmonic */
    SOLUTION_LINEAR, /* 1 + x + 2 y + 3 z */
    SOLUTION_SINES,  /* sin(pi x + 1/2) sin(pi y + 1) sin(pi z + 3/2) */
} Solution;

/* The cube that stands in for the unit cube, so that a mesh's unit of length does not matter. */
typedef struct {
    Point origin;
    double side;
} Frame;

/* The frame must outlive the problem; NULL is the unit cube. */
Problem problem_with_solution(Solution solution, const Frame *frame);
