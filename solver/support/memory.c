#include "solver/support/memory.h"

#include <limits.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *checked(void *items, size_t count, size_t item_bytes)
{
    if (!items) {
        fprintf(stderr, "out of memory: no room for %zu items of %zu bytes\n", count, item_bytes);
        abort();
    }
    return items;
}

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

/* The C library gives a block this large a mapping of its own. It is advised as a whole, since one
 * in several parts could no longer grow in place. */
static void *in_huge_pages_if_large(void *items, size_t bytes)
{
    if (bytes >= 16 * (size_t)HUGE_PAGE) {
        size_t offset = (uintptr_t)items % (uintptr_t)sysconf(_SC_PAGESIZE);
        madvise((char *)items - offset, offset + malloc_usable_size(items), MADV_HUGEPAGE);
    }
    return items;
}

void *memory_zeroed(size_t count, size_t item_bytes)
{
    return in_huge_pages_if_large(checked(calloc(count ? count : 1, item_bytes), count, item_bytes),
                                  count * item_bytes);
}

void *memory_zeroed_and_aligned(size_t bytes)
{
    void *items = NULL;
    if (posix_memalign(&items, bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE, bytes) != 0)
        return memory_zeroed(bytes, 1);
    if (bytes >= HUGE_PAGE) /* a wish, which the system may refuse */
        madvise(items, bytes / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return memset(items, 0, bytes);
}

void *memory_zeroed_in_huge_pages(size_t bytes)
{
    return bytes < HUGE_PAGE ? memory_zeroed(bytes, 1) : memory_zeroed_and_aligned(bytes);
}

void *memory_resized(void *items, size_t count, size_t item_bytes)
{
    items = checked(reallocarray(items, count ? count : 1, item_bytes), count, item_bytes);
    return in_huge_pages_if_large(items, count * item_bytes);
}

void *memory_copied(const void *items, size_t count, size_t item_bytes)
{
    void *copy = memory_resized(NULL, count, item_bytes);
    return count ? memcpy(copy, items, count * item_bytes) : copy;
}

int count_as_int(size_t count, const char *what)
{
    if (count > INT_MAX) {
        fprintf(stderr,
                "too large: %zu %s, where the limit is %d; use more ranks or a smaller mesh\n",
                count, what, INT_MAX);
        abort();
    }
    return (int)count;
}

void *memory_grown(void *items, int count, size_t item_bytes)
{
    size_t used = (size_t)count;
    count_as_int(used + 1, "items in one list");
    if ((used & (used - 1)) == 0)
        items = memory_resized(items, used ? 2 * used : 1, item_bytes);
    memset((char *)items + used * item_bytes, 0, item_bytes);
    return items;
}

void memory_poison(double *values, size_t count)
{
    void *(*volatile fill)(void *, int, size_t) = memset;
    fill(values, 0xFF, count * sizeof *values);
}

int compare_ints(const void *left, const void *right)
{
    int a = *(const int *)left;
    int b = *(const int *)right;
    return (a > b) - (a < b);
}

int sorted_find(const int *values, int count, int value)
{
    if (count == 0)
        return -1;
    const int *found = bsearch(&value, values, (size_t)count, sizeof value, compare_ints);
    return found ? (int)(found - values) : -1;
}

int sorted_unique(int *values, int count)
{
    if (count == 0)
        return 0;
    qsort(values, (size_t)count, sizeof *values, compare_ints);
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (values[i] != values[kept - 1])
            values[kept++] = values[i];
    return kept;
}
