/* Allocation for the solver and the simulator.
 *
 * A rank that runs out of memory cannot unwind alone while its peers wait in an exchange, so these
 * functions abort instead of returning NULL. Callers estimate a job's memory before starting it. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* `count` zeroed items; release with free(). */
#define NEW(Type, count) ((Type *)memory_zeroed((size_t)(count), sizeof(Type)))

/* Appends a zeroed item to a growing array and gives its address. `items` starts as NULL and
 * `count`, an int, as 0; the capacity is implied by the count. */
#define APPEND(items, count) \
    ((items) = memory_grown((items), (count), sizeof *(items)), &(items)[(count)++])

/* As calloc. */
void *memory_zeroed(size_t count, size_t item_bytes) __attribute__((returns_nonnull));
/* The same for arrays that are swept: a large one costs few page faults and few TLB misses. */
void *memory_zeroed_in_huge_pages(size_t bytes) __attribute__((returns_nonnull));
/* As that, and a small one starts a cache line, at the price of touching all its pages. */
void *memory_zeroed_and_aligned(size_t bytes) __attribute__((returns_nonnull));
void *memory_resized(void *items, size_t count, size_t item_bytes) __attribute__((returns_nonnull));
void *memory_copied(const void *items, size_t count, size_t item_bytes)
    __attribute__((returns_nonnull));
void *memory_grown(void *items, int count, size_t item_bytes) __attribute__((returns_nonnull));

/* A count that has to fit an int. Aborts in every build if it does not, and names `what`. */
int count_as_int(size_t count, const char *what);

/* Overwrites values with NaN in a way that the compiler cannot drop before a free(). */
void memory_poison(double *values, size_t count);

/* Ascending order of ints, for qsort and bsearch. */
int compare_ints(const void *left, const void *right);

/* Position of `value` in an ascending array, or -1. */
int sorted_find(const int *values, int count, int value);

/* Sorts `values`, drops repeats and returns how many are left. */
int sorted_unique(int *values, int count);
