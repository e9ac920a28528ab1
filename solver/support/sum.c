#include "solver/support/sum.h"

#include <string.h>

typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

static inline Pair pair_at(const double *from)
{
    Pair pair;
    memcpy(&pair, from, sizeof pair);
    return pair;
}

/* Two sums at once, each as sum_add does it. */
Sum sum_of_products(size_t count, const double *a, const double *b, const double *scale)
{
    Pair high = {0};
    Pair low = {0};
    size_t i = 0;
    for (; i + 2 <= count; i += 2) {
        Pair term = pair_at(a + i) * pair_at(b + i);
        term = scale ? term * pair_at(scale + i) : term;
        Pair next = high + term;
        Pair taken = next - high;
        low += (high - (next - taken)) + (term - taken);
        high = next;
    }
    Sum sum = {high[0], low[0]};
    sum_merge(&sum, (Sum){high[1], low[1]});
    if (i < count)
        sum_add(&sum, a[i] * b[i] * (scale ? scale[i] : 1));
    return sum;
}
