/* The calls on groups, which are all local. */
#include "sim/engines/mpi/api/arguments.h"

int PMPI_Group_size(MPI_Group group, int *size)
{
    CALL_BEGIN(__func__);
    *size = argument_group(group)->size;
    return call_end(MPI_SUCCESS);
}

int PMPI_Group_rank(MPI_Group group, int *rank)
{
    CALL_BEGIN(__func__);
    *rank = group_find(argument_group(group), call.self->rank);
    return call_end(MPI_SUCCESS);
}

int PMPI_Group_translate_ranks(MPI_Group from, int count, const int ranks[], MPI_Group to,
                               int translated[])
{
    CALL_BEGIN(__func__);
    const Group *source = argument_group(from);
    Group *target = argument_group(to);
    for (int i = 0; i < count; i++)
        translated[i] =
            ranks[i] == MPI_PROC_NULL
                ? MPI_PROC_NULL
                : group_find(
                      target,
                      source->processes[argument_rank(ranks[i], source->size, MPI_ERR_RANK)]);
    return call_end(MPI_SUCCESS);
}

int PMPI_Group_compare(MPI_Group first, MPI_Group second, int *result)
{
    CALL_BEGIN(__func__);
    *result = group_compare(argument_group(first), argument_group(second));
    return call_end(MPI_SUCCESS);
}

typedef enum { SET_UNION, SET_INTERSECTION, SET_DIFFERENCE } SetOperation;

/* Appends those of `from` that are in `other`, or those that are not. */
static void append_filtered(Group *made, const Group *from, Group *other, bool are_in)
{
    for (int i = 0; i < from->size; i++)
        if ((group_find(other, from->processes[i]) != MPI_UNDEFINED) == are_in)
            made->processes[made->size++] = from->processes[i];
}

static int combine(const char *function, SetOperation operation, MPI_Group first, MPI_Group second,
                   MPI_Group *made)
{
    CALL_BEGIN(function);
    Group *a = argument_group(first);
    Group *b = argument_group(second);
    Group *all = group_of_range(0, a->size + b->size);
    all->size = 0;
    append_filtered(all, a, operation == SET_UNION ? a : b, operation != SET_DIFFERENCE);
    if (operation == SET_UNION)
        append_filtered(all, b, a, false);
    *made = result_group(group_create(all->processes, all->size));
    group_unref(all);
    return call_end(MPI_SUCCESS);
}

int PMPI_Group_union(MPI_Group first, MPI_Group second, MPI_Group *made)
{
    return combine(__func__, SET_UNION, first, second, made);
}

int PMPI_Group_intersection(MPI_Group first, MPI_Group second, MPI_Group *made)
{
    return combine(__func__, SET_INTERSECTION, first, second, made);
}

int PMPI_Group_difference(MPI_Group first, MPI_Group second, MPI_Group *made)
{
    return combine(__func__, SET_DIFFERENCE, first, second, made);
}

/* Ranks as a list, or else as first, last and stride. */
typedef struct {
    int count;
    const int *ranks;
    int (*ranges)[3];
} Selection;

/* Lists its processes in `chosen`, and marks them. False if a rank is out of range or repeated. */
static bool choose(const Group *group, Selection selection, Group *chosen, bool *is_chosen)
{
    for (int i = 0; i < selection.count; i++) {
        const int *range = selection.ranges ? selection.ranges[i]
                                            : (int[]){selection.ranks[i], selection.ranks[i], 1};
        for (long rank = range[0]; range[2] < 0 ? rank >= range[1] : rank <= range[1];
             rank += range[2]) {
            if (rank < 0 || rank >= group->size || is_chosen[rank])
                return false;
            is_chosen[rank] = true;
            chosen->processes[chosen->size++] = group->processes[rank];
        }
    }
    return true;
}

static int select_ranks(const char *function, MPI_Group handle, Selection selection, bool includes,
                        MPI_Group *made)
{
    CALL_BEGIN(function);
    const Group *group = argument_group(handle);
    if (selection.count > 0 && !selection.ranks && !selection.ranges)
        call_reject(MPI_ERR_ARG, "the ranks are NULL");
    Group *chosen = group_of_range(0, group->size);
    chosen->size = 0;
    bool *is_chosen = g_new0(bool, (gsize)group->size + 1);
    bool is_valid = choose(group, selection, chosen, is_chosen);
    chosen->size *= includes;
    for (int i = 0; i < group->size && !includes; i++)
        if (!is_chosen[i])
            chosen->processes[chosen->size++] = group->processes[i];
    if (is_valid)
        *made = result_group(group_create(chosen->processes, chosen->size));
    group_unref(chosen);
    g_free(is_chosen);
    if (!is_valid)
        call_reject(MPI_ERR_RANK, "one is repeated, or outside the group");
    return call_end(MPI_SUCCESS);
}

int PMPI_Group_incl(MPI_Group group, int count, const int ranks[], MPI_Group *made)
{
    return select_ranks(__func__, group, (Selection){count, ranks, NULL}, true, made);
}

int PMPI_Group_excl(MPI_Group group, int count, const int ranks[], MPI_Group *made)
{
    return select_ranks(__func__, group, (Selection){count, ranks, NULL}, false, made);
}

int PMPI_Group_range_incl(MPI_Group group, int count, int ranges[][3], MPI_Group *made)
{
    return select_ranks(__func__, group, (Selection){count, NULL, ranges}, true, made);
}

int PMPI_Group_range_excl(MPI_Group group, int count, int ranges[][3], MPI_Group *made)
{
    return select_ranks(__func__, group, (Selection){count, NULL, ranges}, false, made);
}

int PMPI_Group_free(MPI_Group *group)
{
    CALL_BEGIN(__func__);
    if (*group != MPI_GROUP_EMPTY) {
        group_unref(argument_group(*group));
        handle_drop(*group);
    }
    *group = MPI_GROUP_NULL;
    return call_end(MPI_SUCCESS);
}
