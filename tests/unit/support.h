/* What the C tests share. */
#pragma once

#include "sim/job/prepare.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* cmocka's own comparison works in single precision. */
#define assert_near(actual, expected, tolerance) \
    check_near((actual), (expected), (tolerance), __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *file, int line);

/* Asserts that the error is one of bad input and mentions `words`, then clears it. */
void assert_refused(GError **error, const char *words);

/* A cube mesh whose inner vertices are moved by up to `distortion` of a cube's side, and whose
 * vertex numbers and corner orders are shuffled. */
Mesh *shuffled_mesh(int cubes, double distortion, guint32 seed);

/* Each cell on a random one of `ranks` ranks, every rank having at least one. */
Layout *random_layout(const Mesh *mesh, int ranks, GRand *random);

/* For a kernel. The padding is NaN, so that any use of it shows. */
double *random_array(size_t count, GRand *random);

Job *job_from_text(const char *yaml, Inputs *inputs, GError **error);
