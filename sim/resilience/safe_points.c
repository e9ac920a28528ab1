#include "sim/resilience/safe_points.h"

#include "sim/resilience/partners.h"

int *safe_points_partners(const CheckpointSettings *settings, const Machine *machine)
{
    return settings->storage == STORAGE_FILESYSTEM
               ? NULL
               : partners_choose(machine, machine->covered_domain);
}

SafePoints safe_points_create(const int *partners)
{
    return (SafePoints){partners, .failed_hosts = g_hash_table_new(NULL, NULL)};
}

void safe_points_clear(SafePoints *points)
{
    g_clear_pointer(&points->failed_hosts, g_hash_table_unref);
}

int safe_points_choose(SafePoints *points)
{
    double *position = points->position;
    if (points->partners && position[FIRST_LEVEL] > 0 &&
        partners_are_lost(points->partners, points->failed_hosts)) {
        position[FIRST_LEVEL] = 0;
        points->losses++;
    }
    if (position[SECOND_LEVEL] > position[FIRST_LEVEL])
        return SECOND_LEVEL;
    return position[FIRST_LEVEL] > 0 ? FIRST_LEVEL : NO_LEVEL;
}

void safe_points_restored(SafePoints *points, int level)
{
    if (level != NO_LEVEL)
        points->position[FIRST_LEVEL] = points->position[level];
    g_hash_table_remove_all(points->failed_hosts);
}
