#include "solver/equations/solutions.h"

#include "solver/equations/poisson.h"
#include "solver/equations/stokes.h"

#include <math.h>

static Point in_frame(const Frame *frame, Point at)
{
    return point_add((Point){0, 0, 0}, 1 / frame->side, point_minus(at, frame->origin));
}

/* The factors of the harmonic function g = sin(pi (x + sqrt(2) y)) sinh(sqrt(3) pi z). */
typedef struct {
    double sine, cosine, rising, falling;
} Harmonic;

static Harmonic harmonic_of(double angle, double exponent)
{
    double rising = exp(exponent);
    return (Harmonic){sin(angle), cos(angle), rising, 1 / rising};
}

static Harmonic harmonic_at(Point at)
{
    return harmonic_of(M_PI * (at.x + M_SQRT2 * at.y), sqrt(3) * M_PI * at.z);
}

static Harmonic harmonic_step(const Frame *frame, Point step)
{
    double scale = M_PI / frame->side;
    return harmonic_of(scale * (step.x + M_SQRT2 * step.y), sqrt(3) * scale * step.z);
}

/* Along a line they advance by multiplication, which is ten times as fast as the functions. */
static Harmonic harmonic_after(Harmonic h, Harmonic step)
{
    return (Harmonic){h.sine * step.cosine + h.cosine * step.sine,
                      h.cosine * step.cosine - h.sine * step.sine, h.rising * step.rising,
                      h.falling * step.falling};
}

static void sinh_solution(const void *data, Point at, double *value)
{
    at = in_frame(data, at);
    *value = sin(M_PI * (at.x + M_SQRT2 * at.y)) * sinh(sqrt(3) * M_PI * at.z);
}

static void sinh_line(const void *data, Point at, Point step, int count, double *values)
{
    Harmonic h = harmonic_at(in_frame(data, at));
    Harmonic turn = harmonic_step(data, step);
    for (int i = 0; i < count; i++, h = harmonic_after(h, turn))
        values[i] = 0.5 * h.sine * (h.rising - h.falling);
}

static void linear_solution(const void *data, Point at, double *value)
{
    at = in_frame(data, at);
    *value = 1 + at.x + 2 * at.y + 3 * at.z;
}

/* The phases give it boundary data. Without any, the first residual is so small that rounding
 * keeps the relative residual above 1e-13 on fine meshes. */
static Point sines_angles(const Frame *frame, Point at)
{
    return point_add((Point){0.5, 1, 1.5}, M_PI, in_frame(frame, at));
}

static void sines_solution(const void *data, Point at, double *value)
{
    Point a = sines_angles(data, at);
    *value = sin(a.x) * sin(a.y) * sin(a.z);
}

static void sines_source(const void *data, Point at, double *value)
{
    double side = ((const Frame *)data)->side;
    sines_solution(data, at, value);
    *value *= 3 * M_PI * M_PI / (side * side);
}

/* u = x grad g - g e_x and p = 2 dg/dx, less its mean over the unit cube. */
static void sinh_flow_line(const void *data, Point at, Point step, int count, double *values)
{
    const double mean = -4 * (1 - cos(M_SQRT2 * M_PI)) / (M_SQRT2 * M_PI) *
                        (cosh(sqrt(3) * M_PI) - 1) / (sqrt(3) * M_PI);
    at = in_frame(data, at);
    Harmonic h = harmonic_at(at);
    Harmonic turn = count > 1 ? harmonic_step(data, step) : h;
    for (int i = 0; i < count; i++, h = harmonic_after(h, turn)) {
        double x = at.x + i * step.x / ((const Frame *)data)->side;
        double height = 0.5 * (h.rising - h.falling);
        double slope = M_PI * h.cosine * height;
        values[i] = x * slope - h.sine * height;
        values[count + i] = x * M_SQRT2 * slope;
        values[2 * count + i] = x * sqrt(3) * M_PI * h.sine * 0.5 * (h.rising + h.falling);
        values[3 * count + i] = 2 * slope - mean;
    }
}

static void sinh_flow(const void *data, Point at, double *values)
{
    sinh_flow_line(data, at, (Point){0, 0, 0}, 1, values);
}

/* The stabilisation is exact for no pressure but a constant one. */
static void linear_flow(const void *data, Point at, double *values)
{
    at = in_frame(data, at);
    values[0] = 1 + at.x + 2 * at.y + 3 * at.z;
    values[1] = 2 + 3 * at.x - 2 * at.y + at.z;
    values[2] = 3 - at.x + at.y + at.z;
    values[3] = 0;
}

static void sines_flow(const void *data, Point at, double *values)
{
    Point a = sines_angles(data, at);
    values[0] = sin(a.y);
    values[1] = sin(a.z);
    values[2] = sin(a.x);
    values[3] = values[0] * values[1] * values[2];
}

static void sines_force(const void *data, Point at, double *values)
{
    Point a = sines_angles(data, at);
    double scale = M_PI / pow(((const Frame *)data)->side, 2);
    values[0] = scale * sin(a.y) * (M_PI + cos(a.x) * sin(a.z));
    values[1] = scale * sin(a.z) * (M_PI + cos(a.y) * sin(a.x));
    values[2] = scale * sin(a.x) * (M_PI + cos(a.z) * sin(a.y));
}

const Equation *equation_of_kind(EquationKind kind)
{
    return kind == EQUATION_STOKES ? &STOKES : &POISSON;
}

Problem problem_with_solution(EquationKind kind, Solution solution, const Frame *frame)
{
    static const Frame UNIT_CUBE = {{0, 0, 0}, 1};
    static const Problem PROBLEMS[][3] = {
        [EQUATION_POISSON] = {[SOLUTION_SINH] = {.boundary = sinh_solution,
                                                 .boundary_line = sinh_line},
                              [SOLUTION_LINEAR] = {.boundary = linear_solution},
                              [SOLUTION_SINES] = {.boundary = sines_solution,
                                                  .source = sines_source}},
        [EQUATION_STOKES] = {[SOLUTION_SINH] = {.boundary = sinh_flow,
                                                .boundary_line = sinh_flow_line},
                             [SOLUTION_LINEAR] = {.boundary = linear_flow},
                             [SOLUTION_SINES] = {.boundary = sines_flow, .source = sines_force}},
    };
    Problem problem = PROBLEMS[kind][solution];
    problem.equation = equation_of_kind(kind);
    problem.data = frame = frame ? frame : &UNIT_CUBE;
    problem.length = frame->side;
    return problem;
}
