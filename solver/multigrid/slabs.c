#include "solver/multigrid/slabs.h"

#include "solver/kernels/kernels.h"
#include "solver/support/memory.h"

#include <stdlib.h>

enum { SLAB_VALUES = 1 << 20, LINE_VALUES = 8 };

Slabs slabs_create(int count, size_t values)
{
    size_t spacing = (values + KERNEL_PADDING + LINE_VALUES - 1) / LINE_VALUES * LINE_VALUES;
    int per_slab = (int)((SLAB_VALUES + spacing - 1) / spacing);
    return (Slabs){count, per_slab, spacing, NEW(double *, count / per_slab + 1)};
}

void slabs_clear(Slabs *slabs)
{
    for (int i = 0; slabs->slabs && i <= slabs->count / slabs->per_slab; i++)
        free(slabs->slabs[i]);
    free(slabs->slabs);
    *slabs = (Slabs){0};
}

double *slabs_array(Slabs *slabs, int index)
{
    int place = index % slabs->per_slab;
    int left = slabs->count - (index - place);
    double **slab = &slabs->slabs[index / slabs->per_slab];
    if (!*slab)
        *slab =
            memory_zeroed_and_aligned((size_t)(left < slabs->per_slab ? left : slabs->per_slab) *
                                      slabs->spacing * sizeof(double));
    return *slab + (size_t)place * slabs->spacing;
}

void slabs_release_before(Slabs *slabs, int index)
{
    for (int i = index / slabs->per_slab - 1; i >= 0 && slabs->slabs[i]; i--) {
        free(slabs->slabs[i]);
        slabs->slabs[i] = NULL;
    }
}
