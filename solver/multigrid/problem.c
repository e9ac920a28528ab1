#include "solver/multigrid/problem.h"

#include <math.h>
#include <stddef.h>

static Point in_frame(const Frame *frame, Point at)
{
    return point_add((Point){0, 0, 0}, 1 / frame->side, point_minus(at, frame->origin));
}

static double sinh_solution(const void *data, Point at)
{
    at = in_frame(data, at);
    return sin(M_PI * (at.x + M_SQRT2 * at.y)) * sinh(sqrt(3) * M_PI * at.z);
}

static double linear_solution(const void *data, Point at)
{
    at = in_frame(data, at);
    return 1 + at.x + 2 * at.y + 3 * at.z;
}

/* The phases give it boundary data. Without any, the first residual is so small that rounding
 * keeps the relative residual above 1e-13 on fine meshes. */
static double sines_solution(const void *data, Point at)
{
    at = in_frame(data, at);
    return sin(M_PI * at.x + 0.5) * sin(M_PI * at.y + 1) * sin(M_PI * at.z + 1.5);
}

static double sines_source(const void *data, Point at)
{
    double side = ((const Frame *)data)->side;
    return 3 * M_PI * M_PI / (side * side) * sines_solution(data, at);
}

Problem problem_with_solution(Solution solution, const Frame *frame)
{
    static const Frame UNIT_CUBE = {{0, 0, 0}, 1};
    static const Problem PROBLEMS[] = {
        [SOLUTION_SINH] = {.boundary = sinh_solution},
        [SOLUTION_LINEAR] = {.boundary = linear_solution},
        [SOLUTION_SINES] = {.boundary = sines_solution, .source = sines_source},
    };
    Problem problem = PROBLEMS[solution];
    problem.data = frame ? frame : &UNIT_CUBE;
    return problem;
}
