/* Problems whose `boundary` function is also the exact solution everywhere. */
#pragma once

#include "solver/multigrid/problem.h"

typedef enum { EQUATION_POISSON, EQUATION_STOKES } EquationKind;

/* docs/scenario.md and docs/stokes.md give their formulas. */
typedef enum { SOLUTION_SINH, SOLUTION_LINEAR, SOLUTION_SINES } Solution;

/* The cube that stands in for the unit cube, so that a mesh's unit of length does not matter. */
typedef struct {
    Point origin;
    double side;
} Frame;

const Equation *equation_of_kind(EquationKind kind);

/* The frame must outlive the problem; NULL is the unit cube. */
Problem problem_with_solution(EquationKind kind, Solution solution, const Frame *frame);
