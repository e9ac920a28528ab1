/* Vectors of LANES doubles, in the vector extension that GCC and Clang share. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 12")

/* `pattern` lists the lanes to take, counting through `a` and on through `b`. */
#define SHUFFLE(a, b, pattern) __builtin_shufflevector(a, b, pattern)

typedef double Vector __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));

INLINE Vector load(const double *from)
{
    Vector values;
    memcpy(&values, from, sizeof values);
    return values;
}

INLINE void store(double *to, Vector values)
{
    memcpy(to, &values, sizeof values);
}

INLINE Mask lane_numbers(void)
{
    static const int64_t NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7};
    Mask numbers;
    memcpy(&numbers, NUMBERS, sizeof numbers);
    return numbers;
}

INLINE Mask first_lanes(int count)
{
    return (Mask)(lane_numbers() < count);
}

/* Zero in the other lanes, even where they hold NaN. */
INLINE Vector keep(Mask lanes, Vector values)
{
    return (Vector)((Mask)values & lanes);
}

INLINE Vector choose(Mask lanes, Vector there, Vector elsewhere)
{
    return (Vector)(((Mask)there & lanes) | ((Mask)elsewhere & ~lanes));
}

/* An address may lie past the array's end, so it is not formed as a pointer. */
INLINE void fetch(const double *array, ptrdiff_t at)
{
    __builtin_prefetch((const void *)((uintptr_t)array + sizeof(double) * (size_t)at));
}
