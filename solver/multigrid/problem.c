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

/* Both factors advance by multiplication, which is ten times as fast as the functions. */
static void sinh_line(const void *data, Point at, Point step, int count, double *values)
{
    double scale = M_PI / ((const Frame *)data)->side;
    at = in_frame(data, at);
    double angle = M_PI * (at.x + M_SQRT2 * at.y);
    double turn = scale * (step.x + M_SQRT2 * step.y);
    double sine = sin(angle);
    double cosine = cos(angle);
    double turn_sine = sin(turn);
    double turn_cosine = cos(turn);
    double rising = exp(sqrt(3) * M_PI * at.z);
    double falling = 1 / rising;
    double growth = exp(sqrt(3) * scale * step.z);
    double decay = 1 / growth;
    for (int i = 0; i < count; i++) {
        values[i] = 0.5 * sine * (rising - falling);
        double next = sine * turn_cosine + cosine * turn_sine;
        cosine = cosine * turn_cosine - sine * turn_sine;
        sine = next;
        rising *= growth;
        falling *= decay;
    }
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
        [SOLUTION_SINH] = {.boundary = sinh_solution, .boundary_line = sinh_line},
        [SOLUTION_LINEAR] = {.boundary = linear_solution},
        [SOLUTION_SINES] = {.boundary = sines_solution, .source = sines_source},
    };
    Problem problem = PROBLEMS[solution];
    problem.data = frame ? frame : &UNIT_CUBE;
    return problem;
}
