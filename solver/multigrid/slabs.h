/* Storage for equal arrays, several to an allocation. They then follow each other in huge pages,
 * which keeps the processor's prefetcher and its address cache at work on small cells. */
#pragma once

#include <stddef.h>

typedef struct {
    int count, per_slab; /* of arrays */
    size_t spacing;      /* in values, from one array to the next */
    double **slabs;
} Slabs;

/* For `count` arrays of so many values and the kernels' padding. It takes no memory for them yet.
 */
Slabs slabs_create(int count, size_t values);
void slabs_clear(Slabs *slabs);

/* Zeros at first. */
double *slabs_array(Slabs *slabs, int index);

/* The arrays before this one are no longer needed, so their memory may be given back. */
void slabs_release_before(Slabs *slabs, int index);
