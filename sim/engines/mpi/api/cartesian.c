/* Cartesian topologies. The ranks keep their order, with the last axis running fastest. */
#include "sim/engines/mpi/api/arguments.h"
#include "sim/engines/mpi/api/construction.h"

#include <math.h>
#include <string.h>

enum { MOST_FACTORS = 32 };

/* A search for the descending factors whose first and last differ least; of those, the ones
 * with the largest last. */
typedef struct {
    int count, trial[MOST_FACTORS], best[MOST_FACTORS];
    int spread;
} Factors;

static void try_factors(Factors *factors, int done, int rest, int most)
{
    if (done == factors->count) {
        int last = factors->trial[done - 1];
        int spread = factors->trial[0] - last;
        if (rest == 1 && (spread < factors->spread ||
                          (spread == factors->spread && last > factors->best[done - 1]))) {
            factors->spread = spread;
            memcpy(factors->best, factors->trial, sizeof factors->best);
        }
        return;
    }
    long least = (long)(pow(rest, 1.0 / (factors->count - done)) - 0.5);
    for (long factor = MAX(least, 1); factor <= MIN(most, rest); factor++)
        if (rest % factor == 0) {
            factors->trial[done] = (int)factor;
            try_factors(factors, done + 1, rest / (int)factor, (int)factor);
        }
}

int PMPI_Dims_create(int nodes, int count, int dims[])
{
    CALL_BEGIN(__func__);
    int open = 0;
    int rest = nodes;
    for (int i = 0; i < count; i++) {
        open += dims[i] == 0;
        rest = dims[i] == 0 ? rest : dims[i] > 0 && rest % dims[i] == 0 ? rest / dims[i] : 0;
    }
    if (rest < 1 || (open == 0 && rest > 1))
        call_reject(MPI_ERR_DIMS, "they cannot make %d ranks", nodes);
    Factors factors = {MIN(open, MOST_FACTORS), .spread = G_MAXINT};
    if (open > 0)
        try_factors(&factors, 0, rest, rest);
    for (int i = 0, next = 0; i < count; i++)
        if (dims[i] == 0)
            dims[i] = next < factors.count ? factors.best[next++] : 1;
    return call_end(MPI_SUCCESS);
}

/* Takes over the axes. */
static int split_into_grids(Comm *comm, int colour, GArray *axes, MPI_Comm *made)
{
    int error = construction_split(comm, (Split){.colour = colour}, made);
    Comm *grid = handle_find(HANDLE_COMM, *made);
    if (grid)
        grid->axes = axes;
    else
        g_array_unref(axes);
    return call_end(error);
}

int PMPI_Cart_create(MPI_Comm comm, int count, const int dims[], const int periods[], int reorder,
                     MPI_Comm *made)
{
    (void)reorder;
    CALL_BEGIN(__func__);
    Comm *own = argument_intracomm(comm);
    double ranks = 1;
    for (int i = 0; i < count; i++)
        ranks *= MAX(dims[i], 0);
    if (count < 0 || ranks == 0 || ranks > own->context->size)
        call_reject(MPI_ERR_DIMS, "they make %g ranks, and there are %d", ranks,
                    own->context->size);
    GArray *axes = g_array_new(false, false, sizeof(Axis));
    for (int i = 0; i < count; i++)
        g_array_append_vals(axes, &(Axis){dims[i], periods[i]}, 1);
    return split_into_grids(own, own->rank < ranks ? 0 : MPI_UNDEFINED, axes, made);
}

static Comm *argument_grid(MPI_Comm handle)
{
    Comm *comm = argument_comm(handle);
    if (!comm->axes)
        call_reject(MPI_ERR_TOPOLOGY, "the communicator is not Cartesian");
    return comm;
}

static Axis axis_of(const Comm *grid, int axis)
{
    return g_array_index(grid->axes, Axis, axis);
}

static int axis_count(const Comm *grid)
{
    return (int)grid->axes->len;
}

static int stride_of(const Comm *grid, int axis)
{
    int stride = 1;
    while (++axis < axis_count(grid))
        stride *= axis_of(grid, axis).size;
    return stride;
}

static int coordinate_of(const Comm *grid, int rank, int axis)
{
    return rank / stride_of(grid, axis) % axis_of(grid, axis).size;
}

/* Negative if it lies beyond an axis that is not periodic. */
static int wrap(Axis axis, long coordinate)
{
    long wrapped = (coordinate % axis.size + axis.size) % axis.size;
    return axis.is_periodic || wrapped == coordinate ? (int)wrapped : -1;
}

int PMPI_Cart_sub(MPI_Comm comm, const int remains[], MPI_Comm *made)
{
    CALL_BEGIN(__func__);
    Comm *grid = argument_grid(comm);
    GArray *axes = g_array_new(false, false, sizeof(Axis));
    int colour = 0;
    for (int i = 0; i < axis_count(grid); i++) {
        g_array_append_vals(axes, &g_array_index(grid->axes, Axis, i), remains[i] != 0);
        colour += remains[i] ? 0 : coordinate_of(grid, grid->rank, i) * stride_of(grid, i);
    }
    return split_into_grids(grid, colour, axes, made);
}

int PMPI_Cart_coords(MPI_Comm comm, int rank, int most, int coords[])
{
    CALL_BEGIN(__func__);
    const Comm *grid = argument_grid(comm);
    argument_rank(rank, grid->context->size, MPI_ERR_RANK);
    for (int i = 0; i < MIN(most, axis_count(grid)); i++)
        coords[i] = coordinate_of(grid, rank, i);
    return call_end(MPI_SUCCESS);
}

int PMPI_Cart_rank(MPI_Comm comm, const int coords[], int *rank)
{
    CALL_BEGIN(__func__);
    const Comm *grid = argument_grid(comm);
    int found = 0;
    for (int i = 0; i < axis_count(grid); i++) {
        int coordinate = wrap(axis_of(grid, i), coords[i]);
        if (coordinate < 0)
            call_reject(MPI_ERR_ARG, "the coordinate %d lies beyond axis %d", coords[i], i);
        found += coordinate * stride_of(grid, i);
    }
    *rank = found;
    return call_end(MPI_SUCCESS);
}

static int shifted(const Comm *grid, int axis, long distance)
{
    int own = coordinate_of(grid, grid->rank, axis);
    int other = wrap(axis_of(grid, axis), own + distance);
    return other < 0 ? MPI_PROC_NULL : grid->rank + (other - own) * stride_of(grid, axis);
}

int PMPI_Cart_shift(MPI_Comm comm, int axis, int distance, int *source, int *dest)
{
    CALL_BEGIN(__func__);
    const Comm *grid = argument_grid(comm);
    argument_rank(axis, axis_count(grid), MPI_ERR_DIMS);
    *source = shifted(grid, axis, -(long)distance);
    *dest = shifted(grid, axis, distance);
    return call_end(MPI_SUCCESS);
}

int PMPI_Cart_get(MPI_Comm comm, int most, int dims[], int periods[], int coords[])
{
    CALL_BEGIN(__func__);
    const Comm *grid = argument_grid(comm);
    for (int i = 0; i < MIN(most, axis_count(grid)); i++) {
        dims[i] = axis_of(grid, i).size;
        periods[i] = axis_of(grid, i).is_periodic;
        coords[i] = coordinate_of(grid, grid->rank, i);
    }
    return call_end(MPI_SUCCESS);
}

int PMPI_Cartdim_get(MPI_Comm comm, int *count)
{
    CALL_BEGIN(__func__);
    *count = axis_count(argument_grid(comm));
    return call_end(MPI_SUCCESS);
}

int PMPI_Topo_test(MPI_Comm comm, int *kind)
{
    CALL_BEGIN(__func__);
    *kind = argument_comm(comm)->axes ? MPI_CART : MPI_UNDEFINED;
    return call_end(MPI_SUCCESS);
}
