#include "sim/workload/bit_flip.h"

#include <string.h>

/* In a cell's array, by its position among the interior values of all components. */
static size_t interior_value(int n, size_t components, size_t position)
{
    size_t component = position / lattice_inner_size(CELL, n);
    position %= lattice_inner_size(CELL, n);
    Walk walk = lattice_walk(CELL, n, true);
    for (; position > 0; position--)
        lattice_advance(&walk);
    return components * (size_t)lattice_index(n, walk.node) + component;
}

BitFlip bit_flip_aim(const Takeover *takeover, const Fault *fault)
{
    int count = 1;
    const CellId *cells =
        fault->target == TARGET_SUBDOMAIN
            ? &fault->index
            : layout_cells(takeover->layout, health_present_holder(&takeover->health, fault->index),
                           &count);
    int n = 1 << takeover->workload->size.refinements;
    size_t components = (size_t)equation_components(takeover->workload->problem.equation);
    size_t per_cell = components * lattice_inner_size(CELL, n);
    g_assert(per_cell > 0);
    size_t position = (size_t)(fault->value_draw * (double)per_cell * count);
    BitFlip flip = {
        {.fault = *fault}, interior_value(n, components, position % per_cell), NO_RESPONSE};
    flip.damage.fault.target = TARGET_SUBDOMAIN;
    flip.damage.fault.index = cells[position / per_cell];
    flip.damage.host = takeover_host_of_cell(takeover, flip.damage.fault.index);
    return flip;
}

void bit_flip_apply(const BitFlip *flip, Region *region)
{
    double *values = region_values(region, flip->damage.fault.index);
    if (!values)
        return;
    size_t components = (size_t)equation_components(region->equation);
    double *value =
        values + flip->node / components * (size_t)region->stride + flip->node % components;
    uint64_t bits = 0;
    memcpy(&bits, value, sizeof bits);
    bits ^= (uint64_t)1 << flip->damage.fault.bit;
    memcpy(value, &bits, sizeof bits);
}

bool bit_flips_detect(const GPtrArray *responses, CellId cell)
{
    bool has_any = false;
    for (guint i = responses->len; i-- > 0 && !has_any;) {
        const GArray *flips = ((const FaultResponse *)responses->pdata[i])->flips;
        for (guint j = 0; j < flips->len; j++) {
            BitFlip *flip = &g_array_index(flips, BitFlip, j);
            if (flip->damage.fault.index != cell || flip->alarm != NO_RESPONSE)
                continue;
            flip->alarm = (int)responses->len;
            flip->damage.lost_ranks = flip->damage.lost_subdomains = 1;
            has_any = true;
        }
    }
    return has_any;
}
