/* Prints one core's memory bandwidth in bytes per second: STREAM's triad, counted as STREAM does.
 */
#include "sim/base/computer.h"
#include "solver/kernels/kernels.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { VALUES = 1 << 24, PASSES = 10 };

int main(void)
{
    double *a = kernels_array(VALUES);
    double *b = kernels_array(VALUES);
    double *c = kernels_array(VALUES);
    double shortest_s = HUGE_VAL;
    for (int pass = 0; pass < PASSES; pass++) {
        double start_s = computer_clock_s();
        for (size_t i = 0; i < VALUES; i++)
            a[i] = b[i] + 3 * c[i];
        shortest_s = fmin(shortest_s, computer_clock_s() - start_s);
    }
    printf("%g\n", 3.0 * VALUES * sizeof(double) / shortest_s + a[VALUES / 2]);
    free(a);
    free(b);
    free(c);
    return 0;
}
