/* The power that a solve's nodes draw as faults change who works, and its integral over time. */
#pragma once

#include "sim/engines/history.h"
#include "sim/workload/fault_handler.h"

/* Each figure is NaN if some host has no wattage. */
typedef struct {
    double working_w, first_w; /* before any fault: without and with the spare nodes */
    GArray *changes;
} EnergyMeter;

/* Before any fault has struck. */
EnergyMeter energy_meter_create(const FaultHandler *handler);
void energy_meter_clear(EnergyMeter *meter);

/* Notes the handler's latest response; call it once for each. */
void energy_meter_update(EnergyMeter *meter, const FaultHandler *handler);

/* Of all nodes, from the first residual to the last. */
double energy_meter_total_j(const EnergyMeter *meter, const History *history);
