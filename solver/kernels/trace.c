#include "solver/kernels/trace.h"

#include "solver/support/memory.h"

#include <stdlib.h>

static Node node_in_cell(Orientation orientation, int n, Node node)
{
    Barycentric own = lattice_barycentric(n, node);
    Barycentric in_cell = {{0}};
    for (int i = 0; i <= orientation.dimension; i++)
        in_cell.of[orientation.corner[i]] = own.of[i];
    return lattice_node(in_cell);
}

Trace *trace_create(Orientation orientation, int n)
{
    int dimension = orientation.dimension;
    Trace *trace = NEW(Trace, 1);
    trace->size = lattice_size(dimension, n);
    trace->inner_size = lattice_inner_size(dimension, n);
    trace->closed = NEW(int32_t, trace->size);
    trace->inner = NEW(int32_t, trace->inner_size);
    for (int up = 0; up <= 1; up++)
        trace->parents[up] = NEW(int32_t, trace->inner_size);

    size_t i = 0;
    for (Walk w = lattice_walk(dimension, n, false); w.more; lattice_advance(&w))
        trace->closed[i++] = (int32_t)lattice_index(n, node_in_cell(orientation, n, w.node));

    i = 0;
    for (Walk w = lattice_walk(dimension, n, true); w.more; lattice_advance(&w), i++) {
        trace->inner[i] = (int32_t)lattice_index(n, w.node);
        Node node = node_in_cell(orientation, n, w.node);
        for (int up = 0; up <= 1; up++)
            trace->parents[up][i] = (int32_t)lattice_index(
                n / 2, (Node){(node.x + up) / 2, (node.y + up) / 2, (node.z + up) / 2});
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            Node next = lattice_step(node, direction);
            if (!lattice_part(n, next))
                continue;
            if (!trace->reach[direction])
                trace->reach[direction] = NEW(int32_t, trace->inner_size);
            trace->reach[direction][i] = (int32_t)lattice_index(n, next);
        }
    }
    return trace;
}

void trace_cache_clear(TraceCache *cache)
{
    for (int key = 0; key < ORIENTATION_COUNT; key++) {
        Trace *trace = cache->traces[key];
        if (!trace)
            continue;
        for (int direction = 0; direction < DIRECTION_COUNT; direction++)
            free(trace->reach[direction]);
        free(trace->closed);
        free(trace->inner);
        free(trace->parents[0]);
        free(trace->parents[1]);
        free(trace);
        cache->traces[key] = NULL;
    }
}

void trace_load(const Trace *trace, const double *cell, double *container)
{
    for (size_t i = 0; i < trace->size; i++)
        container[i] = cell[trace->closed[i]];
}

void trace_store(const Trace *trace, const double *container, double *cell)
{
    for (size_t i = 0; i < trace->inner_size; i++)
        cell[trace->reach[CENTRE][i]] = container[trace->inner[i]];
}

enum { MOST_AT_ONCE = 4 };

/* out = (out or 0) - the terms of `count` directions; a constant, once this is inlined. */
static inline __attribute__((always_inline)) void
subtract_terms(const Trace *trace, const Stencil *stencil, unsigned directions, int count,
               bool from_zero, const double *u, double *restrict out)
{
    const int32_t *reach[MOST_AT_ONCE];
    double weight[MOST_AT_ONCE];
    for (int term = 0; term < count; term++, directions &= directions - 1) {
        reach[term] = trace->reach[__builtin_ctz(directions)];
        weight[term] = stencil->weight[__builtin_ctz(directions)];
    }
    for (size_t i = 0; i < trace->inner_size; i++) {
        double sum = from_zero ? 0 : out[i];
        for (int term = 0; term < count; term++)
            sum -= weight[term] * u[reach[term][i]];
        out[i] = sum;
    }
}

void trace_defect(const Trace *trace, const Stencil *stencil, unsigned directions, const double *u,
                  const double *f, double *restrict out)
{
    bool from_zero = !f && directions;
    for (size_t i = 0; !from_zero && i < trace->inner_size; i++)
        out[i] = f ? f[trace->reach[CENTRE][i]] : 0;
    for (; directions; from_zero = false) {
        unsigned rest = directions;
        int count = 0;
        for (; rest && count < MOST_AT_ONCE; count++)
            rest &= rest - 1;
        if (count == 1)
            subtract_terms(trace, stencil, directions, 1, from_zero, u, out);
        else if (count == 2)
            subtract_terms(trace, stencil, directions, 2, from_zero, u, out);
        else if (count == 3)
            subtract_terms(trace, stencil, directions, 3, from_zero, u, out);
        else
            subtract_terms(trace, stencil, directions, 4, from_zero, u, out);
        directions = rest;
    }
}

void trace_scatter(const Trace *trace, const double *packed, double *cell)
{
    for (size_t i = 0; i < trace->inner_size; i++)
        cell[trace->reach[CENTRE][i]] = packed[i];
}

void trace_restrict(const Trace *trace, const double *packed, double *coarse)
{
    for (int up = 0; up <= 1; up++)
        for (size_t i = 0; i < trace->inner_size; i++)
            coarse[trace->parents[up][i]] += 0.25 * packed[i];
}
