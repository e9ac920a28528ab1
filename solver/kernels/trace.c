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

void trace_defect(const Trace *trace, const Stencil *stencil, unsigned directions, const double *u,
                  const double *f, double *restrict out)
{
    size_t count = trace->inner_size;
    for (size_t i = 0; i < count; i++)
        out[i] = f ? f[trace->reach[CENTRE][i]] : 0;
    for (; directions; directions &= directions - 1) {
        int direction = __builtin_ctz(directions);
        const int32_t *reach = trace->reach[direction];
        double weight = stencil->weight[direction];
        for (size_t i = 0; i < count; i++)
            out[i] -= weight * u[reach[i]];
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
