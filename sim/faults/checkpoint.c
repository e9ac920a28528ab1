#include "sim/faults/checkpoint.h"

#include <math.h>
#include <string.h>

double checkpoint_host_bytes(const Job *job, int host)
{
    int count = 0;
    const int *ranks = placement_ranks_on(job->placement, host, &count);
    double cells = 0;
    for (int i = 0; i < count; i++)
        cells += job->layout->first_cell[ranks[i] + 1] - job->layout->first_cell[ranks[i]];
    return cells *
           (double)(lattice_size(CELL, 1 << job->scenario->mesh.refinements) * sizeof(double));
}

GArray *checkpoint_partner_offsets(const Job *job)
{
    int nodes = job->placement->node_count;
    int least = MIN(job->platform->properties.nodes_per_rack, nodes / 2);
    GArray *offsets = g_array_append_val(g_array_new(false, false, sizeof(int)), least);
    const HostGroup *group = platform_group(job->platform, 0);
    for (int axis = 0, stride = 1; axis < group->dimension_count;
         stride *= group->dimensions[axis++])
        if (stride > least && stride <= nodes - least)
            g_array_append_val(offsets, stride);
    return offsets;
}

/* Young's first-order optimum, or Daly's higher-order one. */
static double best_interval_s(bool daly, double write_s, double mtbf_s)
{
    double young_s = sqrt(2 * write_s * mtbf_s);
    double f = write_s / (2 * mtbf_s);
    if (!daly)
        return young_s;
    return f < 1 ? young_s * (1 + sqrt(f) / 3 + f / 9) - write_s : mtbf_s;
}

CheckpointPolicy checkpoint_policy(const Job *job, double partner_copy_s)
{
    const CheckpointKeys *keys = &job->scenario->recovery.checkpoint;
    double bytes =
        (double)job->mesh->cell_count *
        (double)(lattice_size(CELL, 1 << job->scenario->mesh.refinements) * sizeof(double));
    double transfer_s = keys->storage == STORAGE_FILESYSTEM
                            ? bytes / job->platform->properties.filesystem_bytes_per_s
                            : partner_copy_s;
    CheckpointPolicy policy = {keys->write_s == UNSET ? transfer_s : keys->write_s,
                               keys->restart_s == UNSET ? transfer_s : keys->restart_s,
                               keys->interval_s};
    if (keys->interval_s < 0)
        policy.interval_s =
            best_interval_s(keys->interval_s == INTERVAL_DALY, policy.write_s, job_mtbf_s(job));
    return policy;
}

json_t *checkpoint_describe(const CheckpointPolicy *policy)
{
    return json_pack("{s:o, s:o, s:o}", "interval", json_finite(policy->interval_s), "write_time",
                     json_finite(policy->write_s), "restart_time", json_finite(policy->restart_s));
}

Vault *vault_create(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
}

static size_t cell_bytes(const Region *region)
{
    return lattice_size(CELL, region_finest(region)->n) * sizeof(double);
}

void vault_save(Vault *vault, const Region *region)
{
    for (int i = 0; i < region->plan.cell_count; i++) {
        CellId cell = region->plan.cells[i].id;
        g_hash_table_insert(vault, GINT_TO_POINTER(cell),
                            g_bytes_new(region_values(region, cell), cell_bytes(region)));
    }
}

void vault_restore(Vault *vault, Region *region)
{
    for (int i = 0; i < region->plan.cell_count; i++) {
        CellId cell = region->plan.cells[i].id;
        GBytes *saved = g_hash_table_lookup(vault, GINT_TO_POINTER(cell));
        if (saved)
            memcpy(region_values(region, cell), g_bytes_get_data(saved, NULL), cell_bytes(region));
        else
            memset(region_values(region, cell), 0, cell_bytes(region));
    }
}
