#include "solver/multigrid/problem.h"

#include <math.h>
#include <stddef.h>

static double sinh_solution(const void *data, Point at)
{
    (void)data;
    return sin(M_PI * (at.x + M_SQRT2 * at.y)) * sinh(sqrt(3) * M_PI * at.z);
}

static double linear_solution(const void *data, Point at)
{
    (void)data;
    return 1 + at.x + 2 * at.y + 3 * at.z;
}

/* The phases give it boundary data. Without any, the first residual is so small that rounding
 * keeps the relative residual above 1e-13 on fine meshes. */
static double sines_solution(const void *data, Point at)
{
    (void)data;
    return sin(M_PI * at.x + 0.5) * sin(M_PI * at.y + 1) * sin(M_PI * at.z + 1.5);
}

static double sines_source(const void *data, Point at)
{
    return 3 * M_PI * M_PI * sines_solution(data, at);
}

Problem problem_with_solution(Solution solution)
{
    static const Problem PROBLEMS[] = {
        [SOLUTION_SINH] = {.boundary = sinh_solution},
        [SOLUTION_LINEAR] = {.boundary = linear_solution},
        [SOLUTION_SINES] = {.boundary = sines_solution, .source = sines_source},
    };
    return PROBLEMS[solution];
}
