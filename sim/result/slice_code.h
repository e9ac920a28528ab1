/* A slice is stored as a string for each row, with a character for each pixel: '0' is a residual of
 * 1e-20 or less, each later one a quarter of a decade more, and a blank lies outside the mesh. */
#pragma once

#include <math.h>

enum { SLICE_PIXELS = 96 };

/* NaN stands for a point outside the mesh. */
static inline char slice_encode(double residual)
{
    return (char)(isnan(residual)
                      ? ' '
                      : '0' + lround(fmin(fmax(4 * (log10(residual) + 20), 0), '~' - '0')));
}

/* The logarithm to base 10. */
static inline double slice_decode(char code)
{
    return code < '0' ? nan("") : (code - '0') / 4.0 - 20;
}
