#include "sim/engines/mpi/group.h"

#include <glib.h>
#include <string.h>

Group *group_of_range(Rank first, int size)
{
    Group *group = g_malloc0(sizeof(Group) + (size_t)size * sizeof(Rank));
    group->references = 1;
    group->size = size;
    for (int i = 0; i < size; i++)
        group->processes[i] = first + i;
    return group;
}

Group *group_create(const Rank *processes, int size)
{
    Group *group = group_of_range(0, size);
    for (int i = 0; i < size; i++)
        group->processes[i] = processes[i];
    return group;
}

Group *group_ref(Group *group)
{
    group->references++;
    return group;
}

void group_unref(Group *group)
{
    if (--group->references > 0)
        return;
    g_free(group->positions);
    g_free(group);
}

static void index_positions(Group *group)
{
    for (int i = 0; i < group->size; i++)
        group->position_count = MAX(group->position_count, group->processes[i] + 1);
    group->positions = g_new(int, (gsize)group->position_count);
    for (Rank process = 0; process < group->position_count; process++)
        group->positions[process] = MPI_UNDEFINED;
    for (int i = 0; i < group->size; i++)
        group->positions[group->processes[i]] = i;
}

int group_find(Group *group, Rank process)
{
    enum { MOST_SCANNED = 32 };
    if (group->size > MOST_SCANNED) {
        if (!group->positions)
            index_positions(group);
        return process < group->position_count ? group->positions[process] : MPI_UNDEFINED;
    }
    for (int i = 0; i < group->size; i++)
        if (group->processes[i] == process)
            return i;
    return MPI_UNDEFINED;
}

int group_compare(const Group *first, Group *second)
{
    if (first->size != second->size)
        return MPI_UNEQUAL;
    if (memcmp(first->processes, second->processes, (size_t)first->size * sizeof(Rank)) == 0)
        return MPI_IDENT;
    for (int i = 0; i < first->size; i++)
        if (group_find(second, first->processes[i]) == MPI_UNDEFINED)
            return MPI_UNEQUAL;
    return MPI_SIMILAR;
}
