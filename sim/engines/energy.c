#include "sim/engines/energy.h"

#include "sim/machine/power.h"

#include <math.h>

typedef struct {
    int stage; /* the first to which it applies */
    double recovery_w, cycle_w;
} PowerChange;

static double all_nodes_w(const FaultHandler *handler, const Team *busy)
{
    const Health *health = &handler->takeover.health;
    return power_w(health->allocation, health->allocation->nodes, busy, health->is_down);
}

EnergyMeter energy_meter_create(const FaultHandler *handler)
{
    const Health *health = &handler->takeover.health;
    const Team *working = &handler->takeover.layout->team;
    return (EnergyMeter){
        power_w(health->allocation, health->allocation->working_nodes, working, health->is_down),
        all_nodes_w(handler, working), g_array_new(false, false, sizeof(PowerChange))};
}

void energy_meter_clear(EnergyMeter *meter)
{
    g_array_unref(meter->changes);
}

void energy_meter_update(EnergyMeter *meter, const FaultHandler *handler)
{
    const FaultResponse *response = fault_handler_latest(handler);
    double cycle_w = all_nodes_w(handler, &handler->takeover.layout->team);
    PowerChange change = {
        response->state.stage,
        response->solves_locally ? all_nodes_w(handler, &response->incident->everyone) : cycle_w,
        cycle_w};
    g_array_append_val(meter->changes, change);
}

double energy_meter_total_j(const EnergyMeter *meter, const History *history)
{
    if (isnan(meter->first_w))
        return nan("");
    PowerChange power = {0, meter->first_w, meter->first_w};
    double joules = 0;
    guint next = 0;
    for (int i = 1; i < (int)history->stages->len; i++) {
        if (next < meter->changes->len &&
            g_array_index(meter->changes, PowerChange, next).stage == i)
            power = g_array_index(meter->changes, PowerChange, next++);
        joules += (history_stage(history, i)->is_recovery ? power.recovery_w : power.cycle_w) *
                  history_duration_s(history, i);
    }
    return joules;
}
